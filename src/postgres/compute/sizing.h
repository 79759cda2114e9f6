// What a method would take, in the database's terms, and whether the limits allow it.
#pragma once

#include "core/methods/compute.h"
#include "core/methods/labels/advice.h"
#include "postgres/input/graph_input.h"
#include "postgres/settings/settings.h"

namespace apsp2::pg {

struct Sized {
  Request request;
  Plan plan;
  Arrangement arrangement;
  uint64_t memory_bytes;
  uint64_t disk_bytes;
  // Of the disk, the part that is not blocks.
  uint64_t table_bytes;
  // Why `auto` took it. Empty for a named method.
  std::string reason;
  // If `auto` took `search`.
  std::optional<uint64_t> all_pairs_bytes;
  // These two are for the hint, if it does not fit.
  bool search_fits = false;
  WhatFits what_fits;

  double seconds(const Limits& limits) const { return plan.effort.work / 1e9 / limits.threads; }
  bool fits(const Limits& limits) const {
    return memory_bytes <= limits.memory_bytes && disk_bytes <= limits.result_bytes;
  }
};

// Its methods call no PostgreSQL function.
class Sizer {
 public:
  Sizer(const Options& options, const GraphInput& input, const Limits& limits,
        Arrangement arrangement);

  // The named method, or the choice of `auto`. If it fits, it is ready to compute.
  Sized choose(Workers& workers);
  // With close figures. It is not ready to compute.
  Sized estimate(const Method* method, Workers& workers);

 private:
  Request request_for(const Method* method, Workers& workers);
  Sized choose_for_auto(Workers& workers);
  bool could_store_all_pairs(Workers& workers);
  void advise(Sized& refused, Workers& workers);
  // Unless `closely`, these stop refining the figures once it is clear whether they fit.
  Sized size(const Method* method, bool closely, Workers& workers);
  Sized measured(const Request& request, const Plan& plan, bool closely, Workers& workers);
  bool surely_fits(Request request, const Plan& plan, Workers& workers) const;
  const Arrangement& in_order_of(const Plan& plan, Workers& workers);
  uint64_t table_bytes(const Plan& plan) const;
  uint64_t memory_bytes(uint64_t working, uint64_t stream_bytes, const Plan& plan) const;

  const Options& options_;
  const GraphInput& input_;
  Limits limits_;
  uint64_t sort_memory_;
  Arrangement arrangement_;
  std::optional<uint64_t> pairs_;
  // The arrangement in the order that a layout last asked for.
  Layout::Order order_ = nullptr;
  Arrangement ordered_;
};

uint64_t block_table_bytes(const Plan& plan, uint64_t stream_bytes);

}  // namespace apsp2::pg
