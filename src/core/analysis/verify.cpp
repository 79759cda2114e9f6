#include "core/analysis/verify.h"

#include "core/base/random.h"
#include "core/search/ball_walker.h"
#include "core/search/cost_walker.h"

namespace apsp2 {
namespace {

void judge(Distance truth, Distance reported, const Request& request, Verdict& verdict) {
  if (truth == 0) {
    verdict.violations += reported == 0 ? 0 : 1;
    return;
  }
  const uint64_t bound = request.method->promised_bound(truth);
  if (reported == kUnreachable) {
    // Near the limit, an estimate may rightly have passed it.
    const uint64_t missing = truth != kUnreachable && bound <= request.max_distance ? 1 : 0;
    verdict.pairs += missing;
    verdict.violations += missing;
    return;
  }
  ++verdict.pairs;
  const bool kept = reported >= truth && reported <= bound && reported <= request.max_distance;
  verdict.violations += kept ? 0 : 1;
  if (truth == kUnreachable) return;
  const double stretch = static_cast<double>(reported) / truth;
  ++verdict.measured;
  verdict.exact += reported == truth ? 1 : 0;
  verdict.stretch_sum += stretch;
  verdict.max_stretch = std::max(verdict.max_stretch, stretch);
}

void judge(Cost truth, Cost reported, Verdict& verdict) {
  if (truth == kNoCost && reported == kNoCost) return;
  ++verdict.pairs;
  ++(reported == truth ? verdict.exact : verdict.violations);
  if (truth == kNoCost || reported == kNoCost || (truth == 0 && reported != 0)) return;
  const double stretch = reported == truth ? 1 : reported / truth;
  ++verdict.measured;
  verdict.stretch_sum += stretch;
  verdict.max_stretch = std::max(verdict.max_stretch, stretch);
}

std::vector<Vertex> choose_sources(StoredGraph& graph, uint64_t count, Random& random) {
  std::vector<Vertex> sources;
  graph.for_each_part([&](const StoredPart& part) {
    for (Vertex v = 0; v < part.sources; ++v) sources.push_back(part.first + v);
  });
  sources = random.sample(std::move(sources), count);
  std::ranges::sort(sources);
  return sources;
}

Distance hops_in(Value value) {
  return std::min<Value>(value, kUnreachable);
}

Verdict verify_hops(StoredGraph& graph, Distances& distances, const Request& request,
                    std::span<const Vertex> sources, uint64_t most_targets, Random& random) {
  const Workers alone(1, [&] { graph.poll(); });
  MemoryClaim claim = graph.claim();
  Verdict verdict;
  StoredPart part{};
  std::optional<BallWalker> walker;
  std::vector<Distance> truth;
  std::vector<Pair> row;
  for (const Vertex source : sources) {
    if (!part.holds(source)) {
      part = graph.part_at(source);
      walker.reset();
      claim.set(graph.loaded_bytes<Vertex>(part));
      walker.emplace(graph.load(part), alone);
      truth.assign(part.size, kUnreachable);
    }
    const std::span<const Reached> ball = walker->walk(source - part.first, request.max_distance);
    if (ball.size() > most_targets) {
      for (uint64_t i = 0; i < most_targets; ++i) {
        alone.poll_at(i);
        const Reached& target = ball[1 + random.below(ball.size() - 1)];
        judge(target.distance, hops_in(distances.between(source, part.first + target.vertex)),
              request, verdict);
      }
      continue;
    }
    // Each truth is crossed out as its row comes, so a repeated row counts as one too many.
    for (const Reached& target : ball) truth[target.vertex] = target.distance;
    const auto take = [&](Vertex number) { return std::exchange(truth[number], kUnreachable); };
    distances.row(source, row);
    for (auto [ends, value] : row) {
      if (most_targets != UINT64_MAX && distances.between(source, ends[kTarget]) != value) {
        value = kNoValue;
      }
      judge(part.holds(ends[kTarget]) ? take(ends[kTarget] - part.first) : kUnreachable,
            hops_in(value), request, verdict);
    }
    for (const Reached& target : ball) judge(take(target.vertex), kUnreachable, request, verdict);
  }
  return verdict;
}

// Each pair is looked up as well, since a row may be read another way.
Verdict verify_costs(StoredGraph& graph, Distances& distances, std::span<const Vertex> sources,
                     uint64_t most_targets, Random& random) {
  const size_t most_lookups = std::clamp<uint64_t>(most_targets, 1, 50'000);
  const auto cost_of = [&](Value value) { return cost_in(graph.metric(), value); };
  CostWalker walker(graph);
  Verdict verdict;
  std::vector<Costed> truth;
  std::vector<Pair> row;
  for (const Vertex source : sources) {
    walker.walk(source, kForward, graph.metric().max_cost, truth);
    distances.row(source, row);
    const size_t spacing = truth.size() / most_lookups + 1;
    size_t step = random.below(spacing);
    auto found = row.begin();
    for (const Costed& target : truth) {
      if (++step % 1024 == 0) graph.poll();
      for (; found != row.end() && found->ends[kTarget] < target.vertex; ++found) {
        judge(kNoCost, cost_of(found->value), verdict);
      }
      Cost cost = found != row.end() && found->ends[kTarget] == target.vertex
                      ? cost_of(found++->value)
                      : kNoCost;
      if (cost == target.cost && step % spacing == 0)
        cost = cost_of(distances.between(source, target.vertex));
      if (target.vertex != source || cost != 0) judge(target.cost, cost, verdict);
    }
    for (; found != row.end(); ++found) judge(kNoCost, cost_of(found->value), verdict);
  }
  return verdict;
}

}  // namespace

Verdict verify(StoredGraph& graph, Distances& distances, const Request& request, uint64_t sources,
               uint64_t most_targets) {
  // The choice of sources, a search's answer, and the row beside it.
  constexpr uint64_t kBytesPerVertex = 64;
  const MemoryClaim claim = graph.claim(graph.manifest().vertex_count * kBytesPerVertex);
  Random random(scramble(request.seed + 1));
  const std::vector<Vertex> chosen = choose_sources(graph, sources, random);
  return graph.metric().has_costs
             ? verify_costs(graph, distances, chosen, most_targets, random)
             : verify_hops(graph, distances, request, chosen, most_targets, random);
}

}  // namespace apsp2
