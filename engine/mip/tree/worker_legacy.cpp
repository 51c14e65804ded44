// The worker beside others: handing on a finished root, and what is learned after it.

#include <algorithm>
#include <utility>

#include "engine/mip/parallel/snapshot.hpp"
#include "engine/mip/tree/worker.hpp"

namespace weir {

RootLegacy Worker::root_legacy() {
  return {.bounds = state_.root_bounds(),
          .cuts = state_.relaxation().copy_of_cuts(true),
          .basis = state_.lp().basis(),
          .means = state_.pseudocosts().means(),
          .first_bound = run_.first_bound,
          .work = root_work_,
          .nodes = nodes_};
}

/// If the root turns out to hold no wanted point, each node will find that for itself.
void Worker::take_over_root(const RootLegacy& root) {
  is_past_root_ = true;
  root_work_ = inherited_work_ = root.work;
  reliability_.credit(root.work);
  nodes_ = root.nodes;
  state_.pseudocosts().set_means(root.means);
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

void Worker::keep_lessons() {
  if (!known_floors_.empty()) return;
  state_.pseudocosts().keep_notes();
  known_floors_.resize(2 * state_.problem().column_count());
  for (const Signed variable : known_floors_.indices()) known_floors_[variable] = state_.domain().root_floor(variable);
}

/// Bounds of continuous columns may creep on for ever, and mostly follow from those of the whole ones.
Lessons Worker::take_lessons() {
  Lessons lessons{.samples = state_.pseudocosts().take_notes()};
  const std::int64_t version = state_.propagator().root_version();
  if (std::exchange(known_root_version_, version) == version) return lessons;
  for (const Signed variable : known_floors_.indices()) {
    const double floor = state_.domain().root_floor(variable);
    if (floor <= known_floors_[variable] || !state_.domain().is_whole(variable)) continue;
    known_floors_[variable] = floor;
    lessons.root_floors.push_back({variable, floor});
  }
  return lessons;
}

void Worker::learn(const Lessons& lessons) {
  for (const Pseudocosts::Sample& sample : lessons.samples) state_.pseudocosts().add(sample);
  for (const Floor& floor : lessons.root_floors) {
    known_floors_[floor.variable] = std::max(known_floors_[floor.variable], floor.value);
    state_.propagator().raise_at_root(floor);
  }
}

}  // namespace weir
