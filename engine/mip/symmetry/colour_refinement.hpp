#pragma once

#include <cstdint>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {

/// The colour of each column. Colours are hashes, so those of two colourings can be compared.
using Colouring = std::vector<std::uint64_t>;

/// Splits colours until columns of one colour have the same entries in rows of the same colours: an equitable
/// partition. An automorphism that preserves a colouring also preserves its refinement.
class ColourRefinement {
 public:
  /// Refinement stops short once the budget's work has passed the limit.
  ColourRefinement(const WorkingProblem& problem, std::int64_t work_limit, Budget& budget);

  bool is_spent() const { return budget_.work() > work_limit_ || budget_.spent(); }
  Colouring refined(Colouring colours);
  /// The same, after giving one column a colour of its own.
  Colouring individualised(Colouring colours, std::int32_t column);

 private:
  void refine_once(Colouring& colours);
  std::int32_t count_colours(const Colouring& colours);

  const WorkingProblem& problem_;
  std::int64_t work_limit_;
  Budget& budget_;
  std::vector<std::uint64_t> weights_;  ///< an odd hash of each entry's value
  std::vector<std::uint64_t> sums_;     ///< by column: of its rows' colours, times those weights
  std::vector<std::uint64_t> table_;    ///< a hash set of colours, with linear probing
};

}  // namespace weir
