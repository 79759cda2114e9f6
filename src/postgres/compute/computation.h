#pragma once

#include "postgres/compute/destination.h"
#include "postgres/compute/engine.h"
#include "postgres/compute/progress.h"
#include "postgres/compute/sizing.h"
#include "postgres/store/run_record.h"

namespace apsp2::pg {

// One call of apsp2_compute or apsp2_estimate, from the edges on.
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
  Oid compute(const Destination& destination);
  void estimate(const std::function<void(const Sized&)>& visit);

 private:
  // Declared first, so that it runs when all else has been freed.
  struct MemoryReturn {
    ~MemoryReturn();
  };

  std::optional<AsRole> as_reader() const;
  GraphInput open_input() const;
  void define();
  GivenGraph read(uint64_t memory_limit);
  double elapsed_seconds() const;
  Sized choose_method(GivenGraph graph);
  Arrangement arranged(GivenGraph graph, Workers& workers) const;
  ResultShape shape_of(const Sized& work) const;
  void run_method(const Sized& work, const ResultShape& shape, const Tables& tables,
                  const std::string& name);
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
  std::chrono::duration<double> writing_{};
  uint64_t stream_bytes_ = 0;
  Engine engine_;
};

}  // namespace apsp2::pg
