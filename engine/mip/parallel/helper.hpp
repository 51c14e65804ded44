#pragma once

#include <cstdint>
#include <optional>

#include "engine/mip/tree/worker.hpp"

namespace weir {

/// Whether the task has callbacks, other than that for progress, or plug-ins. It then cannot go to other ranks.
bool has_users_code(const MipTask& task);
/// Copies of the task's plug-ins and callbacks, or nothing if some of them must stay on the thread that solves.
std::optional<Extensions> extensions_for_thread(const MipTask& task);
/// Gives each thread or rank, by its number, a seed of its own.
MipSettings with_later_seed(MipSettings settings, std::int32_t steps);

/// A run of its own on the lead's working problem. It shares nothing that changes, so it may work
/// on any thread. It must be constructed, and exchange data, only between rounds.
struct Helper {
  Helper(const MipRun& lead, MipSettings own_settings, Extensions extensions, SubMipSolver sub_mip_solver,
         Budget& budget);
  /// It starts from the lead's root, if that is solved yet. Returns false if the run is halted first.
  bool build_worker(const std::optional<RootState>& root);

  MipSettings settings;
  std::optional<LazyConstraints> lazy_constraints;
  MipTask task;
  MipRun run;
  RestartState kept;
  std::optional<Worker> worker;  ///< is built on the helper's own thread
};

}  // namespace weir
