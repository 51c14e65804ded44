#pragma once

#include <string>

#include "core/budget.hpp"
#include "core/parallel/channel.hpp"
#include "engine/mip/task.hpp"

namespace weir {

/// What a search has beyond its own process and run.
struct Arrangements {
  std::string checkpoint_path;
  double checkpoint_interval = 0;
  std::string resume_path;
  std::uint64_t problem_hash = 0;  ///< needed with either path
  Channel* channel = nullptr;      ///< to idle ranks
};

/// Branch-and-cut under those arrangements. A task with callbacks, plug-ins or disjunctions stays on rank 0.
MipResult conduct(const MipTask& task, const Arrangements& arrangements, Budget& budget);

/// The way by which `weir-mpi` reaches into a solver.
struct MipLink {
  static void set_channel(MipSolver& solver, Channel* channel);
};

}  // namespace weir
