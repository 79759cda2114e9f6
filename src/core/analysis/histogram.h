#pragma once

#include <map>
#include <vector>

#include "core/layouts/table/table.h"

namespace apsp2 {

// The number of rows at each count of hops. It may be scaled up from samples, as the result says.
std::vector<uint64_t> histogram(StoredResult& result);

// Counts costs in buckets of one width. Bucket k starts at k times the width, worked out in decimal
// if the width is a short one, so that 0.3 falls into the bucket that starts at 3 times 0.1.
class Buckets {
 public:
  static constexpr size_t kMostBuckets = 10'000'000;

  // The width is finite and positive.
  explicit Buckets(Cost width, MemoryClaim claim = {});

  // The cost is finite and not negative. Throws TooManyBuckets and OverMemoryLimit.
  void add(Cost cost, uint64_t pairs = 1);
  // The lower end and the count of each bucket that is not empty, in order.
  void for_each(const std::function<void(Cost, uint64_t)>& visit) const;

 private:
  Cost lower_end(int64_t bucket) const { return static_cast<Cost>(bucket) * units_ / divisor_; }

  MemoryClaim claim_;
  Cost width_;
  double divisor_;
  double units_;
  std::vector<uint64_t> first_buckets_;
  std::map<int64_t, uint64_t> later_buckets_;
};

// Adds all the rows of any result.
void count_into(StoredResult& result, Buckets& buckets);

}  // namespace apsp2
