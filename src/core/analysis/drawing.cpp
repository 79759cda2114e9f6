// Pivot multidimensional scaling, after Brandes and Pich: classical scaling on the distances to a
// few far-apart pivots, instead of on all pairs.
#include "core/analysis/drawing.h"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "core/search/ball_walker.h"
#include "core/search/cost_search.h"

namespace apsp2 {
namespace {

using Points = Eigen::Matrix<double, Eigen::Dynamic, 2>;

struct Drawing {
  std::vector<Vertex> positions;
  Points points;  // From (0, 0) up.
  Eigen::RowVector2d extent;
};

// Fills a column with the lengths from one vertex, by row.
using Measure = std::function<void(Vertex from, Eigen::Ref<Eigen::VectorXf> column)>;

// Each pivot is the member farthest from those before it. Returns the pivots' rows.
std::vector<Eigen::Index> measure_from_pivots(std::span<const Vertex> members,
                                              const Measure& measure, Eigen::MatrixXf& hops) {
  std::vector<Eigen::Index> pivots;
  Eigen::VectorXf nearest = Eigen::VectorXf::Constant(hops.rows(), INFINITY);
  Eigen::Index next = 0;
  for (Eigen::Index column = 0; column < hops.cols(); ++column) {
    pivots.push_back(next);
    measure(members[next], hops.col(column));
    nearest = nearest.cwiseMin(hops.col(column));
    nearest.maxCoeff(&next);
  }
  return pivots;
}

Points project(const Eigen::MatrixXf& hops, const Workers& workers) {
  constexpr Eigen::Index kRowsAtOnce = 4096;
  const Eigen::RowVectorXd means = hops.cast<double>().cwiseAbs2().colwise().mean();
  const auto for_each_centered = [&](auto visit) {
    for (Eigen::Index first = 0; first < hops.rows(); first += kRowsAtOnce) {
      workers.poll();
      const Eigen::Index rows = std::min(kRowsAtOnce, hops.rows() - first);
      Eigen::MatrixXd centered =
          hops.middleRows(first, rows).cast<double>().cwiseAbs2().rowwise() - means;
      centered.colwise() -= centered.rowwise().mean().eval();
      visit(first, centered);
    }
  };
  Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(hops.cols(), hops.cols());
  for_each_centered([&](Eigen::Index, const Eigen::MatrixXd& rows) {
    gram.noalias() += rows.transpose() * rows;
  });
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(gram);
  Eigen::MatrixXd axes(hops.cols(), 2);
  for (Eigen::Index axis = 0; axis < 2; ++axis) {
    // A projection grows with the square of its axis's extent; the fourth root undoes that.
    const Eigen::Index index = hops.cols() - 1 - axis;
    const double value = solver.eigenvalues()(index);
    const bool is_noise = value <= 1e-12 * solver.eigenvalues().maxCoeff();
    axes.col(axis) = solver.eigenvectors().col(index) * (is_noise ? 0 : std::pow(value, -0.25));
  }
  Points points(hops.rows(), 2);
  for_each_centered([&](Eigen::Index first, const Eigen::MatrixXd& rows) {
    points.middleRows(first, rows.rows()) = rows * axes;
  });
  return points;
}

Points draw(std::span<const Vertex> members, const Measure& measure, const Workers& workers) {
  const auto size = static_cast<Eigen::Index>(members.size());
  if (size == 1) return Points::Zero(1, 2);
  Eigen::MatrixXf hops = Eigen::MatrixXf::Zero(size, std::min<Eigen::Index>(size, kDrawingPivots));
  const std::vector<Eigen::Index> pivots = measure_from_pivots(members, measure, hops);
  Points points = project(hops, workers);

  // The least-squares scale at which lengths in the plane match hops.
  double agreement = 0;
  double squares = 0;
  for (Eigen::Index column = 0; column < hops.cols(); ++column) {
    workers.poll();
    const Eigen::VectorXd lengths =
        (points.rowwise() - points.row(pivots[column])).rowwise().norm();
    agreement += lengths.dot(hops.col(column).cast<double>());
    squares += lengths.squaredNorm();
  }
  if (squares > 0) points *= agreement / squares;
  return points.rowwise() - points.colwise().minCoeff();
}

struct EdgeLengths {
  double sum = 0;
  double count = 0;
};

CostGraph<Length> load_undirected(StoredGraph& graph, const StoredPart& part, EdgeLengths& edges) {
  CostGraph<Length> costs = graph.load_costs<Length>(part);
  for (CostArc<Length>& arc : costs.items) {
    arc.length[kForward] = std::min(arc.length[kForward], arc.length[kBackward]);
    edges.sum += static_cast<double>(arc.length[kForward]);
    edges.count += 1;
  }
  return costs;
}

// In the metric's units, which fit a float whatever the costs are.
void draw_part(StoredGraph& graph, const StoredPart& part, std::vector<Drawing>& drawings,
               EdgeLengths& edges, MemoryClaim& kept) {
  constexpr uint64_t kBytesPerDrawing = 192;
  // Its lengths to the pivots, its point as it is worked out, and its place in the searches.
  constexpr uint64_t kBytesPerVertex = kDrawingPivots * sizeof(float) + 80;
  const bool has_costs = graph.metric().has_costs;
  const uint64_t cost_bytes =
      graph.loaded_bytes<CostArc<Length>>(part) + CostSearch<Length>::memory_bytes(part.size);
  const MemoryClaim claim = graph.claim(graph.loaded_bytes<Vertex>(part) +
                                        part.size * kBytesPerVertex + (has_costs ? cost_bytes : 0));
  const Workers alone(1, [&] { graph.poll(); });
  BallWalker walker(graph.load_shape(part), alone);
  std::vector<Vertex> row_of(part.size, kNoVertex);
  const CostGraph<Length> costs =
      has_costs ? load_undirected(graph, part, edges) : CostGraph<Length>();
  CostSearch<Length> search(costs, alone);
  const Measure measure = [&](Vertex from, Eigen::Ref<Eigen::VectorXf> column) {
    const auto put = [&](Vertex v, auto length) { column(row_of[v]) = static_cast<float>(length); };
    if (has_costs) return search.visit_all({&from, 1}, kForward, kFar<Length> - 1, put);
    for (const Reached& at : walker.walk(from, kUnreachable)) put(at.vertex, at.distance);
  };
  for (Vertex start = 0; start < part.size; ++start) {
    if (row_of[start] != kNoVertex) continue;
    std::vector<Vertex> members;
    for (const Reached& at : walker.walk(start, kUnreachable)) {
      require_intact(row_of[at.vertex] == kNoVertex, "an edge leads one way only");
      row_of[at.vertex] = members.size();
      members.push_back(at.vertex);
    }
    kept.add(kBytesPerDrawing);
    Points points = draw(members, measure, alone);
    const Eigen::RowVector2d extent = points.colwise().maxCoeff();
    for (Vertex& member : members) member += part.first;
    drawings.push_back({std::move(members), std::move(points), extent});
  }
}

}  // namespace

std::vector<Place> draw_graph(StoredGraph& graph) {
  std::vector<Drawing> drawings;
  EdgeLengths edges;
  MemoryClaim kept = graph.claim(graph.manifest().vertex_count * (2 * sizeof(Place) + 8));
  graph.for_each_part(
      [&](const StoredPart& part) { draw_part(graph, part, drawings, edges, kept); });
  std::ranges::stable_sort(drawings, std::greater(),
                           [](const Drawing& d) { return d.positions.size(); });

  // Shelves, about as wide as the whole is high.
  const double gap = edges.sum > 0 ? edges.sum / edges.count : 1;
  double area = 0;
  double width = 0;
  for (const Drawing& drawing : drawings) {
    area += (drawing.extent.array() + gap).prod();
    width = std::max(width, drawing.extent.x());
  }
  width = std::max(width, std::sqrt(area));
  std::vector<Place> places(graph.manifest().vertex_count);
  Place corner{0, 0};
  double shelf_height = 0;
  for (const Drawing& drawing : drawings) {
    if (corner.x + drawing.extent.x() > width) {
      corner = {0, corner.y + std::exchange(shelf_height, 0) + gap};
    }
    for (Eigen::Index row = 0; row < drawing.points.rows(); ++row) {
      places[drawing.positions[row]] = {corner.x + drawing.points(row, 0),
                                        corner.y + drawing.points(row, 1)};
    }
    corner.x += drawing.extent.x() + gap;
    shelf_height = std::max(shelf_height, drawing.extent.y());
  }
  const Cost unit = graph.metric().cost_of(uint64_t{1});
  for (Place& place : places) place = {place.x * unit, place.y * unit};
  return places;
}

}  // namespace apsp2
