#pragma once

#include "postgres/compute/destination.h"
#include "postgres/compute/engine.h"
#include "postgres/compute/progress.h"
#include "postgres/compute/sizing.h"
#include "postgres/follow/following.h"
#include "postgres/store/run_record.h"

namespace apsp2::pg {

// One computation or estimate, from the edges on.
class Computation : Pinned {
 public:
  // Who reads the graph in place of the caller.
  struct Reader {
    Oid role;
    std::string search_path;
  };

  explicit Computation(const Options& options, std::optional<Reader> reader = std::nullopt);

  const GraphInput& input() const { return input_; }
  const Limits& limits() const { return limits_; }

  // Only one of these may be called, and once.
  Oid compute(const Destination& destination, bool follows);
  // Fills the result's own tables again, beside their readers, and deletes the changes that are
  // folded in. `meanwhile` may throw to stop it.
  void fold(const Following& following, const std::function<void()>& meanwhile);
  void estimate(const std::function<void(const Sized&)>& visit);

 private:
  // Declared first, so that it runs when all else has been freed.
  struct MemoryReturn {
    ~MemoryReturn();
  };

  std::optional<AsRole> as_reader() const;
  GraphInput open_input() const;
  void define();
  FollowedRows start_following(const Destination& destination);
  // `first` runs under the snapshot that reads the edges.
  GivenGraph read(
      uint64_t memory_limit, const std::function<void()>& first = [] {});
  double elapsed_seconds() const;
  Sized choose_method(GivenGraph graph);
  void begin_record(const Sized& work);
  ResultShape shape_of(const Sized& work) const;
  // `index_vertices` runs once those are written.
  void run_method(const Sized& work, const Tables& tables,
                  const std::function<void()>& index_vertices);
  void fill_rows(Oid result, const Sized& work, const ResultShape& shape, const Tables& tables);
  void write_record(const Tables& tables);

  template <class Body>
  void time_writing(Body body) {
    const auto start = std::chrono::steady_clock::now();
    body();
    writing_ += std::chrono::steady_clock::now() - start;
  }

  MemoryReturn memory_return_;
  const Options& options_;
  std::optional<Reader> reader_;
  Limits limits_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  Progress progress_;
  double order_end_ = 0;  // On the progress bar.
  StageLog log_;
  GraphInput input_;
  RunRecord record_;
  Loading loading_ = Loading::kFrozen;
  std::chrono::duration<double> writing_{};
  uint64_t stream_bytes_ = 0;
  Engine engine_;
};

}  // namespace apsp2::pg
