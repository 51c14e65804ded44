// RINS (Danna, Rothberg and Le Pape, 2005) fixes the integer columns on which the LP solution and the incumbent agree.

#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/fixing.hpp"
#include "engine/mip/heuristics/neighbourhood.hpp"

namespace weir {
namespace {

constexpr double kWorkShare = 0.06;  // twice that of RENS, which has no incumbent to guide it

class Rins final : public NeighbourhoodSearch {
 public:
  explicit Rins(std::uint64_t seed) : NeighbourhoodSearch(seed, kWorkShare) {}

 private:
  bool applies(const NodeView& node, const HeuristicTools& /*tools*/) const override { return has_incumbent(node); }

  Restriction restriction(const NodeView& node, Col column, double value) const override {
    const double best = std::rint(node.incumbent()[to_int(column)]);
    const double distance = std::abs(value - best);
    return {column, best, best, distance > kRoundingTolerance ? distance : 0};
  }
};

}  // namespace

std::shared_ptr<Heuristic> make_rins(std::uint64_t seed) { return std::make_shared<Rins>(seed); }

}  // namespace weir
