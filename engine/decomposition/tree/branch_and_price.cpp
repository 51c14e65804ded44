#include <cmath>

#include <weir/branch_and_price.hpp>
#include <weir/error.hpp>

#include "algorithms/graph/require.hpp"
#include "core/text/format.hpp"
#include "engine/decomposition/tree/tree.hpp"
#include "engine/problem/rules.hpp"

namespace weir {

struct BranchAndPrice::Parts : bcp::ModelInput {
  Subproblem add(Source source) {
    if (source.count.least < 0 || source.count.least > source.count.most) {
      throw InputError("count",
                       fmt::format("[{}, {}] is not a range from 0 on", source.count.least, source.count.most));
    }
    if (!sources.empty() && !source.pricing != !sources[Subproblem{0}].pricing) {
      throw InputError("the subproblems must all be paths, or all be sets");
    }
    return sources.push_back(std::move(source));
  }

  /// Checks the two arguments of an entry.
  const Digraph& graph_for(Row row, Subproblem paths) const {
    if (!rows.indices().contains(row)) throw InputError(fmt::format("there is no row {}", to_int(row)));
    if (!sources.indices().contains(paths) || sources[paths].pricing) {
      throw InputError(fmt::format("there is no subproblem {} of paths", to_int(paths)));
    }
    return sources[paths].problem.graph;
  }
};

BranchAndPrice::BranchAndPrice(const Options& options) : parts_(std::make_unique<Parts>()) {
  parts_->options = options;
}
BranchAndPrice::BranchAndPrice(BranchAndPrice&& other) noexcept = default;
BranchAndPrice& BranchAndPrice::operator=(BranchAndPrice&& other) noexcept = default;
BranchAndPrice::~BranchAndPrice() = default;

Row BranchAndPrice::add_row(double lower, double upper) {
  const Row row{parts_->rows.size()};
  require_valid_bounds(row, lower, upper);
  return parts_->rows.push_back({lower, upper});
}

Subproblem BranchAndPrice::add_paths(ResourcePathProblem problem, Array<Arc, double> costs, ColumnCount count) {
  validate(problem, costs);
  return parts_->add({count, std::move(problem), std::move(costs)});
}

void BranchAndPrice::add_visit(Row row, Subproblem paths, Node node) {
  require_node(parts_->graph_for(row, paths), node);
  parts_->visits.push_back({row, paths, node});
}

void BranchAndPrice::add_arc(Row row, Subproblem paths, Arc arc, double coefficient) {
  if (!parts_->graph_for(row, paths).arcs().contains(arc))
    throw InputError(fmt::format("there is no arc {}", to_int(arc)));
  if (!std::isfinite(coefficient)) throw InputError("a coefficient must be finite");
  parts_->rows[row].terms.push_back({paths, arc, coefficient});
}

Subproblem BranchAndPrice::add_sets(SetPricing pricing, ColumnCount count) {
  if (!pricing) throw InputError("a subproblem of sets needs a pricing function");
  return parts_->add({.count = count, .pricing = std::move(pricing)});
}

void BranchAndPrice::set_objective_step(double step) {
  if (!(step >= 0 && step < kInfinity)) throw InputError("step", "must be finite and not negative");
  parts_->objective_step = step;
}

BranchAndPriceResult BranchAndPrice::solve(const Control& control) const { return bcp::search_tree(*parts_, control); }

}  // namespace weir
