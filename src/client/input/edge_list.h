#pragma once

#include <cstdint>
#include <istream>
#include <string>
#include <vector>

#include "client/input/open.h"
#include "client/input/values/costs.h"
#include "client/input/values/kept.h"
#include "client/input/values/western.h"

namespace apsp2::client {

// Reads a graph file of any supported format. Any call may throw InputError, even the one that
// reaches the end, so the edges count for nothing until then.
class EdgeList {
 public:
  EdgeList(std::istream& in, const ReadOptions& options);

  // Null at the end, and valid until the next call. Ids and kept values are UTF-8 and free of NUL,
  // the ends are not empty, and PostgreSQL can read the costs.
  const Edge* next();

  const Contents& contents() const { return contents_; }
  std::uint64_t edges_read() const { return edges_read_; }
  bool integer_ids_so_far() const { return integer_ids_; }
  bool integer_edge_ids_so_far() const { return integer_edge_ids_; }
  const std::vector<KeptType>& kept_types_so_far() const { return kept_types_; }

  // How the file was understood, for the user to check. Both are complete at the end.
  std::string description() const;
  const std::vector<std::string>& warnings() const { return file_.warnings; }

 private:
  void clean(std::string& id);
  void conclude();

  OpenFile file_;
  Contents contents_;
  IdDecoder decoder_;
  CostReader costs_;
  std::vector<KeptType> kept_types_;
  Edge edge_;
  std::uint64_t edges_read_ = 0;
  bool integer_ids_;
  bool integer_edge_ids_ = true;
  std::string first_text_id_;
  bool ended_ = false;
};

}  // namespace apsp2::client
