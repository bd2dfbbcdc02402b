#include "client/cli/process.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "core/import/rrc_tree.h"

namespace harq::cli {
namespace {

using UnnamedFile = std::unique_ptr<FILE, int (*)(FILE*)>;

// One byte past the limit at most, so that the reader of the text refuses it.
std::string ContentOf(FILE* file) {
  std::fseek(file, 0, SEEK_END);
  std::string text(std::min<size_t>(std::ftell(file), kMaxRrcFileBytes + 1), '\0');
  std::fseek(file, 0, SEEK_SET);
  text.resize(std::fread(text.data(), 1, text.size(), file));
  return text;
}

}  // namespace

absl::StatusOr<std::string> RunProgram(std::vector<std::string> arguments, std::string_view input) {
  // Files, not pipes: neither side can block the other.
  const UnnamedFile in(std::tmpfile(), std::fclose);
  const UnnamedFile out(std::tmpfile(), std::fclose);
  const UnnamedFile errors(std::tmpfile(), std::fclose);
  if (!in || !out || !errors ||
      std::fwrite(input.data(), 1, input.size(), in.get()) != input.size() ||
      std::fseek(in.get(), 0, SEEK_SET) != 0) {
    return absl::InternalError("cannot write a temporary file");
  }
  std::vector<char*> argv;
  argv.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) argv.push_back(argument.data());
  argv.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(in.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(errors.get()), STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    return absl::Status(error == ENOENT ? absl::StatusCode::kNotFound : absl::StatusCode::kInternal,
                        arguments[0] + " cannot be run: " + std::generic_category().message(error));
  }
  int result = 0;
  while (waitpid(child, &result, 0) < 0 && errno == EINTR) {
  }
  if (WIFEXITED(result) && WEXITSTATUS(result) == 0) return ContentOf(out.get());
  const std::string said(Trimmed(ContentOf(errors.get())));
  return absl::InvalidArgumentError(arguments[0] + " failed: " + said.substr(said.rfind('\n') + 1));
}

}  // namespace harq::cli
