// How the rows of one table give a result's edges.
#pragma once

#include "postgres/input/graph_input.h"
#include "postgres/store/definition.h"

namespace apsp2::pg {

// Throws unless a result with these arguments can follow its edges.
void require_followable(const Options& options);
Error cannot_follow(const std::string& reason, const std::string& hint);
Error may_be_approximate(const std::string& method);

// Holds no memory of PostgreSQL's.
class FollowedRows {
 public:
  // Throws if the edges cannot be followed.
  FollowedRows(const Definition& definition, Oid owner);

  Oid table() const { return table_; }
  const IdType& id_type() const { return id_type_; }
  // The table's columns that the edges depend on, under any domain.
  const std::vector<Column>& columns() const { return columns_; }
  std::span<const Oid> relations() const { return relations_; }
  std::span<const Oid> functions() const { return functions_; }
  const std::string& expressions() const { return expressions_; }

  // For the time in which the owner's code runs.
  [[nodiscard]] AsRole as_owner() const { return AsRole(owner_, search_path_); }

  struct Row {
    std::optional<Datum> ends[2];
    // From the source and from the target. kNoCost where there is no way.
    Cost costs[2] = {kNoCost, kNoCost};
    int64 edge_id = 0;
    // A computation would refuse it.
    bool is_bad = false;
  };
  // Runs the owner's expressions for the length of a block, with the owner's rights.
  class Evaluator : Pinned {
   public:
    explicit Evaluator(const FollowedRows& rows);

    // Takes a value for each of `columns()`. The ids last until the next call.
    Row operator()(const Datum* values, const bool* is_null) const;

   private:
    const FollowedRows& rows_;
    AsRole as_owner_;
    Arena memory_;
    ExprContext* context_ = nullptr;
    List* states_ = NIL;
  };

 private:
  Oid owner_;
  std::string search_path_;
  Oid table_ = InvalidOid;
  IdType id_type_;
  std::vector<Oid> cost_types_;
  bool has_edge_ids_;
  std::vector<Column> columns_;
  std::vector<AttrNumber> attributes_;
  std::vector<Oid> relations_;
  std::vector<Oid> functions_;
  std::string expressions_;
};

// Throws unless every change to the rows of these, a table and its descendants, fires a trigger.
void require_capturable(std::span<const Oid> members, Oid owner);

}  // namespace apsp2::pg
