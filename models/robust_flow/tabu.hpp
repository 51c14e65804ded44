#pragma once

#include <cstdint>
#include <vector>

#include "models/robust_flow/moves.hpp"
#include "models/robust_flow/rating.hpp"

namespace weir::robust_flow {

/// Walks among the whole flows of the core by a fixed set of moves. Each step takes a move that beats the best flow
/// if there is one. Otherwise it takes the one with the least sum_s exp(beta f_s) among those that keep the capacities,
/// undo no recent step and lead to no flow seen before. With exp(beta * change) stored, that sum is one dot product.
///
/// Move j is column 2j of the table, and its reverse is column 2j + 1.
class TabuWalk {
 public:
  /// Each better flow goes to the turn.
  TabuWalk(Turn& turn, std::vector<Move> moves);

  void set_beta(double beta);
  void walk(Flows start, std::int32_t steps);

 private:
  /// A column that changes an arc.
  struct Use {
    std::int32_t column;
    std::int32_t amount;
  };

  void start_at(Flows start);
  void aim();
  /// Returns -1 if no move is open.
  std::int32_t choose();
  void take(std::int32_t column);
  void set_flow(Arc arc, double flow);
  std::uint64_t hash_after(std::int32_t column) const;
  std::uint64_t& slot_of(std::uint64_t hash) { return seen_[hash >> kSeenShift]; }

  static constexpr int kSeenShift = 48;

  Turn& turn_;
  const Core& core_;
  Budget& budget_;
  std::vector<Move> moves_;

  MoveTable table_;
  double beta_ = 0;
  std::vector<float> peaks_;  ///< by scenario: the greatest entry of its row
  Array<Arc, std::vector<Use>> uses_;
  Array<Arc, std::int32_t> reach_;  ///< the greatest amount of any use

  Flows flows_;
  std::uint64_t hash_ = 0;
  std::vector<double> scores_;
  std::vector<double> aims_;          ///< by scenario: a score up to this beats the best flow
  std::vector<std::int32_t> blocks_;  ///< by column: the arcs without room for it, and 1 more while it is tabu
  std::vector<std::uint64_t> seen_;   ///< hashes of flows; a new one replaces an old one
  std::vector<MoveTable::Term> terms_;
  std::vector<float> ratings_;
};

}  // namespace weir::robust_flow
