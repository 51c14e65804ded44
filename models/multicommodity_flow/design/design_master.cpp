#include "models/multicommodity_flow/design/design_master.hpp"

#include <algorithm>
#include <cmath>

#include "models/multicommodity_flow/stranded.hpp"

namespace weir::multicommodity_flow {
namespace {

constexpr double kStrongTolerance = 1e-6;
constexpr double kLikelyUnits = 0.02;        // in the Lagrangian average, from which an arc is likely to be used
constexpr double kCapacityTolerance = 1e-7;  // in units

Options master_options(Options options) {
  if (!options.is_set("colgen.smoothing")) options.set("colgen.smoothing", 0);
  return options.set("method", "auto").set("gap", 1e-9).set("absolute_gap", 0);
}

/// Of a row `<=`, as a price. A row that is newer than the duals has none.
double price_of(const Array<Row, double>& duals, Row row) {
  return duals.indices().contains(row) ? std::max(0.0, -duals[row]) : 0;
}

}  // namespace

DesignMaster::DesignMaster(const DesignProblem& problem, const LagrangianBound& lagrangian, const Options& options)
    : problem_(problem),
      lagrangian_(lagrangian),
      master_(master_options(options)),
      capacity_rows_(problem.graph.arc_count(), kNo<Row>),
      commodities_(problem.model.commodities.size()),
      common_lengths_(problem.graph.arc_count(), 0.0),
      lengths_(common_lengths_),
      search_(problem.graph, lengths_),
      marks_(common_lengths_) {
  for (const Arc arc : problem.graph.arcs()) {
    ranges_.push_back({problem.min_units(arc), problem.max_units[arc]});
    const double fixed_cost = problem.model.arcs[arc].fixed_cost;
    unit_columns_.push_back(problem.is_optional(arc) ? master_.add_variable(fixed_cost, 0, problem.max_units[arc])
                                                     : kNo<Col>);
    if (problem.is_optional(arc)) arc_of_.push_back(arc);
  }
  for (const Commodity commodity : commodities_.indices()) {
    const Shipment& shipment = problem.model.commodities[commodity];
    if (shipment.demand == 0) continue;
    const Row row = commodities_[commodity].row = master_.add_row(1, 1);
    if (const double one = 1; shipment.shortfall_cost) {
      master_.add_variable(*shipment.shortfall_cost * shipment.demand, 0, 1, {&row, 1}, {&one, 1});
    }
  }
  add_paths(lagrangian.paths);
  for (const auto& [commodity, arc] : lagrangian.tight) add_strong_row(commodity, arc);
  std::vector<Arc> full;
  for (const Arc arc : lagrangian.units.indices()) {
    if (lagrangian.critical_gains[arc] > 0 && lagrangian.units[arc] > kLikelyUnits) full.push_back(arc);
  }
  add_capacity_rows(full);
}

const DesignMaster::Entries& DesignMaster::entries_of(Commodity commodity, std::span<const Arc> arcs) {
  const double demand = problem_.model.commodities[commodity].demand;
  auto& [cost, rows, coefficients] = entries_;
  cost = 0;
  rows.assign(1, commodities_[commodity].row);
  coefficients.assign(1, 1.0);
  for (const Arc arc : arcs) {
    cost += demand * problem_.model.arcs[arc].cost;
    marks_[arc] = 1;
    if (capacity_rows_[arc] == kNo<Row>) continue;
    rows.push_back(capacity_rows_[arc]);
    coefficients.push_back(demand / problem_.capacity[arc]);
  }
  // A path has no cycle, so it meets each row at most once.
  for (const auto& [arc, row, weight] : commodities_[commodity].terms) {
    if (marks_[arc] == 0) continue;
    rows.push_back(row);
    coefficients.push_back(weight);
  }
  for (const Arc arc : arcs) marks_[arc] = 0;
  return entries_;
}

void DesignMaster::record(Commodity commodity, Col column, std::vector<Arc> arcs) {
  owners_.resize(to_int(column) + 1, kNo<Commodity>);
  owners_[column] = commodity;
  commodities_[commodity].paths.push_back({column, std::move(arcs)});
}

void DesignMaster::add_paths(std::span<const Path> paths) {
  for (const Path& path : paths) {
    if (std::ranges::count(commodities_[path.commodity].paths, path.arcs, &PathColumn::arcs) > 0) continue;
    const auto& [cost, rows, coefficients] = entries_of(path.commodity, path.arcs);
    record(path.commodity, master_.add_column(cost, rows, coefficients), path.arcs);
  }
}

void DesignMaster::add_row(const DesignCut& cut, Commodity strong_for) {
  std::vector<Col> columns;
  std::vector<double> coefficients;
  for (const auto& [arc, coefficient] : cut.units) {
    columns.push_back(unit_columns_[arc]);
    coefficients.push_back(coefficient);
  }
  for (const auto& [commodity, weight] : cut.commodities) {
    for (const PathColumn& path : commodities_[commodity].paths) {
      own_work_ += std::ssize(path.arcs);
      if (std::ranges::find_first_of(path.arcs, cut.arcs) == path.arcs.end()) continue;
      columns.push_back(path.column);
      coefficients.push_back(weight);
    }
  }
  const Row row = master_.add_row(-kInfinity, cut.limit, columns, coefficients);
  for (const auto& [commodity, weight] : cut.commodities) {
    for (const Arc arc : cut.arcs) commodities_[commodity].terms.push_back({arc, row, weight});
  }
  lazy_rows_.push_back({row, cut.units, cut.limit, strong_for});
}

/// Unless it is there, or the capacity row implies it.
void DesignMaster::add_strong_row(Commodity commodity, Arc arc) {
  const auto is_there = [&](const Term& term) {
    return term.arc == arc &&
           std::ranges::lower_bound(lazy_rows_, term.row, {}, &LazyRow::row)->strong_for == commodity;
  };
  if (problem_.model.commodities[commodity].demand > problem_.capacity[arc]) return;
  if (std::ranges::none_of(commodities_[commodity].terms, is_there))
    add_row({{{commodity, 1.0}}, {arc}, {{arc, -1.0}}, 0}, commodity);
}

void DesignMaster::add_cut(const DesignCut& cut) { add_row(cut, kNo<Commodity>); }

void DesignMaster::add_capacity_rows(std::span<const Arc> arcs) {
  if (arcs.empty()) return;
  std::vector<std::vector<Col>> columns(arcs.size());
  std::vector<std::vector<double>> coefficients(arcs.size());
  Array<Arc, std::int32_t> positions(ranges_.size(), -1);
  for (std::int32_t at = 0; at < count_of(arcs); ++at) positions[arcs[at]] = at;
  const auto add_entry = [&](Arc arc, Col column, double coefficient) {
    if (positions[arc] < 0) return;
    columns[positions[arc]].push_back(column);
    coefficients[positions[arc]].push_back(coefficient);
  };
  for (const Col column : arc_of_.indices()) add_entry(arc_of_[column], column, -1);
  for (const Commodity commodity : commodities_.indices()) {
    const double demand = problem_.model.commodities[commodity].demand;
    for (const PathColumn& path : commodities_[commodity].paths) {
      own_work_ += std::ssize(path.arcs);
      for (const Arc arc : path.arcs) add_entry(arc, path.column, demand / problem_.capacity[arc]);
    }
  }
  for (std::size_t at = 0; at < arcs.size(); ++at) {
    capacity_rows_[arcs[at]] = master_.add_row(-kInfinity, problem_.min_units(arcs[at]), columns[at], coefficients[at]);
  }
}

FractionalDesign DesignMaster::point_of(std::span<const ColumnValue> values) const {
  FractionalDesign point;
  for (const Arc arc : ranges_.indices()) point.units.push_back(problem_.min_units(arc));
  for (const auto& [column, value] : values) {
    if (arc_of_.indices().contains(column)) point.units[arc_of_[column]] = value;
    if (!owners_.indices().contains(column) || owners_[column] == kNo<Commodity> || value <= 0) continue;
    const std::vector<PathColumn>& paths = commodities_[owners_[column]].paths;
    point.paths.push_back(
        {owners_[column], value, std::ranges::lower_bound(paths, column, {}, &PathColumn::column)->arcs});
  }
  std::ranges::stable_sort(point.paths, {}, &Path::commodity);
  return point;
}

void DesignMaster::add_broken_rows(std::span<const ColumnValue> values) {
  constexpr std::size_t kMaxNewRows = 10'000;  // of strong inequalities; millions may be violated
  const std::size_t max_rows = lazy_rows_.size() + kMaxNewRows;
  const FractionalDesign point = point_of(values);
  Array<Arc, double> loads(ranges_.size(), 0.0);
  std::vector<Arc> used;
  for (auto path = point.paths.begin(); path != point.paths.end();) {
    const Commodity commodity = path->commodity;
    for (used.clear(); path != point.paths.end() && path->commodity == commodity; ++path) {
      own_work_ += 40 + 5 * std::ssize(path->arcs);
      for (const Arc arc : path->arcs) {
        if (std::exchange(marks_[arc], marks_[arc] + path->amount) == 0) used.push_back(arc);
      }
    }
    const double demand = problem_.model.commodities[commodity].demand;
    for (const Arc arc : used) {
      const double share = std::exchange(marks_[arc], 0);
      loads[arc] += share * demand;
      const bool is_broken = problem_.is_optional(arc) && share > point.units[arc] + kStrongTolerance;
      if (is_broken && lazy_rows_.size() < max_rows) add_strong_row(commodity, arc);
    }
  }
  used.clear();
  for (const Arc arc : loads.indices()) {
    const bool is_broken = loads[arc] > problem_.capacity[arc] * (point.units[arc] + kCapacityTolerance);
    if (is_broken && capacity_rows_[arc] == kNo<Row>) used.push_back(arc);
  }
  add_capacity_rows(used);
}

void DesignMaster::remove_idle_rows(std::int32_t solves) {
  constexpr std::size_t kBatchShare = 10;  // each removal costs a pass over the matrix
  std::vector<Row> idle;
  for (const LazyRow& lazy : lazy_rows_) {
    if (lazy.idle_solves >= solves) idle.push_back(lazy.row);
  }
  if (idle.size() * kBatchShare <= lazy_rows_.size()) return;
  master_.remove_rows(idle);
  std::erase_if(lazy_rows_, [&](const LazyRow& lazy) { return lazy.idle_solves >= solves; });
  for (CommodityState& state : commodities_)
    std::erase_if(state.terms, [&](const Term& term) { return std::ranges::binary_search(idle, term.row); });
}

void DesignMaster::forget_removed_paths() {
  const std::vector<Col> columns = master_.columns();
  std::size_t known = 0;
  for (const CommodityState& state : commodities_) known += state.paths.size();
  if (known == columns.size()) return;
  for (CommodityState& state : commodities_) {
    std::erase_if(state.paths,
                  [&](const PathColumn& path) { return !std::ranges::binary_search(columns, path.column); });
  }
}

void DesignMaster::restrict_to(const Array<Arc, UnitRange>& ranges, std::span<const BannedArc> bans) {
  forget_removed_paths();
  for (const Arc arc : arc_of_) {
    if (ranges[arc] != ranges_[arc]) master_.set_bounds(unit_columns_[arc], ranges[arc].lower, ranges[arc].upper);
  }
  ranges_ = ranges;
  for (CommodityState& state : commodities_) state.bans.clear();
  for (const auto& [commodity, arc] : bans) commodities_[commodity].bans.push_back(arc);
  for (const Commodity commodity : commodities_.indices()) {
    CommodityState& state = commodities_[commodity];
    const double amount = min_path_capacity(problem_.model.commodities[commodity]);
    const auto is_open = [&](Arc arc) {
      return holds_more_than(arc, amount) && std::ranges::count(state.bans, arc) == 0;
    };
    for (PathColumn& path : state.paths) {
      own_work_ += 10 + 2 * std::ssize(path.arcs);
      const bool is_enabled = std::ranges::all_of(path.arcs, is_open);
      if (std::exchange(path.is_enabled, is_enabled) != is_enabled) master_.set_enabled(path.column, is_enabled);
    }
  }
}

/// Sets `shared_`, and returns what is left of the reduced costs of the units.
Array<Arc, double> DesignMaster::divide_reduced_costs(const Array<Row, double>& duals, double cost_weight) {
  Array<Arc, double> reduced(ranges_.size(), 0.0);
  for (const Arc arc : arc_of_) {
    reduced[arc] = cost_weight * problem_.model.arcs[arc].fixed_cost - price_of(duals, capacity_rows_[arc]);
  }
  for (const LazyRow& lazy : lazy_rows_) {
    const double price = price_of(duals, lazy.row);
    for (const auto& [arc, coefficient] : lazy.units) reduced[arc] += price * coefficient;
  }
  own_work_ += 5 * (std::ssize(lazy_rows_) + reduced.size());
  shared_.clear();
  if (cost_weight == 0 || lagrangian_.potentials.empty()) return reduced;
  for (const Arc arc : arc_of_) {
    const double gain = lagrangian_.gains[arc];
    if (ranges_[arc].lower > 0 || ranges_[arc].upper == 0 || reduced[arc] <= 0 || gain <= 0) continue;
    const double paid = std::min(reduced[arc], gain);
    reduced[arc] -= paid;
    shared_.emplace_back(arc, paid / gain);
  }
  return reduced;
}

/// The Lagrangian bound of all rows but the demands', less its rounding error. `routing` is what the commodities pay.
void DesignMaster::update_bound(const PricingRequest& request, double routing, Array<Arc, double> reduced_costs) {
  constexpr double kRoundingError = 1e-13;
  double bound = routing;
  double size = routing;
  const auto add = [&](double term) {
    bound += term;
    size += std::abs(term);
  };
  for (const LazyRow& lazy : lazy_rows_) add(-price_of(request.duals(), lazy.row) * lazy.limit);
  for (const Arc arc : ranges_.indices()) {
    add(-price_of(request.duals(), capacity_rows_[arc]) * problem_.min_units(arc));
    add(reduced_costs[arc] * (reduced_costs[arc] > 0 ? ranges_[arc].lower : ranges_[arc].upper));
  }
  bound -= kRoundingError * size;
  if (routing == kInfinity || (request.cost_weight() == 0 && bound > 0)) {
    proved_.is_infeasible = true;
  } else if (request.cost_weight() > 0 && bound > proved_.bound) {
    proved_.bound = bound;
    proved_.reduced_costs = std::move(reduced_costs);
  }
}

double DesignMaster::price(PricingRequest& request) {
  Array<Arc, double> reduced_costs = divide_reduced_costs(request.duals(), request.cost_weight());
  for (const Arc arc : ranges_.indices()) {
    const double length = request.cost_weight() * problem_.model.arcs[arc].cost +
                          price_of(request.duals(), capacity_rows_[arc]) / problem_.capacity[arc];
    common_lengths_[arc] = ranges_[arc].upper > 0 ? length : kInfinity;
  }
  lengths_ = common_lengths_;
  double routing = 0;
  double least_sum = 0;  // of share times reduced cost
  for (const Commodity commodity : commodities_.indices()) {
    if (commodities_[commodity].row == kNo<Row>) continue;
    const std::int64_t before = search_.work();
    const Shipment& shipment = problem_.model.commodities[commodity];
    const double paid = price_commodity(commodity, request);
    const double reduced_cost = paid < kInfinity ? paid - request.duals()[commodities_[commodity].row] : 0;
    least_sum += shipment.shortfall_cost ? std::min(reduced_cost, 0.0) : reduced_cost;
    routing += shipment.shortfall_cost
                   ? std::min(paid, request.cost_weight() * *shipment.shortfall_cost * shipment.demand)
                   : paid;
    if (!request.spend(search_.work() - before + std::exchange(own_work_, 0))) return -kInfinity;
  }
  update_bound(request, routing, std::move(reduced_costs));
  return least_sum;
}

/// Returns what its whole demand pays on a shortest path.
double DesignMaster::price_commodity(Commodity commodity, PricingRequest& request) {
  const Shipment& shipment = problem_.model.commodities[commodity];
  const CommodityState& state = commodities_[commodity];
  for (const auto& [arc, share] : shared_) {
    const Link& link = problem_.model.arcs[arc];
    const double gain = lagrangian_.potentials.at(link.to)[to_int(commodity)] -
                        lagrangian_.potentials.at(link.from)[to_int(commodity)] - link.cost;
    lengths_[arc] = common_lengths_[arc] + share * std::max(gain, lagrangian_.critical_gains[arc]);
  }
  for (const auto& [arc, row, weight] : state.terms)
    lengths_[arc] += price_of(request.duals(), row) * weight / shipment.demand;
  std::vector<Arc> closed = state.bans;
  if (const double amount = min_path_capacity(shipment); amount > 0) {
    for (const Arc arc : ranges_.indices()) {
      if (!holds_more_than(arc, amount)) closed.push_back(arc);
    }
    own_work_ += ranges_.size();
  }
  for (const Arc arc : closed) lengths_[arc] = kInfinity;
  std::optional<weir::Path<double>> path = search_.find(shipment.source, shipment.sink);
  for (const Term& term : state.terms) lengths_[term.arc] = common_lengths_[term.arc];
  for (const Arc arc : closed) lengths_[arc] = common_lengths_[arc];
  own_work_ += 100 + 3 * (std::ssize(shared_) + std::ssize(state.terms));
  if (!path) return kInfinity;
  const double paid = shipment.demand * path->length;
  if (paid < request.duals()[state.row] || state.paths.empty()) {
    const auto& [cost, rows, coefficients] = entries_of(commodity, path->arcs);
    if (const std::optional<Col> column = request.offer(cost, rows, coefficients))
      record(commodity, *column, std::move(path->arcs));
  }
  return paid;
}

ColumnGenerationResult DesignMaster::solve(double cutoff, const Control& control) {
  constexpr double kCutoffMargin = 1e-10;  // for the rounding error that `update_bound` allows for
  master_.set_cutoff(cutoff < kInfinity ? std::optional(cutoff + kCutoffMargin * std::abs(cutoff)) : std::nullopt);
  proved_ = {};
  ColumnGenerationResult result =
      master_.solve({.price = [this](PricingRequest& request) { return price(request); },
                     .add_broken_rows = [this](std::span<const ColumnValue> values) { add_broken_rows(values); }},
                    control);
  result.bound = proved_.bound > -kInfinity ? std::optional(proved_.bound) : std::nullopt;
  if (proved_.is_infeasible) {
    result.status = Status::kInfeasible;
  } else if (result.status == Status::kInfeasible) {
    result.status = Status::kUnknown;
  }
  if (result.status != Status::kOptimal) return result;
  for (LazyRow& lazy : lazy_rows_) lazy.idle_solves = price_of(result.duals, lazy.row) > 0 ? 0 : lazy.idle_solves + 1;
  return result;
}

double DesignMaster::probe(Arc arc, UnitRange range, const MasterBasis& start, Budget& budget) {
  constexpr std::int64_t kProbePivots = 30;
  master_.set_bounds(unit_columns_[arc], range.lower, range.upper);
  Control control = budget.remaining();
  control.limits.iterations = kProbePivots;
  const RestrictedResult result = master_.solve_restricted(control);
  budget.absorb(result);
  master_.set_bounds(unit_columns_[arc], ranges_[arc].lower, ranges_[arc].upper);
  master_.set_basis(start);
  return result.estimate;
}

}  // namespace weir::multicommodity_flow
