#include "models/carbon_network/envelope/mixture_lp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/scoped_timer.hpp"

namespace weir::carbon_network {
namespace {

constexpr double kCostOfDesign = 1000;  // the cost of a typical design, in the LP's unit
constexpr double kMinGain = 1e-6;       // the reduced cost that admits a new point, in that unit
constexpr double kMinWeight = 1e-7;
constexpr double kMinCoefficient = 1e-9;
constexpr double kMinFarkasBound = 1e-6;  // of the least sum of violations, in the LP's unit
/// Pricing ends when its gap is this fraction of the distance to the cutoff, or of a typical gap if that is less.
constexpr double kPricingTail = 0.02;
constexpr double kUsualGap = 0.02 * kCostOfDesign;
// The cuts are dense, so separating one again is cheaper than keeping it in the LP.
constexpr std::int64_t kIdleSolvesOfCut = 1;
constexpr std::int64_t kIdleSolvesOfPoint = 4;
constexpr double kMinPurge = 0.2;  // fraction of the cuts or points; a purge forces a refactorisation
constexpr std::int64_t kWorkPerLpChange = 100;
constexpr std::int64_t kWorkPerLpEntry = 16;
constexpr std::int64_t kWorkPerPricedArc = 8;
constexpr std::int64_t kWorkPerPricedTerm = 2;

/// The rows are scaled here, and `purge` removes the idle points. A small penalty would let the LP buy its way out of
/// new cuts, and go through phase 1 for them.
Options master_options(Options options) {
  constexpr double kPenalty = 1000;
  if (!options.is_set("colgen.penalty")) options.set("colgen.penalty", kPenalty);
  options.set("lp.scaling", "off").set("threads", 1).set("gap", 0).set("absolute_gap", 0);
  return options.set("colgen.smoothing", 0).set("colgen.idle_rounds", 0);
}

}  // namespace

MixtureLp::MixtureLp(const Network& network, double cost_scale, const Options& options, Budget& budget)
    : network_(network),
      budget_(&budget),
      flow_unit_(network.flow_bound > 0 ? network.flow_bound / 2 : 1),
      cost_unit_(cost_scale > 0 ? cost_scale / kCostOfDesign : 1),
      master_(master_options(options)),
      potentials_(network.graph.node_count(), 0) {
  for (std::int32_t node = 0; node < network.graph.node_count(); ++node) master_.add_row(0, 0);
  for (const PiecewiseLinear& function : network.costs) {
    const std::int32_t zero = function.piece_at(0, function.all()).value_or(0);
    arcs_.push_back({.closed = function.piece(zero) == Piece{} ? zero : -1});
    master_.add_row(1, 1);
  }
}

void MixtureLp::set_windows(const Windows& windows) {
  const auto holds = [&](const Window& window, const Point& point) {
    return window.range.contains(point.piece) && window.lower - network_.tolerance <= point.flow &&
           point.flow <= window.upper + network_.tolerance;
  };
  for (const Arc arc : arcs_.indices()) {
    ArcState& state = arcs_[arc];
    const Window& window = windows[arc];
    const Window old = std::exchange(state.window, window);
    if (old == window) continue;
    is_solved_ = false;
    for (const Point& point : state.points) {
      const bool is_held = holds(window, point);
      if (is_held != holds(old, point)) master_.set_enabled(point.column, is_held);
    }
    const bool may_close = window.range.contains(state.closed);
    if (may_close != old.range.contains(state.closed)) master_.set_bounds(weight_row(arc), may_close ? 0 : 1, 1);
    if (may_close) continue;
    find_payment(arc);
    const Cheapest cheapest = cheapest_point(arc, 1);
    add_point(arc, cheapest.piece, cheapest.flow);
  }
}

double MixtureLp::coefficient(const CutSet& cut, const CutSet::Term& term, double flow) {
  const double value = (cut.value(term, flow) - cut.value(term, 0)) / cut.capping.cap;
  return std::abs(value) < kMinCoefficient ? 0 : value;
}

void MixtureLp::add_point(Arc arc, double flow) {
  const Window& window = arcs_[arc].window;
  if (flow < window.lower || flow > window.upper) return;
  if (const auto piece = network_.cost(arc).piece_at(flow, window.range)) add_point(arc, *piece, flow);
}

void MixtureLp::add_point(Arc arc, std::int32_t piece, double flow, PricingRequest* request) {
  ArcState& state = arcs_[arc];
  const auto is_same = [&](const Point& point) {
    return point.piece == piece && std::abs(point.flow - flow) <= network_.tolerance;
  };
  if (piece == state.closed || std::ranges::any_of(state.points, is_same)) return;
  const auto [tail, head] = network_.graph.ends()[arc];
  column_.indices = {Row{to_int(tail)}, Row{to_int(head)}, weight_row(arc)};
  column_.values = {-flow / flow_unit_, flow / flow_unit_, 1};
  for (const auto& [cut, term] : state.terms) {
    const double value = coefficient(cuts_[cut], term, flow);
    if (value == 0) continue;
    column_.indices.push_back(cuts_[cut].row);
    column_.values.push_back(value);
  }
  const double cost = network_.cost(arc).piece(piece).at(flow) / cost_unit_;
  const std::optional<Col> column = request != nullptr ? request->offer(cost, column_.indices, column_.values)
                                                       : master_.add_column(cost, column_.indices, column_.values);
  if (column) state.points.push_back({*column, piece, flow, solves_});
  budget_->charge(kWorkPerLpChange + kWorkPerLpEntry * count_of(state.terms));
  is_solved_ = false;
}

void MixtureLp::add_cut(CutSet cut) {
  SparseVector<Col> row;
  double least = cut.least;
  for (const CutSet::Term& term : cut.terms) {
    ArcState& state = arcs_[term.arc];
    state.terms.push_back({count_of(cuts_), term});
    least -= cut.value(term, 0);
    for (const Point& point : state.points) {
      const double value = coefficient(cut, term, point.flow);
      if (value == 0) continue;
      row.indices.push_back(point.column);
      row.values.push_back(value);
    }
  }
  const Row number = master_.add_row(least / cut.capping.cap, kInfinity, row.indices, row.values);
  cuts_.push_back({std::move(cut), number, 0, solves_});
  budget_->charge(kWorkPerLpChange + kWorkPerLpEntry * count_of(row.indices));
  is_solved_ = false;
}

void MixtureLp::read_prices(const Array<Row, double>& duals) {
  for (const Node node : potentials_.indices()) potentials_[node] = duals[Row{to_int(node)}] * cost_unit_ / flow_unit_;
  for (Cut& cut : cuts_) cut.price = duals[cut.row] * cost_unit_ / cut.capping.cap;
}

double MixtureLp::find_payment(Arc arc) {
  const ArcState& state = arcs_[arc];
  const auto [tail, head] = network_.graph.ends()[arc];
  payment_.reset(network_.cost(arc), state.window, potentials_[head] - potentials_[tail]);
  double at_zero = 0;
  for (const auto& [number, term] : state.terms) {
    const Cut& cut = cuts_[number];
    if (cut.price == 0) continue;
    payment_.add(cut, term, cut.price);
    at_zero += cut.price * cut.value(term, 0);
  }
  budget_->charge(kWorkPerPricedArc + kWorkPerPricedTerm * count_of(state.terms) + state.window.range.size());
  return at_zero;
}

MixtureLp::Cheapest MixtureLp::cheapest_point(Arc arc, double cost_weight) {
  Cheapest cheapest{arcs_[arc].window.range.first};
  payment_.sweep(cost_weight, [&](std::int32_t piece, double flow, double value) {
    if (value < cheapest.value) [[unlikely]]
      cheapest = {piece, flow, value};
  });
  return cheapest;
}

double MixtureLp::price(PricingRequest& request, double cutoff) {
  read_prices(request.duals());
  double bound = 0;
  for (const Cut& cut : cuts_) bound += cut.price * cut.least;
  double reduced_costs = 0;
  std::vector<std::pair<Arc, Cheapest>> worthwhile;
  for (const Arc arc : arcs_.indices()) {
    const double at_zero = find_payment(arc);
    const Cheapest cheapest = cheapest_point(arc, request.cost_weight());
    bound += cheapest.value;
    const double reduced_cost = (cheapest.value + at_zero) / cost_unit_ - request.duals()[weight_row(arc)];
    reduced_costs += std::min(0.0, reduced_cost);
    if (reduced_cost < -kMinGain) worthwhile.emplace_back(arc, cheapest);
  }
  bool has_tailed_off = false;
  if (request.cost_weight() == 0) {
    is_infeasible_ = is_infeasible_ || bound > kMinFarkasBound * cost_unit_;
  } else {
    priced_bound_ = bound;
    bound_ = std::max(bound_, bound);
    const double gap = -reduced_costs * cost_unit_;
    has_tailed_off = gap <= kPricingTail * std::min(cutoff - bound - gap, kUsualGap * cost_unit_);
  }
  for (const auto& [arc, point] : worthwhile)
    add_point(arc, point.piece, point.flow, has_tailed_off ? nullptr : &request);
  return reduced_costs;
}

double MixtureLp::solve(double cutoff) {
  if (is_solved_) return bound_;
  ++solves_;
  bound_ = -kInfinity;
  master_.set_cutoff(cutoff / cost_unit_);
  const ColumnOracle oracle{.price = [&](PricingRequest& request) { return price(request, cutoff); }};
  const ColumnGenerationResult result = master_.solve(oracle, budget_->remaining());
  budget_->absorb(result);
  budget_->count_iterations(static_cast<std::int64_t>(result.statistics["iterations"]));
  if (std::exchange(is_infeasible_, false)) return kInfinity;
  is_solved_ = result.status == Status::kOptimal;
  if (is_solved_) read_mixtures(result.values);
  return bound_;
}

void MixtureLp::read_mixtures(std::span<const ColumnValue> weights) {
  mixtures_.clear();
  mixed_flows_.clear();
  for (const Arc arc : arcs_.indices()) {
    FlowMixture mixture{arc};
    MixedFlow mixed{.low = {kInfinity}, .high = {-kInfinity}};
    double rest = 1;
    const auto add = [&](Breakpoint point, double weight) {
      mixture.atoms.push_back({point.x, weight});
      mixed.flow += weight * point.x;
      mixed.cost += weight * point.y;
      if (point.x < mixed.low.x) mixed.low = point;
      if (point.x > mixed.high.x) mixed.high = point;
      rest -= weight;
    };
    for (Point& point : arcs_[arc].points) {
      const auto weight = std::ranges::lower_bound(weights, point.column, {}, &ColumnValue::column);
      if (weight == weights.end() || weight->column != point.column || weight->value <= kMinWeight) continue;
      point.last_use = solves_;
      add({point.flow, network_.cost(arc).piece(point.piece).at(point.flow)}, weight->value);
    }
    budget_->charge(count_of(arcs_[arc].points) + 1);
    if (mixture.atoms.empty()) continue;
    if (rest > kMinWeight && arcs_[arc].window.range.contains(arcs_[arc].closed)) add({}, rest);
    if (mixture.atoms.size() == 1) mixed = {mixed.low.x, mixed.low.y, mixed.low, mixed.low};
    mixture.mean = mixed.flow;
    mixtures_.push_back(std::move(mixture));
    mixed_flows_.push_back(mixed);
  }
  for (Cut& cut : cuts_) {
    if (cut.price > 0) cut.last_use = solves_;
  }
}

double MixtureLp::narrow(double cutoff, std::vector<Restriction>& narrower) {
  double min_rise = kInfinity;
  std::vector<double> values;
  for (const Arc arc : arcs_.indices()) {
    const PieceRange range = arcs_[arc].window.range;
    if (range.size() == 1) continue;
    find_payment(arc);
    values.assign(range.size(), kInfinity);
    payment_.sweep(1, [&](std::int32_t piece, double /*flow*/, double value) {
      values[piece - range.first] = std::min(values[piece - range.first], value);
    });
    const double least = std::ranges::min(values);
    const PieceRange rest = without_costly_ends(range, cutoff - priced_bound_, min_rise, [&](std::int32_t piece) {
      return values[piece - range.first] - least;
    });
    if (rest != range) narrower.push_back({to_int(arc), rest});
  }
  return priced_bound_ + min_rise;
}

void MixtureLp::purge() {
  const auto is_idle_cut = [&](const Cut& cut) { return cut.last_use + kIdleSolvesOfCut < solves_; };
  const auto is_idle_point = [&](const Point& point) { return point.last_use + kIdleSolvesOfPoint < solves_; };
  std::vector<Row> rows;
  std::vector<Col> columns;
  std::int32_t point_count = 0;
  for (const Cut& cut : cuts_) {
    if (is_idle_cut(cut)) rows.push_back(cut.row);
  }
  for (const ArcState& state : arcs_) {
    point_count += count_of(state.points);
    for (const Point& point : state.points) {
      if (is_idle_point(point)) columns.push_back(point.column);
    }
  }
  if (count_of(rows) <= kMinPurge * count_of(cuts_) && count_of(columns) <= kMinPurge * point_count) return;
  const ScopedTimer timer(*budget_, "purge");
  master_.remove_rows(rows);
  master_.remove_columns(columns);
  std::erase_if(cuts_, is_idle_cut);
  for (ArcState& state : arcs_) {
    std::erase_if(state.points, is_idle_point);
    state.terms.clear();
  }
  for (std::int32_t number = 0; number < count_of(cuts_); ++number) {
    for (const CutSet::Term& term : cuts_[number].terms) arcs_[term.arc].terms.push_back({number, term});
  }
}

}  // namespace weir::carbon_network
