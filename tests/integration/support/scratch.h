#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace apsp2::test {

// A new directory that is deleted with this object.
class ScratchDirectory {
 public:
  ScratchDirectory();
  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;
  ~ScratchDirectory();

  std::string path(const std::string& name = "") const { return root_ / name; }

  // Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  std::filesystem::path root_;
};

std::string read_file(const std::string& path);

}  // namespace apsp2::test
