#pragma once

#include <cstdint>
#include <vector>

#include "engine/mip/node/node_context.hpp"

namespace weir {

/// Decides when the rounds of cuts at the root should end. Most problems are solved by a small tree, so at first they
/// end as soon as the bound slows down. Once a tree has proved large, the next root gets `extra_work`: an amount of
/// work during which the rounds go on while they raise the bound at all, or move the LP solution.
class RootCutPolicy {
 public:
  /// Call it with the first LP solved.
  RootCutPolicy(const NodeContext& context, std::int64_t extra_work);

  /// Takes the LP solution after a round that cost so much work, and returns whether to run another.
  bool goes_on(std::int64_t round_work);

 private:
  double recent_gain() const;
  bool has_slowed_down() const;
  bool is_too_costly(std::int64_t round_work) const;
  bool moves_away();

  const NodeContext& context_;
  const CutParameters& parameters_;
  std::int64_t extra_work_;
  std::int64_t first_work_;
  std::vector<double> first_values_;
  std::vector<double> bounds_;  ///< before the first round, and after each
  double distance_ = 0;         ///< of the LP solution from the first, smoothed
  std::int32_t still_rounds_ = 0;
};

}  // namespace weir
