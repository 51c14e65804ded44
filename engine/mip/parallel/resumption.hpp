#pragma once

#include "engine/mip/parallel/snapshot.hpp"
#include "engine/mip/tree/worker.hpp"

namespace weir {

Premises premises_of(const MipRun& run);

/// Takes the snapshot's solutions and bound, which may close the search. Returns its tree if that is of use to this
/// run, whose working problem is then the tree's. Otherwise the run is left without one.
const Snapshot::Tree* resume(const Snapshot& snapshot, MipRun& run);

/// Puts the tree's open nodes in the place of the root.
void reopen(const Snapshot::Tree& tree, MipRun& run, Worker& worker);

}  // namespace weir
