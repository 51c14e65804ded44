#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/model/disjunctions.hpp"
#include "engine/mip/model/settings.hpp"
#include "engine/presolve/numerics.hpp"

namespace weir {

/// A problem with special ordered sets, semi-continuous columns or indicators, in the terms of branch-and-cut.
///
/// Where bounds and rows prove a moderate M, a disjunction becomes rows over binary columns, so that presolve, cuts and
/// heuristics all see it. Any other is left to branching. No M is ever guessed. A row with a huge M is treated as the
/// indicator constraints that it stands for.
class Linearisation {
 public:
  /// The problem must outlive it. Given the objective of a solution, it may cut off points that are worse.
  Linearisation(const Problem& problem, const MipSettings& settings, std::optional<double> reached, Budget& budget);

  /// The problem's columns and rows, followed by hidden ones.
  const ProblemArrays& arrays() const { return extended_.arrays(); }
  const Disjunctions& branched() const { return branched_; }
  /// Whether narrower ranges could make the search faster or safer.
  bool lacks_ranges() const { return branched_.size() > long_sets_ || has_huge_m_; }
  /// Appends the values of the hidden columns to a point of the user's.
  void extend(std::vector<double>& values) const;

 private:
  using Interval = reduction::Interval;

  void add(std::span<const SpecialOrderedSet> sets, std::int32_t max_members);
  void add_window(const SpecialOrderedSet& set);
  void add_clique(const SpecialOrderedSet& set, Array<Col, Col>& switches);
  double far_bound(Col column) const;
  void add_relaxation(const SpecialOrderedSet& set);
  void add(const SemiContinuous& semi);
  void add(const Indicator& indicator);
  /// Forces the column to 0 unless `open`, which is 0 or 1, is 1.
  void add_variable_bounds(Col column, const Expression& open);
  bool is_moderate(Col column) const;

  Problem extended_;
  Disjunctions branched_;
  double tolerance_;
  double largest_m_;
  Array<Col, Interval> ranges_;  ///< of the user's columns, over all solutions
  bool has_huge_m_ = false;      ///< even within the ranges
  std::int64_t long_sets_ = 0;   ///< the sets that are branched on only because of their length
  std::vector<Indicator> split_rows_;
  /// Each appends the values of the next hidden columns.
  std::vector<std::function<void(std::vector<double>&)>> extenders_;
};

}  // namespace weir
