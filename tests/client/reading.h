#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <sstream>
#include <string>

#include "client/input/bytes/input_error.h"
#include "client/input/bytes/limits.h"
#include "client/input/edge_list.h"

namespace apsp2::client {

struct Reading {
  // As "1>2 2>3", with "=cost/reverse", "#id" and "|kept" where there are any; or "refused: " and
  // the message.
  std::string edges;
  std::string remarks;  // the description and the warnings
  Contents contents;
};

inline Reading read_fully(const std::string& bytes, const ReadOptions& options = {}) {
  std::istringstream in(bytes);
  Reading reading;
  std::string& text = reading.edges;
  try {
    EdgeList list(in, options);
    reading.contents = list.contents();
    while (const Edge* edge = list.next()) {
      text.append(text.empty() ? "" : " ").append(edge->source).append(">").append(edge->target);
      if (reading.contents.has_cost) text += "=" + edge->cost;
      if (reading.contents.has_reverse_cost) text += "/" + edge->reverse_cost;
      if (reading.contents.has_id) text += "#" + edge->id;
      for (const std::string& value : edge->kept) text += "|" + value;
    }
    reading.contents = list.contents();
    reading.remarks = list.description();
    for (const std::string& warning : list.warnings()) reading.remarks += "\nwarning: " + warning;
  } catch (const InputError& error) {
    text = std::string("refused: ") + error.what();
  }
  return reading;
}

inline std::string read(const std::string& bytes, const ReadOptions& options = {}) {
  return read_fully(bytes, options).edges;
}

inline std::string remarks(const std::string& bytes, const ReadOptions& options = {}) {
  return read_fully(bytes, options).remarks;
}

inline Direction direction(const std::string& bytes) {
  return read_fully(bytes).contents.direction;
}

inline testing::Matcher<std::string> refused(const std::string& cause) {
  return testing::AllOf(testing::StartsWith("refused: "), testing::HasSubstr(cause));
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
