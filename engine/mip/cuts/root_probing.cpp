#include "engine/mip/cuts/root_probing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/scoped_timer.hpp"
#include "engine/mip/domain/reduced_cost_fixing.hpp"

namespace weir {
namespace {

constexpr double kGapShrink = 0.5;     // a column is probed again once the gap is down to this share
constexpr double kMinCutDepth = 1e-3;  // of a variable bound, relative to the change of the bound
constexpr std::int64_t kWorkPerImplication = 8;

}  // namespace

bool RootProbing::run() {
  const ScopedTimer timer(context_.budget(), "probing");
  const CutParameters& parameters = context_.settings().cuts;
  probed_at_.resize(context_.problem().column_count(), kInfinity);
  const double gap = std::min(context_.cutoff() - context_.objective(), std::numeric_limits<double>::max() / 4);
  std::vector<Col> binaries;
  for (const Col column : context_.fractional()) {
    if (is_binary(context_.problem(), column) && gap < kGapShrink * probed_at_[column]) binaries.push_back(column);
  }
  std::ranges::stable_sort(binaries, {}, [&](Col column) { return std::abs(context_.values()[to_int(column)] - 0.5); });

  const std::int64_t first = tightenings_;
  const std::int64_t deadline =
      context_.work() + static_cast<std::int64_t>(parameters.probing_share * static_cast<double>(context_.work()));
  for (const Col binary : binaries) {
    if (context_.work() > deadline + parameters.probing_work_per_success * (tightenings_ - first)) break;
    if (context_.spent() || context_.propagation().is_infeasible()) break;
    probed_at_[binary] = gap;
    probe(binary);
  }
  if (tightenings_ > first) context_.statistics().add("probed_bounds", tightenings_ - first);
  return tightenings_ > first;
}

/// If one value is impossible, the column is fixed at the other. Otherwise the weaker of the two bounds that they imply
/// holds globally.
void RootProbing::probe(Col binary) {
  const Domain& domain = context_.domain();
  at_one_.clear();
  for (const bool value : {true, false}) {
    const Literal cause = literal(binary, value);
    const bool is_possible = assume(cause);
    if (!is_possible) {
      tighten(bound_of(negated(cause)));
    } else if (value) {
      for (std::int32_t position = 1; position < domain.trail_size(); ++position)
        at_one_.push_back({domain.change(position).variable, domain.change(position).bound});
    } else {
      for (const auto& [variable, bound] : at_one_) tighten({variable, std::min(bound, domain.lower(variable))});
    }
    if (is_possible) keep_implications(cause);
    context_.propagation().backtrack(0);
    if (!is_possible) return;
  }
}

bool RootProbing::assume(Literal cause) {
  if (!context_.decide(bound_of(cause)) || !context_.propagate()) return false;
  const bool has_exact_duals = context_.settings().reduced_cost_fixing && context_.relaxation().objective_error() == 0;
  return !has_exact_duals || !reduced_costs_exceed(context_.lp(), context_.domain(), context_.cutoff());
}

/// An edge of the conflict graph counts if the other literal is in the LP's support, and a variable bound if the LP
/// violates it.
void RootProbing::keep_implications(Literal cause) {
  const Domain& domain = context_.domain();
  const auto value_in_lp = [&](Signed variable) {
    return sign_of(variable) * context_.values()[column_index(variable)];
  };
  const BoundLiteral own = bound_of(cause);
  const double cause_in_lp = 1 - (own.value - value_in_lp(own.variable));
  std::int32_t room = context_.settings().presolve.parameters.implications_per_literal;
  context_.charge(kWorkPerImplication * domain.trail_size());
  for (std::int32_t position = domain.trail_size() - 1; position > 0 && room > 0; --position) {
    const Signed variable = domain.change(position).variable;
    const double bound = domain.change(position).bound;
    if (bound < domain.lower(variable) || value_in_lp(variable) > bound - kAtBound) continue;
    const Col column{column_index(variable)};
    if (is_binary(context_.problem(), column)) {
      room -= context_.propagation().add_conflict_edge(cause, negated(literal_of(variable))) ? 1 : 0;
      continue;
    }
    const double least = domain.global_lower(variable);
    // The variable bound is  variable >= least + (bound - least) * cause.
    if (!(value_in_lp(variable) < least + (cause_in_lp - kMinCutDepth) * (bound - least))) continue;
    const ImpliedBound implied{column, sign_of(variable) < 0, sign_of(variable) * bound};
    context_.knowledge().implications.push(cause, implied);
    point_.add_implication(cause, implied);
    --room;
  }
}

void RootProbing::tighten(const BoundLiteral& bound) {
  const Domain& domain = context_.domain();
  if (!domain.is_integral(bound.variable) || bound.value <= domain.global_lower(bound.variable)) return;
  context_.propagation().tighten_globally(bound);
  ++tightenings_;
}

}  // namespace weir
