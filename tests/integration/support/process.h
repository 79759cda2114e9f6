// Runs programs, found on PATH, without a shell.
#pragma once

#include <sys/types.h>

#include <ostream>
#include <string>
#include <vector>

#include "support/scratch.h"

namespace apsp2::test {

struct Outcome {
  int exit_code;  // 128 plus the signal's number if one ended the program
  std::string out;
  std::string err;
};
std::ostream& operator<<(std::ostream& out, const Outcome& outcome);

// A running program, killed if the test ends first. To set variables, start argv with "env".
class Process {
 public:
  explicit Process(std::vector<std::string> argv, const std::string& input = "");
  ~Process();

  void send(int signal) const;
  std::string err_so_far() const;
  Outcome wait();

 private:
  ScratchDirectory streams_;
  pid_t pid_ = 0;
};

Outcome run_program(const std::vector<std::string>& argv, const std::string& input = "");

// Returns the standard output, and throws if the program fails.
std::string output_of(const std::vector<std::string>& argv, const std::string& input = "");

}  // namespace apsp2::test
