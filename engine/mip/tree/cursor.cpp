#include "engine/mip/tree/cursor.hpp"

#include <algorithm>

namespace weir {

bool Cursor::move_to(const std::shared_ptr<Fork>& fork) {
  Propagator& propagator = state_.propagator();
  own_floors_.clear();
  if (!fork || propagator.wants_root() || state_.cutoff() < root_cutoff_) {
    path_.clear();
    if (!settle_root()) return false;
  }

  descent_.clear();
  const std::shared_ptr<Fork>* ancestor = &fork;
  const auto is_on_path = [this](const std::shared_ptr<Fork>& link) {
    return link->depth() < count_of(path_) && path_[link->depth()].fork == link;
  };
  for (; *ancestor && !is_on_path(*ancestor); ancestor = &(*ancestor)->parent()) descent_.push_back(ancestor);
  path_.resize(*ancestor ? (*ancestor)->depth() + 1 : 0);
  propagator.backtrack(path_.empty() ? 0 : path_.back().trail_size);

  for (auto link = descent_.rbegin(); link != descent_.rend(); ++link) {
    if (!apply((**link)->floors())) return false;
    path_.push_back({**link, state_.domain().trail_size()});
  }
  return true;
}

bool Cursor::settle_root() {
  Propagator& propagator = state_.propagator();
  if (state_.cutoff() < root_cutoff_ || state_.depth() == 0) {
    root_cutoff_ = state_.cutoff();
    root_costs_.apply(root_cutoff_, propagator);
    state_.charge(2 * state_.problem().column_count());
  }
  propagator.set_cutoff(root_cutoff_);
  return propagator.settle_root();
}

bool Cursor::apply(std::span<const Floor> floors) {
  return std::ranges::all_of(floors, [this](const Floor& floor) { return state_.choose(floor); }) && state_.propagate();
}

bool Cursor::tighten(std::span<const Floor> floors) {
  if (state_.depth() > 0) {
    own_floors_.insert(own_floors_.end(), floors.begin(), floors.end());
    return apply(floors);
  }
  for (const Floor& floor : floors) state_.propagator().raise_at_root(floor);
  return settle_root();
}

bool Cursor::tighten_by_reduced_costs() {
  found_.clear();
  if (state_.run().settings.reduced_cost_fixing) {
    if (state_.depth() == 0) {
      root_costs_.record(state_.lp());
    } else if (state_.cutoff() < kInfinity) {
      find_reduced_cost_bounds(state_.lp(), state_.domain(), state_.cutoff(), found_);
      state_.charge(state_.problem().column_count());
    }
  }
  return (found_.empty() && state_.depth() > 0) || tighten(found_);
}

std::span<const std::int32_t> Cursor::branched_columns() {
  branched_.clear();
  const auto note_first = [this](std::span<const Floor> floors) {
    if (!floors.empty()) branched_.push_back(column_index(floors.front().variable));
  };
  for (const Link& link : path_) note_first(link.fork->floors());
  note_first(own_floors_);
  return branched_;
}

std::shared_ptr<Fork> Cursor::fork() {
  auto fork = std::make_shared<Fork>(path_.empty() ? nullptr : path_.back().fork, own_floors_, state_.run().search);
  path_.push_back({fork, state_.domain().trail_size()});
  return fork;
}

}  // namespace weir
