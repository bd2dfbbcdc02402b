// harq-server: serves until SIGTERM or SIGINT.
#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "server/server.h"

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
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kCannotStart;
  }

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
