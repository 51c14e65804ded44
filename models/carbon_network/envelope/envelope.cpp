#include "models/carbon_network/envelope/envelope.hpp"

#include <utility>

#include "core/scoped_timer.hpp"
#include "engine/piecewise/range_search.hpp"
#include "models/carbon_network/envelope/cut_relaxation.hpp"
#include "models/carbon_network/envelope/neighbourhoods.hpp"
#include "models/frame/methods.hpp"

namespace weir::carbon_network {
namespace {

constexpr std::int64_t kNodesBeforeNeighbourhoods = 100;

class EnvelopeSearch {
 public:
  EnvelopeSearch(const Network& network, const Options& options, Budget& budget)
      : options_(options),
        budget_(budget),
        envelopes_(network),
        best_(network),
        search_(options, budget),
        neighbourhoods_(envelopes_, best_, static_cast<std::uint64_t>(options.integer("seed")), budget),
        ranges_(network.whole_ranges()) {}

  Result run(const Model& model) {
    Outcome outcome;
    const std::string_view bounds = options_.text("envelope.bound");
    search_.push({});
    if (bounds != "lp") {
      const ScopedTimer timer(budget_, "search by flows");
      FlowRelaxation relaxation(envelopes_, best_, budget_);
      explore(relaxation, {static_cast<int>(4), static_cast<int>(0)},
              bounds == "flow" ? kUnlimited : static_cast<std::int64_t>(1000 * 1e6));
    }
    const std::int64_t flow_nodes = search_.node_count();
    if (search_.open_count() > 0 && budget_.stop_reason() == StopReason::kNone) {
      const ScopedTimer timer(budget_, "search by LPs");
      search_.restart();
      search_.push({});
      CutRelaxation relaxation(envelopes_, best_, inner_options(options_), budget_);
      for (std::int32_t arc = 0; arc < count_of(ranges_); ++arc) relaxation.restrict({arc, ranges_[arc]});
      explore(relaxation, {static_cast<int>(4), static_cast<int>(1)}, kUnlimited);
      outcome.statistics.set("cuts", relaxation.cuts_found());
      outcome.statistics.set("lps", relaxation.lp().lps);
    }
    outcome.statistics.set("lp_nodes", search_.node_count() - flow_nodes);
    outcome.statistics.set("iterations", budget_.iterations());
    if (best_.cost() < kInfinity) search_.improve(best_.cost());
    search_.report(outcome);
    return result_of(model, envelopes_.network(), std::move(outcome), best_.flows());
  }

 private:
  template <class Relaxation>
  void explore(Relaxation& relaxation, ProbingEffort effort, std::int64_t most_work) {
    RangeSearch tree(relaxation, search_, effort);
    tree.set_heuristic([&] {
      while (search_.node_count() >= kNodesBeforeNeighbourhoods && neighbourhoods_.is_due() && !search_.spent()) {
        neighbourhoods_.search(tree.root_ranges(), relaxation.flows());
        search_.improve(best_.cost());
      }
    });
    while ((budget_.work() < most_work || search_.node_count() < 2 * kNodesBeforeNeighbourhoods) && tree.step()) {
      search_.count_memory(envelopes_.bytes() - std::exchange(counted_bytes_, envelopes_.bytes()));
    }
    ranges_ = tree.root_ranges();
  }

  const Options& options_;
  Budget& budget_;
  Envelopes envelopes_;
  BestDesign best_;
  Search<RangeNode> search_;
  Neighbourhoods neighbourhoods_;
  std::vector<PieceRange> ranges_;  ///< what the roots so far have left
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
  return EnvelopeSearch(network, options, budget).run(model);
}

}  // namespace weir::carbon_network
