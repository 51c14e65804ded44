#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/random.hpp"
#include "engine/mip/model/builtins.hpp"
#include "engine/mip/node/node_context.hpp"

namespace weir {

/// What a built-in heuristic is made from. The settings outlive it.
struct HeuristicSetup {
  const MipSettings& settings;
  std::uint64_t seed;
};

class BuiltinHeuristic : public Heuristic {
 public:
  explicit BuiltinHeuristic(const HeuristicSetup& setup)
      : parameters_(setup.settings.heuristics),
        tolerances_(setup.settings.tolerances),
        emphasis_(setup.settings.heuristic_effort()),
        random_(setup.seed) {}

 protected:
  /// The work of the run from which a costly heuristic has its full share.
  double full_share_work() const {
    return parameters_.phase_in * static_cast<double>(parameters_.warm_up_work) / emphasis_;
  }

  const HeuristicParameters& parameters_;
  const Tolerances& tolerances_;
  double emphasis_;  ///< scales the shares of the work
  Random random_;
};

#define WEIR_DECLARE(name, help) std::shared_ptr<Heuristic> make_##name##_heuristic(const HeuristicSetup& setup);
WEIR_BUILTIN_HEURISTICS(WEIR_DECLARE)
#undef WEIR_DECLARE

/// New instances of those that the options switch on, in the order in which to call them.
std::vector<Named<Heuristic>> builtin_heuristics(const MipSettings& settings);

}  // namespace weir
