// Handing a finished root from one worker to another.

#include "engine/mip/parallel/snapshot.hpp"
#include "engine/mip/tree/worker.hpp"

namespace weir {

RootLegacy Worker::root_legacy() {
  RootLegacy root{.basis = state_.lp().basis(), .gains = state_.pseudocosts().gains(), .first_bound = run_.first_bound};
  root.bounds.lower.assign(state_.global_lower().begin(), state_.global_lower().end());
  root.bounds.upper.assign(state_.global_upper().begin(), state_.global_upper().end());
  for (const std::shared_ptr<Cut>& cut : state_.relaxation().cuts()) root.cuts.push_back(*cut);
  return root;
}

/// If the root turns out to hold no wanted point, each node will find that for itself.
void Worker::take_over_root(const RootLegacy& root) {
  forgo_restarts();
  is_past_root_ = true;
  state_.pseudocosts().set_gains(root.gains);
  run_.first_bound = root.first_bound;
  std::vector<Floor> floors;
  for (std::int32_t column = 0; column < count_of(root.bounds.lower); ++column) {
    if (root.bounds.lower[column] > state_.lower()[column]) floors.push_back({plus(column), root.bounds.lower[column]});
    if (root.bounds.upper[column] < state_.upper()[column])
      floors.push_back({minus(column), -root.bounds.upper[column]});
  }
  state_.enter(0);
  if (!cursor_.move_to(nullptr) || !cursor_.tighten(floors)) return;

  Basis basis = root.basis;
  basis.rows.resize(state_.row_count(), BasisStatus::kBasic);  // a cut that has become redundant is left out
  state_.relaxation().lp().set_basis(basis);
  if (state_.solve_lp() != LpVerdict::kOptimal) return;
  state_.adopt_lp_point();
  if (cursor_.tighten_by_reduced_costs()) separation_.leave_root();
}

}  // namespace weir
