#include "client/input/values/edge.h"

namespace apsp2::client {
namespace {

constexpr std::string Edge::*kValues[] = {&Edge::source, &Edge::target, &Edge::cost,
                                          &Edge::reverse_cost, &Edge::id};

}  // namespace

void put_edge(const Edge& edge, Spool& spool) {
  spool.put(std::to_string(edge.line));
  for (const auto value : kValues) spool.put(edge.*value);
  spool.put(std::to_string(edge.kept.size()));
  for (const std::string& value : edge.kept) spool.put(value);
}

bool take_edge(Spool& spool, Edge& edge) {
  std::string line;
  if (!spool.take(line)) return false;
  edge.line = std::stoull(line);
  for (const auto value : kValues) spool.take(edge.*value);
  std::string count;
  spool.take(count);
  edge.kept.resize(std::stoull(count));
  for (std::string& value : edge.kept) spool.take(value);
  return true;
}

}  // namespace apsp2::client
