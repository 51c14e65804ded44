#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include "engine/mip/global/pseudocosts.hpp"
#include "engine/mip/global/symmetry_group.hpp"
#include "engine/presolve/presolve.hpp"

namespace weir {

/// What is known about the working problem that holds in the whole tree, apart from its rows and bounds. Propagators,
/// separators and branching rules read it here. Each thread has its own.
class GlobalKnowledge {
 public:
  /// For the problem that this presolve has left. A sub-MIP inherits the pseudocosts of its parent.
  explicit GlobalKnowledge(const Presolved& stage, const Pseudocosts* inherited = nullptr)
      : cliques(stage.cliques),
        implications(stage.implications),
        pseudocosts(inherited != nullptr ? Pseudocosts(*inherited, stage.original_column, 1)
                                         : Pseudocosts(stage.original_column.size())) {}

  /// Moves on to the problem that a restart's presolve has left.
  void restart(const Presolved& stage) {
    pseudocosts = Pseudocosts(pseudocosts, stage.original_column, std::numeric_limits<std::int32_t>::max());
    symmetry.reset();
    cliques = stage.cliques;
    implications = stage.implications;
  }

  /// These two start as presolve's, and grow by probing and by conflicts. What is added may rest on the cutoff.
  CliqueTable cliques;
  Implications implications;
  Pseudocosts pseudocosts;
  std::optional<SymmetryGroup> symmetry;  ///< once it has been looked for
  double first_lp_bound = -kInfinity;     ///< before any cut or restart
};

}  // namespace weir
