#pragma once

#include <cstdint>
#include <optional>

#include "engine/mip/tree/worker.hpp"

namespace weir {

/// Whether a task may go to other threads. A user's callbacks and plug-ins run only on the thread that solves.
bool may_use_threads(const MipTask& task);

MipSettings with_later_seed(MipSettings settings, std::int32_t steps);

/// A run of its own on the lead's working problem, with another seed. It shares nothing that changes, so it may work
/// on any thread; only its making and its exchanges must fall between the rounds.
struct Helper {
  Helper(const MipRun& lead, std::int32_t number);

  /// Call this after any change to `settings`, `control` or `experience`.
  Worker& start();
  /// The same, past a root that another worker has solved.
  Worker& start_from(const RootLegacy& root);

  MipSettings settings;
  MipTask task;
  Control control;
  Budget budget{control};
  MipRun run{task, budget};
  Experience experience;
  std::optional<Worker> worker;
};

/// Has the lead's worker process the root while a helper looks for solutions beside it, without cuts. What the helper
/// finds within a share of the lead's work is kept, however the two threads were scheduled.
void process_root_with_scout(MipRun& run, Worker& worker, const Search<TreeNode>::Node& root);

}  // namespace weir
