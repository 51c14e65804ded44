// The choice of a method, and the methods that are MIPs.
#include <utility>

#include <weir/error.hpp>

#include "models/carbon_network/envelope/envelope.hpp"
#include "models/carbon_network/envelope/flow_relaxation.hpp"
#include "models/carbon_network/formulation.hpp"
#include "models/carbon_network/kind.hpp"
#include "models/carbon_network/network/units.hpp"
#include "models/common/methods.hpp"

namespace weir::carbon_network {
namespace {

constexpr double kMipTolerance = 1e-6;

std::string_view method_for(const Model& model, const Options& options) {
  if (!model.periods.empty()) return chosen_method(options, "carbon-network with periods", {"mc"});
  return chosen_method(options, kName, {"envelope", "mc", "log", "mc-p", "log-p", "constant-slope"});
}

Form form_for_mip(const Options& options) {
  return options.is_on("as_published") ? Form::kAsPublished : Form::kBounded;
}

Encoding encoding_of(std::string_view method) {
  if (method == "constant-slope") return Encoding::kConstantSlope;
  return method.starts_with("log") ? Encoding::kLogarithmic : Encoding::kMultipleChoice;
}

Array<Arc, double> flows_of(const Network& network, const RegionResult& solved) {
  return Array<Arc, double>(std::vector(solved.values.begin(), solved.values.begin() + network.graph.arc_count()));
}

/// Optimises the flows within the pieces of a MIP solution, to remove its tolerance errors. It ignores limits.
double keep(const Network& network, const RegionResult& solved, BestDesign& best) {
  const Control unlimited;
  Budget budget(unlimited);
  Envelopes envelopes(network);
  const Array<Arc, double> flows = flows_of(network, solved);
  if (!FlowRelaxation(envelopes, best, budget).polish(flows, kMipTolerance)) best.offer(flows, kMipTolerance);
  return best.cost();
}

Result solve_by_mip(const Model& model, const Network& network, Encoding encoding, const Options& options,
                    Budget& budget) {
  RegionMip mip = formulation(model, network, encoding);
  RegionResult solved = weir::solve(std::move(mip), inner_options(options), main_control(budget));
  absorb_main(budget, solved);
  if (!solved.has_solution()) return {solved};
  if (options.is_on("relax")) return result_of(model, network, solved, flows_of(network, solved));
  BestDesign best(network);
  solved.objective = keep(network, solved, best);
  if (solved.objective == kInfinity) solved.objective.reset();
  conclude(solved, options);
  if (solved.status != Status::kOptimal) budget.stop(StopReason::kNumerics);
  return result_of(model, network, solved, best.flows());
}

/// The first regions are the piece of the flow 0, which is also pooled, and all pieces on either side of it.
Result solve_progressively(const Model& model, const Network& network, Encoding encoding, const Options& options,
                           Budget& budget) {
  BestDesign best(network);
  Refinement refinement{
      .functions = std::span(network.costs).first(model.arcs.size()),
      .formulate = [&](std::span<const Regions> regions) { return formulation(model, network, encoding, regions); },
      .keep = [&](const RegionResult& upper, std::span<const Regions>) { return keep(network, upper, best); }};
  for (const PiecewiseLinear& function : refinement.functions) {
    Regions& regions = refinement.regions.emplace_back(Regions{function.all()});
    Regions& pool = refinement.pools.emplace_back();
    const std::optional<std::int32_t> closed = function.piece_at(0, function.all());
    if (!closed) continue;
    pool = {{*closed, *closed}};
    regions = {{0, *closed - 1}, pool[0], {*closed + 1, function.all().last}};
    std::erase_if(regions, [](PieceRange region) { return region.size() == 0; });
  }
  Outcome outcome = refine(std::move(refinement), options, budget);
  return result_of(model, network, std::move(outcome), best.flows());
}

Result solve_by(std::string_view method, const Model& model, const Options& options, Budget& budget) {
  if (!model.periods.empty()) return solve_multiperiod(model, options, budget);
  if (method == "envelope") return solve_by_envelopes(model, Network(model, Form::kMerged), options, budget);
  const Network network(model, form_for_mip(options));
  if (network.flow_bound > 0 && network.flow_bound < kMinMipFlow) {
    throw InputError("method",
                     "flows below 0.001 are lost in the tolerances of a MIP; use envelope, or a smaller unit");
  }
  if (method.ends_with("-p") && !options.is_on("relax"))
    return solve_progressively(model, network, encoding_of(method), options, budget);
  return solve_by_mip(model, network, encoding_of(method), options, budget);
}

}  // namespace

Result solve(const Model& model, const Options& options, const Control& control) {
  Budget budget(control);
  validate(model);
  return solve_scaled(solve_by, method_for(model, options), model, options, budget);
}

Problem formulate(const Model& model, const Options& options) {
  validate(model);
  const std::string_view method = method_for(model, options);
  if (!model.periods.empty()) return multiperiod_formulation(model);
  return formulation(model, Network(model, form_for_mip(options)), encoding_of(method)).problem;
}

}  // namespace weir::carbon_network
