#include "models/carbon_network/envelope/envelope.hpp"

#include <utility>

#include "core/scoped_timer.hpp"
#include "engine/piecewise/range_search.hpp"
#include "models/carbon_network/envelope/cut_relaxation.hpp"
#include "models/carbon_network/envelope/neighbourhoods.hpp"

namespace weir::carbon_network {
namespace {

constexpr std::int64_t kNodesBeforeNeighbourhoods = 100;
constexpr std::int64_t kPlungeLength = 50;
constexpr ProbingEffort kFlowProbing{.splits = 3};
constexpr ProbingEffort kLpProbing{.splits = 2, .reliable = 1};
/// The flows have this much work to themselves, about a second. That proves all that one trunk can carry.
constexpr double kHeadStart = 150e6;
/// The LPs lead during their root, and afterwards if they leave less than this share of the flows' gap.
constexpr double kLpGapShare = 0.1;
/// The search that leads gets so many times as long as the other.
constexpr double kFavour = 6;
constexpr double kLpWorkPerFlowWork = 4;  // in the same time

/// Searches each subtree depth first for a while, since a jump costs as much as several nodes, and then goes on with
/// the least bound.
class LongPlunges final : public NodeSelector {
 public:
  bool plunges(const NodeRank& /*nearest*/, const SelectionState& state) override {
    return state.plunge_length < kPlungeLength;
  }
  double priority(const NodeRank& node) override { return node.bound; }
};

/// Two searches of the whole problem that share their designs. A node of the one by flows takes a thousandth of the
/// time of one by LPs, whose cuts may leave hardly any nodes. Which wins is hard to foresee, so they take turns to the
/// end. The search by LPs is silent and has no limits of its own: it hands its bound to the other.
class Race {
 public:
  Race(const Network& network, const Options& options, Budget& budget)
      : options_(options),
        budget_(budget),
        envelopes_(network),
        best_(network),
        neighbourhoods_(envelopes_, best_, static_cast<std::uint64_t>(options.integer("seed")), budget),
        search_(options, budget),
        flows_(envelopes_, best_, budget),
        flow_tree_(flows_, search_, kFlowProbing) {
    if (!options.is_set("search.order")) search_.set_selector(std::make_shared<LongPlunges>());
    search_.push({});
    flow_tree_.set_interlude([this] {
      if (search_.node_count() >= kNodesBeforeNeighbourhoods) improve(flows_);
      return true;
    });
  }

  Result run(const Model& model) {
    const std::string_view bound = options_.text("envelope_bound");
    run_flows_until(bound == "auto" ? kHeadStart : bound == "flow" ? kInfinity : 0);
    Outcome outcome;
    if (is_open()) run_both(bound == "auto", outcome.statistics);
    search_.report(outcome);
    return result_of(model, envelopes_.network(), std::move(outcome), best_.flows());
  }

 private:
  /// The work so far, with that of the LPs converted.
  double elapsed() const {
    return static_cast<double>(budget_.work() - lp_work_) + static_cast<double>(lp_work_) / kLpWorkPerFlowWork;
  }

  bool is_open() {
    const double bound = search_.bound();
    return flows_go_on_ && bound <= search_.gap_cutoff() && bound < kInfinity && !search_.spent();
  }

  template <class Relaxation>
  void improve(const Relaxation& guide) {
    while (neighbourhoods_.is_due(elapsed()) && !search_.spent()) {
      neighbourhoods_.search(flow_tree_.root_ranges(), guide.flows());
      search_.improve(best_.cost());
    }
  }

  void run_flows_until(double end) {
    const ScopedTimer timer(budget_, "search by flows");
    while (flows_go_on_ && elapsed() < end) {
      search_.count_memory(envelopes_.bytes() - std::exchange(counted_bytes_, envelopes_.bytes()));
      flows_go_on_ = flow_tree_.step();
    }
  }

  void run_both(bool flows_take_turns, Statistics& statistics) {
    const ScopedTimer timer(budget_, "search by LPs");
    const double flow_bound = search_.bound();
    std::int64_t turn_start = budget_.work();
    Search<RangeNode> search(options_);
    CutRelaxation relaxation(envelopes_, best_, options_, budget_);
    RangeSearch tree(relaxation, search, kLpProbing);
    const auto end_turn = [&] {
      const std::int64_t turn = budget_.work() - turn_start;
      lp_work_ += turn;
      if (best_.cost() < kInfinity) search_.improve(best_.cost());
      search_.raise_overall_bound(search.bound());
      const bool leads =
          search.node_count() == 1 || best_.cost() - search.bound() < kLpGapShare * (best_.cost() - flow_bound);
      if (flows_take_turns && is_open()) {
        improve(relaxation);
        run_flows_until(elapsed() + static_cast<double>(turn) / kLpWorkPerFlowWork * (leads ? 1 / kFavour : kFavour));
      }
      if (best_.cost() < kInfinity) search.improve(best_.cost());
      turn_start = budget_.work();
      return is_open();
    };
    tree.set_interlude(end_turn);
    search.push({});
    while (end_turn() && tree.step()) {
      if (search.node_count() >= budget_.control().limits.nodes) budget_.stop(StopReason::kNodes);
    }
    if (end_turn()) run_flows_until(kInfinity);  // the LPs have met numerical trouble
    statistics.set("lp_nodes", search.node_count());
    statistics.set("cuts", relaxation.cuts_found());
    statistics.set("iterations", budget_.iterations());
  }

  const Options& options_;
  Budget& budget_;
  Envelopes envelopes_;
  BestDesign best_;
  Neighbourhoods neighbourhoods_;
  DividedSearch<RangeNode> search_;
  FlowRelaxation flows_;
  RangeSearch flow_tree_;
  bool flows_go_on_ = true;
  std::int64_t lp_work_ = 0;
  std::int64_t counted_bytes_ = 0;
};

Result solve_relaxation(const Model& model, const Network& network, Budget& budget) {
  Envelopes envelopes(network);
  ConvexCirculation circulation(network.graph, network.tolerance);
  for (const Arc arc : network.graph.arcs())
    circulation.set_cost(arc, envelopes.of(arc, network.cost(arc).all(), budget));
  const double bound = circulation.solve(kInfinity, budget);
  if (bound == kInfinity) return {{.status = Status::kInfeasible}};
  if (budget.stop_reason() != StopReason::kNone) return {{.bound = bound}};
  return result_of(model, network, {.status = Status::kOptimal, .objective = bound, .bound = bound},
                   circulation.flows());
}

}  // namespace

Result solve_by_envelopes(const Model& model, const Network& network, const Options& options, Budget& budget) {
  if (options.is_on("relax")) return solve_relaxation(model, network, budget);
  return Race(network, options, budget).run(model);
}

}  // namespace weir::carbon_network
