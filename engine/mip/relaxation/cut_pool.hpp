#pragma once

#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include "engine/mip/model/settings.hpp"
#include "engine/mip/relaxation/cut.hpp"
#include "engine/presolve/list_pool.hpp"

namespace weir {

/// The least efficacy: the distance by which a cut must miss the LP's point to be worth having.
inline constexpr double kMinEfficacy = 1e-4;

/// The cuts that were found or used lately, in the LP or not.
class CutPool {
 public:
  CutPool(std::int32_t column_count, const MipSettings& settings)
      : settings_(settings), chosen_by_column_(column_count) {}

  /// Takes a clean cut. Returns null if the pool has one with the same left side that is as tight.
  std::shared_ptr<Cut> add(const Inequality& inequality);
  /// The same, but returns that duplicate instead of null.
  std::shared_ptr<Cut> adopt(const Inequality& inequality);
  /// Picks violated cuts for the LP, best first, leaving out those nearly parallel to a better one (Wesselmann and
  /// Suhl, 2012), until it has `max_entries` nonzeros. The others age, and the old are forgotten.
  std::vector<std::shared_ptr<Cut>> select(NodeView& node, std::int64_t max_entries, double max_cosine);

 private:
  struct Candidate {
    std::int32_t index;
    double score;
  };
  struct Entry {
    std::int32_t rank;  ///< among the cuts chosen
    double share;       ///< the coefficient over the cut's norm
  };

  void forget_old_cuts();
  std::vector<Candidate> rate(NodeView& node);
  bool is_parallel_to_chosen(const Cut& cut, double max_cosine, std::vector<double>& cosines, NodeView& node) const;

  const MipSettings& settings_;
  std::vector<std::shared_ptr<Cut>> cuts_;
  std::unordered_map<std::uint64_t, std::shared_ptr<Cut>> by_hash_;
  ListPool<Col, Entry> chosen_by_column_;
};

}  // namespace weir
