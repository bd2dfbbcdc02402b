// harq: the command line. This file holds the flags; each command has a file of its own.
#include <CLI/CLI.hpp>
#include <filesystem>
#include <iostream>

#include "client/cli/check/check_command.h"
#include "client/cli/eval_command.h"
#include "client/cli/import_command.h"
#include "client/cli/layout_command.h"
#include "client/cli/tshark.h"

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
  command.add_flag("--pusch", flags.pusch, "On PUSCH, with its spatial bundling setting");
  command.add_flag("--json", flags.json, "Print JSON");
  AddConnection(command, flags.connection);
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
