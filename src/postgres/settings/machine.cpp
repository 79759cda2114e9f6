#include "postgres/settings/machine.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <string>
#include <thread>
#include <vector>

namespace apsp2::pg {
namespace {

// Each new connection reads these, and setting up C++'s streams would take longer than a lookup.
std::string text_of(const std::string& path) {
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "re"), std::fclose);
  std::string text;
  for (int c = 0; file && (c = std::fgetc(file.get())) != EOF;) text += static_cast<char>(c);
  return text;
}

// The directories of this process's control group and of all above it, in either version.
std::vector<std::string> control_groups(const std::string& controller) {
  std::vector<std::string> directories;
  static const std::string groups = text_of("/proc/self/cgroup");
  for (size_t start = 0, end = 0; (end = groups.find('\n', start)) != std::string::npos;
       start = end + 1) {
    const std::string line = groups.substr(start, end - start);
    const size_t first = line.find(':');
    const size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string names = line.substr(first + 1, second - first - 1);
    if (!names.empty() && (',' + names + ',').find(',' + controller + ',') == std::string::npos) {
      continue;
    }
    const std::string root = "/sys/fs/cgroup/" + names;
    for (std::string path = line.substr(second + 1); path.size() > 1 && path[0] == '/';
         path.resize(path.rfind('/'))) {
      directories.push_back(root + path);
    }
    directories.push_back(root);
  }
  return directories;
}

// The file's leading numbers; "max" and -1, which mean no limit, give none.
std::vector<uint64_t> numbers_in(const std::string& path) {
  std::vector<uint64_t> numbers;
  std::string text = text_of(path);
  char* next = text.data();
  for (int64_t number = 0; (number = std::strtoll(next, &next, 10)) > 0;) numbers.push_back(number);
  return numbers;
}

}  // namespace

unsigned usable_cores() {
  uint64_t cores = 0;
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof(allowed), &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  if (cores == 0) cores = std::thread::hardware_concurrency();
  for (const std::string& group : control_groups("cpu")) {
    std::vector<uint64_t> quota_and_period;
    for (const char* file : {"/cpu.max", "/cpu.cfs_quota_us", "/cpu.cfs_period_us"}) {
      for (const uint64_t number : numbers_in(group + file)) quota_and_period.push_back(number);
    }
    if (quota_and_period.size() != 2) continue;
    cores = std::min(cores, (quota_and_period[0] + quota_and_period[1] - 1) / quota_and_period[1]);
  }
  return std::max<uint64_t>(cores, 1);
}

uint64_t usable_memory() {
  uint64_t bytes = static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const std::string& group : control_groups("memory")) {
    for (const char* file : {"/memory.max", "/memory.limit_in_bytes"}) {
      for (const uint64_t limit : numbers_in(group + file)) bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

}  // namespace apsp2::pg
