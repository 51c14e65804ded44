#include "models/carbon_network/envelope/windows.hpp"

namespace weir::carbon_network {
namespace {

/// A smaller share of a window is not worth a new envelope, unless it holds the flow 0.
constexpr double kLeastNarrowing = 0.02;
/// Around a cycle, windows could shrink for ever.
constexpr std::size_t kMostVisitsPerNode = 8;

}  // namespace

Windows::Windows(const Network& network) : network_(network), is_queued_(network.graph.node_count(), 1) {
  for (const PiecewiseLinear& function : network.costs) {
    windows_.push_back({function.all(), function.pieces().front().lower, function.pieces().back().upper});
    trail_.emplace_back(Arc{windows_.size() - 1}, Window());
  }
  for (const Node node : network.graph.nodes()) queue_.push_back(node);
}

void Windows::set(Arc arc, const Window& window) {
  if (window == windows_[arc]) return;
  trail_.emplace_back(arc, std::exchange(windows_[arc], window));
  for (const Node node : {network_.graph.tail(arc), network_.graph.head(arc)}) {
    if (std::exchange(is_queued_[node], 1) == 0) queue_.push_back(node);
  }
}

void Windows::restrict(Arc arc, PieceRange range) {
  const Window& old = windows_[arc];
  const PieceRange both{std::max(range.first, old.range.first), std::min(range.last, old.range.last)};
  if (both.size() <= 0) {
    is_infeasible_ = true;
    return;
  }
  const PiecewiseLinear& function = network_.cost(arc);
  set(arc, {both, std::max(old.lower, function.piece(both.first).lower),
            std::min(old.upper, function.piece(both.last).upper)});
}

void Windows::narrow(Arc arc, double lower, double upper) {
  Window window = windows_[arc];
  const double noise = network_.summed_tolerance();
  const double least = std::max(noise, kLeastNarrowing * (window.upper - window.lower));
  const bool raises = lower > window.lower + least || (window.lower <= 0 && lower > noise);
  const bool lowers = upper < window.upper - least || (window.upper >= 0 && upper < -noise);
  if (!raises && !lowers) return;
  if (!raises) lower = window.lower;
  if (!lowers) upper = window.upper;

  const PiecewiseLinear& function = network_.cost(arc);
  PieceRange& range = window.range;
  if (raises) {
    range.first = function.piece_before(lower - 2 * noise, range);
    while (range.first <= range.last && function.piece(range.first).upper < lower - noise) ++range.first;
  }
  if (lowers && range.size() > 0) range.last = function.piece_before(upper + noise, range);
  if (range.size() <= 0 || std::max(lower, function.piece(range.first).lower) > upper + noise) {
    is_infeasible_ = true;
    return;
  }
  // A limit that only rounding parts from an end of its piece becomes that end.
  const auto within = [&](const Piece& piece, double flow) {
    return flow <= piece.lower + noise ? piece.lower : flow >= piece.upper - noise ? piece.upper : flow;
  };
  window.lower = std::max(window.lower, within(function.piece(range.first), lower));
  window.upper = std::min(window.upper, within(function.piece(range.last), upper));
  window.lower = std::min(window.lower, window.upper);
  set(arc, window);
}

void Windows::balance(Node node) {
  const Digraph& graph = network_.graph;
  double most = 0;  // of inflow - outflow
  double least = 0;
  for (const Arc arc : graph.in_arcs(node)) {
    most += windows_[arc].upper;
    least += windows_[arc].lower;
  }
  for (const Arc arc : graph.out_arcs(node)) {
    most -= windows_[arc].lower;
    least -= windows_[arc].upper;
  }
  const double room = std::min(most, -least);
  for (const Arc arc : graph.in_arcs(node)) {
    const Window& window = windows_[arc];
    if (window.upper - window.lower > room) narrow(arc, window.upper - most, window.lower - least);
  }
  for (const Arc arc : graph.out_arcs(node)) {
    const Window& window = windows_[arc];
    if (window.upper - window.lower > room) narrow(arc, window.upper + least, window.lower + most);
  }
}

const std::vector<Arc>& Windows::propagate(Budget& budget) {
  const std::size_t most_visits = kMostVisitsPerNode * is_queued_.vector().size();
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const Node node = queue_[next];
    if (next < most_visits && !is_infeasible_ && 1) balance(node);
    is_queued_[node] = 0;
    budget.charge(8 + 2 * std::ssize(network_.graph.in_arcs(node)) + 2 * std::ssize(network_.graph.out_arcs(node)));
  }
  queue_.clear();
  changed_.clear();
  for (; reported_ < trail_.size(); ++reported_) changed_.push_back(trail_[reported_].first);
  std::ranges::sort(changed_);
  changed_.erase(std::unique(changed_.begin(), changed_.end()), changed_.end());
  return changed_;
}

void Windows::restore() {
  std::tie(reported_, is_infeasible_) = checkpoints_.back();
  checkpoints_.pop_back();
  for (; trail_.size() > reported_; trail_.pop_back()) windows_[trail_.back().first] = trail_.back().second;
  for (; !queue_.empty(); queue_.pop_back()) is_queued_[queue_.back()] = 0;
}

}  // namespace weir::carbon_network
