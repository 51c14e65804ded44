#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/lp/simplex/primal_ratio_test.hpp"
#include "engine/lp/simplex/run.hpp"

namespace weir {

/// Primal pushes of several variables at once. They move to their nearer bounds along one line, so one FTRAN serves
/// all. When a basic variable blocks, the member that pushes it hardest takes its place, and the others go on. The
/// moves partly cancel, so there are fewer pivots than with single pushes. But each needs a pass over the members and
/// over all basic variables that move, so the size of the groups adapts to what that costs beside the solves.
class GroupPush {
 public:
  explicit GroupPush(SimplexRun& run);

  /// Call it before each single push, with the variables that are left. Returns those to push together now, if any.
  std::span<const Var> next_group(std::span<const Var> rest);
  /// Returns false if it must be called again, after new factors. It may leave some variables between their bounds.
  bool push(std::span<const Var> group);

 private:
  struct Member {
    Var var;
    ActiveBound side;
    double rate;  ///< its whole move
  };

  void start(std::span<const Var> group);
  bool exchange(const BlockingRow& blocking);

  SimplexRun& run_;
  Tableau& tableau_ = run_.tableau;
  Vertex& vertex_ = tableau_.vertex;
  std::vector<Member> members_;
  WorkVector<Row> moves_;       // N times the members' rates
  WorkVector<Position> rates_;  // B^-1 times that
  std::int64_t pass_work_ = 0;  // over the members' columns

  std::int64_t size_;
  std::int64_t wait_ = 0;      // the calls until the next group
  std::int64_t work_ = 0;      // of the last group
  std::int64_t overhead_ = 0;  // the part of it that single pushes do not have
};

}  // namespace weir
