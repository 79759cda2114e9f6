#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <sstream>
#include <string>

#include "client/input/edge_list.h"
#include "client/input/input_error.h"

namespace apsp2::client {

// The edges as "1>2 2>3", or "refused: " and the message.
inline std::string read(const std::string& bytes, const ReadOptions& options = {}) {
  std::istringstream in(bytes);
  std::string edges;
  try {
    EdgeList list(in, options);
    while (const auto edge = list.next()) {
      edges.append(edges.empty() ? "" : " ").append(edge->source).append(">").append(edge->target);
    }
  } catch (const InputError& error) {
    return std::string("refused: ") + error.what();
  }
  return edges;
}

inline testing::Matcher<std::string> refused_at(int line, const std::string& cause) {
  return testing::AllOf(testing::StartsWith("refused: line " + std::to_string(line) + ": "),
                        testing::HasSubstr(cause));
}

inline std::string repeated(const std::string& text, size_t times) {
  std::string all;
  for (size_t i = 0; i < times; ++i) all += text;
  return all;
}

}  // namespace apsp2::client
