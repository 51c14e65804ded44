// Network design by branch-cut-and-price, in turns with the annealing that finds its designs.

#include <algorithm>
#include <cmath>
#include <memory>

#include "core/nested_solve.hpp"
#include "engine/search/divided_search.hpp"
#include "models/multicommodity_flow/design/annealing.hpp"
#include "models/multicommodity_flow/design/design_branching.hpp"
#include "models/multicommodity_flow/design/slope_scaling.hpp"
#include "models/multicommodity_flow/methods.hpp"

namespace weir::multicommodity_flow {
namespace {

constexpr double kAnnealingTurn = 2e6;  // work

/// What a node adds to the restrictions of the whole tree.
struct DesignNode {
  /// The branching that made it, for the pseudocosts.
  struct Origin {
    Arc arc{};
    bool is_up = false;
    double distance = 0;
    double objective = 0;
  };

  std::vector<std::pair<Arc, UnitRange>> ranges{};
  std::vector<BannedArc> bans{};
  MasterBasis basis{};
  std::optional<Origin> origin{};

  std::int64_t bytes() const { return 12 * std::ssize(ranges) + 8 * std::ssize(bans) + basis.bytes(); }
};

/// The heuristics find the designs, so once there is one the tree only has to raise the bound.
class BoundFirst final : public NodeSelector {
 public:
  bool plunges(const NodeRank& /*nearest*/, const SelectionState& state) override {
    return state.incumbent == kInfinity;
  }
  double priority(const NodeRank& node) override { return node.bound; }
};

/// For flows that are only rounded to designs.
Options rough_flow_options(const Options& options) {
  return Options().set("gap", 1e-3).set("threads", options.integer("threads"));
}

Design rounded_design(const Array<Arc, double>& units) {
  constexpr double kRoundedUp = 0.3;
  Design design;
  for (const double value : units) design.push_back(static_cast<std::int32_t>(std::ceil(value - kRoundedUp)));
  return design;
}

class DesignSearch {
 public:
  DesignSearch(const Model& model, const Options& options, Budget& budget)
      : problem_(model),
        options_(options),
        effort_(options),
        budget_(budget),
        search_(options, budget),
        branching_(model.arcs.size(), effort_.reliability) {
    if (!options.is_set("search.order")) search_.set_selector(std::make_shared<BoundFirst>());
    for (const Arc arc : model.arcs.indices())
      root_ranges_.push_back({problem_.min_units(arc), problem_.max_units[arc]});
  }

  /// `flow` solves the relaxation without strong inequalities.
  Result run(const Result& flow) {
    search_.raise_overall_bound(flow.bound.value_or(0));
    search_.push({});
    search_.set_activity("rounding");
    if (std::optional<Result> plan = plan_of(problem_.model, flow.paths)) submit(std::move(*plan));
    if (flow.has_solution() && is_open()) prepare(flow);
    while (std::optional<Search<DesignNode>::Node> node = search_.next()) {
      if (node->depth > 0) search_.count_memory(-node->data.bytes());
      process(*node);
    }
    // Only single paths can make it infeasible where the flow was not.
    if (search_.bound() == kInfinity && !has_single_paths(problem_.model)) search_.abandon(0, StopReason::kNumerics);
    search_.report(best_);
    best_.statistics.set("cuts", cuts_);
    best_.statistics.set("iterations", budget_.iterations());
    if (annealing_) best_.statistics.set("moves", annealing_->moves());
    if (annealing_) best_.statistics.set("routed_designs", annealing_->routings());
    return std::move(best_);
  }

 private:
  using Node = Search<DesignNode>::Node;

  bool is_open() { return !search_.spent() && search_.bound() <= search_.gap_cutoff(); }

  bool submit(Result plan) {
    if (!search_.improve(*plan.objective)) return false;
    best_ = std::move(plan);
    return true;
  }

  /// The Lagrangian bound, in turns with the annealing that it guides. In a large problem it would be long before it
  /// suggests a design, so slope scaling gives the first.
  void prepare(const Result& flow) {
    const PlanSink sink = [this](Result plan) { return submit(std::move(plan)); };
    Design first;
    if (std::int64_t{problem_.model.arcs.size()} * problem_.model.commodities.size() >= effort_.large_size) {
      search_.set_activity("slope scaling");
      first = scale_slopes(problem_, flow, rough_flow_options(options_), sink, budget_);
    }
    const auto follow = [&](const LagrangianBound& lagrangian) {
      search_.raise_overall_bound(lagrangian.bound);
      if (!is_open() || effort_.annealing_share == 0) return is_open();
      Array<Arc, double> guide = lagrangian.units;
      if (guide.empty()) {
        for (const std::int32_t units : units_for(problem_.model, loads_of(problem_.model, flow.paths)))
          guide.push_back(units);
      }
      if (!annealing_) {
        annealing_.emplace(problem_, flow, first.empty() ? rounded_design(guide) : first, effort_,
                           options_.integer("seed"), budget_, sink);
      }
      annealing_->set_guide(guide);
      anneal();
      return is_open();
    };
    search_.set_activity("relaxation");
    if (is_open()) lagrangian_ = lagrangian_bound(problem_, effort_.volume_work, follow, budget_);
    follow(lagrangian_);
  }

  /// The work that the annealing gets for a unit of the tree's. It falls with the gap, and while it finds nothing.
  double annealing_share() const {
    constexpr double kWideGap = 0.03;
    constexpr double kPatience = 2;  // cycles
    const double gap = 1 - search_.bound() / search_.incumbent();
    return effort_.annealing_share * std::min(1.0, gap / kWideGap) * kPatience /
           std::max<double>(kPatience, annealing_->idle_cycles());
  }

  void anneal() {
    if (!annealing_ || !is_open()) return;
    annealing_credit_ += annealing_share() * static_cast<double>(budget_.work() - last_turn_);
    search_.set_activity("annealing");
    while (annealing_credit_ >= kAnnealingTurn && is_open()) {
      const std::int64_t before = budget_.work();
      annealing_->run(static_cast<std::int64_t>(kAnnealingTurn));
      annealing_credit_ -= static_cast<double>(budget_.work() - before);
    }
    search_.set_activity("relaxation");
    last_turn_ = budget_.work();
  }

  /// A long solve is interrupted for the annealing.
  ColumnGenerationResult solve_master() {
    for (std::int64_t slice = 100'000'000;; slice += slice / 2) {
      Control control = counted_control(budget_);
      control.limits.work = std::min(control.limits.work, slice);
      ColumnGenerationResult solved = master_->solve(search_.gap_cutoff(), control);
      absorb_counted(budget_, solved);
      if (solved.bound) search_.raise_bound(*solved.bound);
      if (solved.stop_reason != StopReason::kWork || budget_.spent()) return solved;
      anneal();
      if (!is_open()) return solved;
    }
  }

  /// Sets `ranges_` and the master. Returns false if a range is empty.
  bool enter(const DesignNode& node) {
    constexpr std::int32_t kIdleSolves = 20;
    ranges_ = root_ranges_;
    for (const auto& [arc, range] : node.ranges) {
      ranges_[arc] = {std::max(ranges_[arc].lower, range.lower), std::min(ranges_[arc].upper, range.upper)};
      if (ranges_[arc].lower > ranges_[arc].upper) return false;
    }
    if (!master_) master_.emplace(problem_, lagrangian_, options_).add_paths(best_.paths);
    master_->set_basis(node.basis);
    master_->remove_idle_rows(kIdleSolves);
    master_->restrict_to(ranges_, node.bans);
    return true;
  }

  void process(Node& node) {
    constexpr double kMinCutProgress = 0.01;  // of the gap
    anneal();
    double bound = std::max(node.bound, search_.bound());
    if (search_.prunes(bound)) return;
    if (search_.spent()) return search_.abandon(bound, budget_.stop_reason());
    if (!enter(node.data)) return;
    double last_objective = -kInfinity;
    for (std::int32_t rounds_left = node.depth == 0 ? effort_.cut_rounds : 0;; --rounds_left) {
      const ColumnGenerationResult solved = solve_master();
      bound = std::max(bound, solved.bound.value_or(bound));
      if (const auto origin = std::exchange(node.data.origin, std::nullopt); origin && solved.bound) {
        branching_.record(origin->arc, origin->is_up, origin->distance, *solved.bound - origin->objective);
      }
      if (solved.status == Status::kInfeasible || search_.prunes(bound)) return;
      if (solved.status != Status::kOptimal) {
        return search_.abandon(bound, budget_.spent() ? budget_.stop_reason() : StopReason::kNumerics);
      }
      const FractionalDesign point = master_->point_of(solved.values);
      round_up(point);
      if (search_.prunes(bound)) return;
      const double progress = *solved.objective - std::exchange(last_objective, *solved.objective);
      const bool is_paying = progress > kMinCutProgress * std::min(search_.incumbent() - bound, bound);
      if (rounds_left > 0 && is_paying && add_cuts(point)) continue;
      if (node.depth == 0 && annealing_) annealing_->set_guide(point.units);
      if (solved.bound) tighten_ranges(*solved.bound, node);
      return branch(node.data, point, *solved.objective, bound);
    }
  }

  bool add_cuts(const FractionalDesign& point) {
    constexpr std::int32_t kIdleRounds = 2;
    const std::vector<DesignCut> cuts = separate_cuts(problem_, point, budget_);
    master_->remove_idle_rows(kIdleRounds);
    for (const DesignCut& cut : cuts) master_->add_cut(cut);
    cuts_ += std::ssize(cuts);
    return !cuts.empty();
  }

  /// The flow as a plan, without the paths that are only rounding errors.
  void round_up(const FractionalDesign& point) {
    constexpr double kNoShare = 1e-9;
    constexpr double kNoUnit = 2e-6;
    std::vector<Path> paths;
    for (const Path& path : point.paths) {
      const auto is_unbuilt = [&](Arc arc) { return point.units[arc] < kNoShare; };
      if (path.amount < (std::ranges::any_of(path.arcs, is_unbuilt) ? kNoUnit : kNoShare)) continue;
      paths.push_back({path.commodity, path.amount * problem_.model.commodities[path.commodity].demand, path.arcs});
    }
    budget_.charge(50 * std::ssize(paths) + 10 * std::int64_t{point.units.size()});
    if (std::optional<Result> plan = plan_of(problem_.model, std::move(paths))) submit(std::move(*plan));
  }

  /// Reduced-cost fixing. It keeps whatever improves on the incumbent at all.
  void tighten_ranges(double bound, Node& node) {
    const double room = search_.incumbent() - bound;
    const Array<Arc, double>& reduced = master_->reduced_costs();
    for (const Arc arc : reduced.indices()) {
      const auto [lower, upper] = ranges_[arc];
      const double steps = std::floor(room / std::abs(reduced[arc]) + 1e-6);
      if (!(steps >= 0 && steps < upper - lower)) continue;
      const auto width = static_cast<std::int32_t>(steps);
      const UnitRange range = reduced[arc] > 0 ? UnitRange{lower, lower + width} : UnitRange{upper - width, upper};
      if (node.depth == 0) {
        root_ranges_[arc] = range;
      } else {
        node.data.ranges.emplace_back(arc, range);
      }
    }
  }

  void push(DesignNode child, double bound) {
    if (search_.prunes(bound)) return;
    search_.count_memory(child.bytes());
    search_.push(std::move(child), bound);
  }

  /// On units first, then on paths, and last on units that are nearly integers but did not round to a plan as good.
  void branch(DesignNode& node, const FractionalDesign& point, double objective, double bound) {
    constexpr double kIntegrality = 1e-6;
    node.basis = master_->basis();
    const auto choose = [&](double tolerance) {
      return branching_.choose(*master_, ranges_, point.units, tolerance, objective, search_.incumbent(), budget_);
    };
    std::optional<Arc> arc = choose(kIntegrality);
    if (const auto bans = arc ? std::nullopt : divergence_branching(problem_, point.paths)) {
      for (const std::vector<BannedArc>& side : *bans) {
        DesignNode child = node;
        child.bans.insert(child.bans.end(), side.begin(), side.end());
        push(std::move(child), bound);
      }
      return;
    }
    if (!arc) arc = choose(0);
    if (!arc) return search_.abandon(bound, StopReason::kNumerics);
    const auto below = static_cast<std::int32_t>(point.units[*arc]);
    const double fraction = point.units[*arc] - below;
    for (const bool is_up : {true, false}) {
      DesignNode child = node;
      child.ranges.emplace_back(*arc, is_up ? UnitRange{below + 1, ranges_[*arc].upper} : UnitRange{0, below});
      if (const double distance = is_up ? 1 - fraction : fraction; distance > kIntegrality) {
        child.origin = {*arc, is_up, distance, objective};
      }
      push(std::move(child), bound);
    }
  }

  const DesignProblem problem_;
  const Options& options_;
  const DesignEffort effort_;
  Budget& budget_;
  DividedSearch<DesignNode> search_;
  UnitBranching branching_;
  LagrangianBound lagrangian_;
  std::optional<Annealing> annealing_;
  std::optional<DesignMaster> master_;
  Array<Arc, UnitRange> root_ranges_;
  Array<Arc, UnitRange> ranges_;  ///< of the current node
  Result best_;
  double annealing_credit_ = 0;  ///< the work that is due to it
  std::int64_t last_turn_ = 0;
  std::int64_t cuts_ = 0;
};

}  // namespace

Result solve_design(const Model& model, const Options& options, Budget& budget) {
  Result flow = solve_nested_flows(relaxed(model), rough_flow_options(options), budget);
  if (flow.status == Status::kInfeasible) return flow;
  return DesignSearch(model, options, budget).run(flow);
}

}  // namespace weir::multicommodity_flow
