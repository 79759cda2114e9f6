#include "support/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>

namespace apsp2::test {

std::ostream& operator<<(std::ostream& out, const Outcome& outcome) {
  return out << "exit code " << outcome.exit_code << "\nstdout: " << outcome.out
             << "\nstderr: " << outcome.err;
}

Process::Process(std::vector<std::string> argv, const std::string& input) {
  // Files, not pipes: nothing can block however much the program writes.
  const std::string in = streams_.write("in", input);
  const std::string out = streams_.write("out", "");
  const std::string err = streams_.write("err", "");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, in.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY, 0);

  // A run started in the background would pass on its ignored SIGINT.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

  std::vector<char*> words(argv.size() + 1, nullptr);
  for (size_t i = 0; i < argv.size(); ++i) words[i] = argv[i].data();
  const int error =
      posix_spawnp(&pid_, argv.at(0).c_str(), &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot run " + argv[0]);
}

Process::~Process() {
  if (pid_ == 0) return;
  send(SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Process::send(int signal) const {
  if (pid_ != 0) kill(pid_, signal);
}

std::string Process::err_so_far() const {
  return read_file(streams_.path("err"));
}

Outcome Process::wait() {
  int status = 0;
  while (waitpid(pid_, &status, 0) < 0) {
    if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "waitpid");
  }
  pid_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(streams_.path("out")), err_so_far()};
}

Outcome run_program(const std::vector<std::string>& argv, const std::string& input) {
  return Process(argv, input).wait();
}

std::string output_of(const std::vector<std::string>& argv, const std::string& input) {
  const Outcome outcome = run_program(argv, input);
  if (outcome.exit_code != 0) throw std::runtime_error(argv[0] + " failed: " + outcome.err);
  return outcome.out;
}

}  // namespace apsp2::test
