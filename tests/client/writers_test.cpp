// Files from the formats' own writers must give the edges that those writers hold.
#include <cstdio>

#include "client/text/text.h"
#include "reading.h"

namespace apsp2::client {
namespace {

// Debian's packages belong to its own Python, whatever PATH holds.
std::vector<std::string> written_cases() {
  const std::string command =
      "/usr/bin/python3 " + shell_word(APSP2_SOURCE_DIR "/tests/client/writers.py");
  FILE* script = popen(command.c_str(), "r");
  if (script == nullptr) return {};
  std::string output;
  for (int c; (c = std::fgetc(script)) != EOF;) output += static_cast<char>(c);
  EXPECT_EQ(pclose(script), 0);
  return split(output, std::string_view("\0", 1));
}

TEST(Writers, AreReadAsTheyMeanIt) {
  const std::vector<std::string> cases = written_cases();
  ASSERT_FALSE(cases.empty());
  ASSERT_EQ(cases.size() % 3, 0);
  for (size_t i = 0; i < cases.size(); i += 3) {
    EXPECT_THAT(split(read(cases[i + 2])), testing::UnorderedElementsAreArray(split(cases[i + 1])))
        << cases[i];
  }
}

}  // namespace
}  // namespace apsp2::client
