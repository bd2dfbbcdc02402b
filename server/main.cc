// harq-server: serves until SIGTERM or SIGINT.
#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>
#include <thread>

#include "server/server.h"
#include "server/tuning.h"

namespace {

constexpr int kCannotStart = 2;

int Run(int argc, char** argv) {
  harq::server::Settings settings;
  CLI::App app("Tells a 5G NR test harness which HARQ-ACK bits a UE must send.", "harq-server");
  app.set_version_flag("--version", HARQ_VERSION);
  app.option_defaults()->always_capture_default();
  app.add_option("--listen", settings.listen, "HOST:PORT for gRPC; port 0 takes a free one")
      ->envname("HARQ_LISTEN");
  app.add_option("--metrics-listen", settings.metrics_listen, "HOST:PORT for /metrics")
      ->envname("HARQ_METRICS_LISTEN");
  app.add_option("--tls-cert", settings.tls.cert, "PEM certificate chain; turns TLS on")
      ->envname("HARQ_TLS_CERT");
  app.add_option("--tls-key", settings.tls.key, "PEM private key of that certificate")
      ->envname("HARQ_TLS_KEY");
  app.add_option("--tls-client-ca", settings.tls.client_ca,
                 "PEM authorities; a client needs a certificate from one of them")
      ->envname("HARQ_TLS_CLIENT_CA");
  app.add_option("--max-calls", settings.capacity.max_calls, "Calls and streams open at once")
      ->envname("HARQ_MAX_CALLS")
      ->check(CLI::Range(1, 1'000'000));
  app.add_option("--max-memory-mib", settings.capacity.max_memory_mib,
                 "Memory for all requests and answers in flight")
      ->envname("HARQ_MAX_MEMORY_MIB")
      ->check(CLI::Range(1, 1'000'000));
  app.add_option(
         "--max-connection-age", settings.max_connection_age_seconds,
         "Seconds until a client is asked to reconnect, and so finds new replicas; 0: never")
      ->envname("HARQ_MAX_CONNECTION_AGE")
      ->check(CLI::Range(0, 86400));
  int shutdown_delay_seconds = 0;
  app.add_option("--shutdown-delay", shutdown_delay_seconds,
                 "Seconds to go on answering after SIGTERM, while balancers see NOT_SERVING")
      ->envname("HARQ_SHUTDOWN_DELAY")
      ->check(CLI::Range(0, 3600));
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kCannotStart;
  }

  harq::server::TuneProcess();

  // Blocked before any thread starts, so that only the wait below sees them.
  sigset_t stop_signals;
  sigemptyset(&stop_signals);
  sigaddset(&stop_signals, SIGTERM);
  sigaddset(&stop_signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stop_signals, nullptr);

  const auto server = harq::server::Server::Start(settings);
  if (!server.ok()) {
    std::cerr << "harq-server: " << server.status().message() << '\n';
    return kCannotStart;
  }
  std::cout << "harq-server: gRPC on " << (*server)->address() << ", metrics on http://"
            << (*server)->metrics_address() << "/metrics\n"
            << std::flush;
  int received = 0;
  sigwait(&stop_signals, &received);
  (*server)->AnnounceShutdown();
  std::this_thread::sleep_for(std::chrono::seconds(shutdown_delay_seconds));
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return Run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "harq-server: " << error.what() << '\n';
    return kCannotStart;
  }
}
