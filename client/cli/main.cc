// harq: the command line. This file holds the flags; each command has a file of its own.
#include <CLI/CLI.hpp>
#include <filesystem>
#include <iostream>

#include "client/cli/check/check_command.h"
#include "client/cli/compare/compare_command.h"
#include "client/cli/eval_command.h"
#include "client/cli/generate_command.h"
#include "client/cli/health_command.h"
#include "client/cli/import_command.h"
#include "client/cli/layout_command.h"
#include "client/cli/load/load_command.h"
#include "client/cli/tshark.h"
#include "core/request_limits.h"

namespace harq::cli {
namespace {

// Adds a command whose flags live as long as it does, and which runs once they are parsed.
template <typename Flags>
std::pair<CLI::App&, Flags&> AddCommand(CLI::App& app, const char* name, const char* description,
                                        ExitStatus (*run)(const Flags&), ExitStatus& status) {
  auto flags = std::make_shared<Flags>();
  CLI::App& command = *app.add_subcommand(name, description);
  command.final_callback([flags, run, &status] { status = run(*flags); });
  return {command, *flags};
}

void AddConnection(CLI::App& command, Connection& connection) {
  command.add_option("--server", connection.server, "Ask this server, not the core in process")
      ->type_name("HOST:PORT");
  command.add_option("--timeout", connection.timeout_seconds, "Seconds to wait for each answer")
      ->check(CLI::Range(0.001, 86400.0))
      ->capture_default_str();
  const auto add_pem = [&](const char* name, std::string& path, const char* help) {
    return command.add_option(name, path, help)->check(CLI::ExistingFile);
  };
  add_pem("--tls-ca", connection.tls.ca, "Use TLS, and trust these PEM authorities");
  CLI::Option* cert = add_pem("--tls-cert", connection.tls.cert, "PEM certificate, for mutual TLS");
  CLI::Option* key =
      add_pem("--tls-key", connection.tls.key, "PEM private key of that certificate");
  cert->needs(key);
  key->needs(cert);
}

// `name` is "--rrc", or that of a positional argument.
CLI::Option* AddRrc(CLI::App& command, RrcFlags& rrc, const char* name = "--rrc") {
  command
      .add_option_function<std::string>(
          "--message-type",
          [&rrc](const std::string& type) { rrc.message_type = UperTypesByName().at(type); },
          "The type of bare hex (default: the one that it decodes as)")
      ->check(CLI::IsMember(UperTypesByName()));
  return command
      .add_option(name, rrc.files, "RRC dumps, hex or captures in the order sent, or a context")
      ->type_name("FILE");
}

// The input file with --json and --html. `--html PAGE FILE` writes the page to a file, and
// `--html FILE` to standard output, so the input is never taken for the place to write to.
template <typename Flags>
void AddInputAndOutputs(CLI::App& command, Flags& flags, const char* input, const char* json) {
  command.add_option("file", flags.file, input);
  command.add_flag("--json", flags.json, json);
  const CLI::Option* html =
      command
          .add_option("--html", flags.html,
                      "Draw it as one HTML page, into PAGE or to standard output")
          ->type_name("[PAGE]")
          ->expected(0, 1);
  command.parse_complete_callback([&flags, html] {
    if (flags.file.empty()) flags.file = std::exchange(flags.html, "");
    if (flags.file.empty()) throw CLI::RequiredError("file");
    if (html->count() > 0 && flags.html.empty()) flags.html = "-";
    if (flags.json && flags.html == "-")
      throw CLI::ValidationError("--html", "needs a PAGE beside --json");
    std::error_code either_is_absent;
    if (std::filesystem::equivalent(flags.file, flags.html, either_is_absent)) {
      throw CLI::ValidationError("--html", "would overwrite the input");
    }
  });
}

void AddEval(CLI::App& app, ExitStatus& status) {
  auto [command, flags] =
      AddCommand(app, "eval", "Say which bits the UE must send, and why", RunEval, status);
  AddInputAndOutputs(command, flags,
                     "A scenario in JSON, or several in JSON Lines; - is standard input",
                     "Print one line of JSON for each request");
  AddRrc(command, flags.rrc);
  AddConnection(command, flags.connection);
}

void AddLayout(CLI::App& app, ExitStatus& status) {
  auto [command, flags] =
      AddCommand(app, "layout", "Show a Type-1 codebook bit by bit", RunLayout, status);
  command.add_option("file", flags.file, "A context or a scenario in JSON");
  AddRrc(command, flags.rrc);
  command.add_option("--slot", flags.slot,
                     "The report's slot (default: the period's last uplink slot)");
  command.add_option("--subslot", flags.subslot, "The report's sub-slot, from 0");
  command.add_option("--priority", flags.priority, "The codebook's priority index, 0 or 1");
  command.add_flag("--secondary-group", flags.secondary_group,
                   "The codebook of rrc.secondary_group");
  command.add_flag("--pusch", flags.pusch, "On PUSCH, with its spatial bundling setting");
  command.add_flag("--json", flags.json, "Print JSON");
  AddConnection(command, flags.connection);
}

void AddTraffic(CLI::App& command, v1::Traffic& traffic) {
  const auto add = [&]<typename Value>(const char* name, void (v1::Traffic::*set)(Value),
                                       const char* help) {
    command.add_option_function<Value>(
        name, [&traffic, set](Value value) { (traffic.*set)(value); }, help);
  };
  add("--seed", &v1::Traffic::set_seed, "Selects the traffic (default: 0)");
  add("--slots", &v1::Traffic::set_slots, "PUCCH slots of traffic in a trace (default: 40)");
  add("--load", &v1::Traffic::set_load, "Share of free slots with a DL DCI (default: 0.7)");
  add("--uplink-load", &v1::Traffic::set_uplink_load,
      "Share of free slots with a UL DCI (default: 0.2)");
  add("--bler", &v1::Traffic::set_bler, "Share of transport blocks that fail (default: 0)");
  add("--dci-miss", &v1::Traffic::set_dci_miss_rate,
      "Share of DCIs that the UE misses (default: 0)");
  add("--fallback", &v1::Traffic::set_fallback_rate, "Share of DL DCIs that are 1_0 (default: 0)");
}

void AddCompare(CLI::App& app, ExitStatus& status) {
  auto [command, flags] =
      AddCommand(app, "compare", "Set a variant beside the standard", RunCompare, status);
  command.add_option("file", flags.file, "A scenario in JSON; with --trials a context is enough");
  AddRrc(command, flags.rrc);
  command.add_option("--variant", flags.variants, "A name from options.variants; may be repeated")
      ->required()
      ->allow_extra_args(false);
  command.add_option("--dmrs-change-symbols", flags.dmrs_change_symbols,
                     "For VARIANT_DMRS_CHANGE_TIME");
  CLI::Option* trials =
      command.add_option("--trials", flags.trials, "Measure over this many generated traces")
          ->check(CLI::Range(2, 10'000'000));
  AddTraffic(command, flags.traffic);
  command.add_option("--plot", flags.plot, "Write the measurement as an SVG file too");
  for (const char* name : {"--seed", "--slots", "--load", "--uplink-load", "--bler", "--dci-miss",
                           "--fallback", "--plot"}) {
    command.get_option(name)->needs(trials);
  }
  command.add_flag("--json", flags.json, "Print JSON");
}

void AddGenerate(CLI::App& app, ExitStatus& status) {
  auto [command, flags] =
      AddCommand(app, "generate", "Print scenarios with seeded legal traffic", RunGenerate, status);
  command.add_option("file", flags.file, "A context or a scenario in JSON");
  AddRrc(command, flags.rrc);
  AddTraffic(command, flags.traffic);
  command.add_option("--violation", flags.violation, "A rule to break once, such as RULE_UL_DAI");
  command.add_option("--count", flags.count, "Scenarios, one a line, with rising seeds")
      ->check(CLI::PositiveNumber)
      ->capture_default_str();
  AddConnection(command, flags.connection);
}

void AddLoad(CLI::App& app, ExitStatus& status) {
  auto [command, flags] =
      AddCommand(app, "load", "Measure a server, and check every answer", RunLoad, status);
  command.option_defaults()->always_capture_default();
  command.add_option(
      "file", flags.file,
      "A scenario to repeat, or a context to make traffic for (default: one TDD cell)");
  AddRrc(command, flags.rrc);
  AddConnection(command, flags.connection);
  command.get_option("--server")->required()->description("The server to load");
  command.add_option("--mode", flags.mode, "The RPC")
      ->check(CLI::IsMember({"unary", "stream", "batch"}));
  command.add_option("--seconds", flags.pace.seconds, "How long to send")
      ->check(CLI::Range(0.01, 86400.0));
  CLI::Option* concurrency =
      command.add_option("--concurrency", flags.pace.concurrency, "Requests in flight")
          ->check(CLI::Range(1, 10'000));
  command.add_option("--rate", flags.pace.rate, "Requests a second, on a fixed timetable")
      ->check(CLI::Range(0.01, 1e7))
      ->excludes(concurrency);
  command.add_option("--batch-size", flags.batch_size, "Traces in a batch")
      ->check(CLI::Range(1, kMaxBatchItems));
  command.add_option("--seed", flags.seed, "Selects the generated traffic");
  command.add_flag("--full-detail", flags.full_detail, "Ask for explanations and findings too");
  command.add_flag("--json", flags.json, "Print JSON");
}

void AddHealth(CLI::App& app, ExitStatus& status) {
  auto [command, flags] =
      AddCommand(app, "health", "Say whether a server is SERVING", RunHealth, status);
  AddConnection(command, flags.connection);
  command.get_option("--server")->description("The server to ask")->capture_default_str();
}

void AddImport(CLI::App& app, ExitStatus& status) {
  auto [command, flags] =
      AddCommand(app, "import", "Turn RRC dumps into a context", RunImport, status);
  AddRrc(command, flags.rrc, "files")->required();
  command.add_flag("--json", flags.json, "Print the context alone; remarks go to standard error");
}

void AddCheck(CLI::App& app, ExitStatus& status) {
  auto [command, flags] =
      AddCommand(app, "check", "Judge a scheduling log or a CSV of DCIs", RunCheck, status);
  AddInputAndOutputs(command, flags,
                     "An Amarisoft, srsRAN or srsUE log, or a CSV; - is standard input",
                     "Print one line of JSON");
  AddRrc(command, flags.rrc);
}

ExitStatus Run(int argc, char** argv) {
  CLI::App app("Which HARQ-ACK bits a 5G NR UE must send, in which slot, and why.", "harq");
  app.footer("Exit status: 0 fine, 1 an error finding or a mismatch, 2 bad input or no server.");
  app.set_version_flag("--version", HARQ_VERSION);
  app.require_subcommand(1);
  ExitStatus status = ExitStatus::kFine;
  AddEval(app, status);
  AddLayout(app, status);
  AddCompare(app, status);
  AddGenerate(app, status);
  AddLoad(app, status);
  AddHealth(app, status);
  AddImport(app, status);
  AddCheck(app, status);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? ExitStatus::kFine : ExitStatus::kBadInput;
  }
  if (!std::cout.flush()) return Fail(absl::DataLossError("cannot write to standard output"));
  return status;
}

}  // namespace
}  // namespace harq::cli

int main(int argc, char** argv) {
  try {
    return static_cast<int>(harq::cli::Run(argc, argv));
  } catch (const std::exception& error) {
    return static_cast<int>(harq::cli::Fail(absl::InternalError(error.what())));
  }
}
