#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include <weir/search.hpp>

#include "core/budget.hpp"
#include "engine/mip/global/solution_repair.hpp"
#include "engine/mip/model/task.hpp"

namespace weir {

struct SubmitResult {
  enum class Verdict : std::uint8_t {
    kNewIncumbent,
    kFeasible,    ///< but no better than the incumbent
    kInfeasible,  ///< no solution has these integer values
    kRejected,    ///< by a lazy constraint, a disjunction or the tolerances
  };

  bool is_solution() const { return objective < kInfinity; }

  Verdict verdict;
  double objective = kInfinity;  ///< minimised
};

/// The incumbent and the next best solutions. Every solution is submitted here, repaired, and checked on the original
/// problem.
class SolutionPool {
 public:
  SolutionPool(const MipTask& task, SearchFrame& search, Budget& budget, Statistics& statistics);

  /// `source` names the finder in the statistics.
  SubmitResult submit(std::vector<double> values, std::string_view source);
  /// The same, but solves for the continuous columns in any case.
  SubmitResult complete(std::vector<double> values, std::string_view source);
  /// Whether a solution with this minimised objective would enter the pool.
  bool has_room_for(double objective) const;

  /// Best first, with minimised objectives.
  const std::vector<MipSolution>& all() const { return solutions_; }
  /// There must be one.
  const std::vector<double>& incumbent() const { return solutions_.front().values.vector(); }
  std::int64_t improvement_count() const { return improvement_count_; }

 private:
  using Verdict = SubmitResult::Verdict;

  SubmitResult keep(std::vector<double> values, std::string_view source);

  const MipTask& task_;
  SearchFrame& search_;
  Budget& budget_;
  Statistics& statistics_;
  SolutionRepair repair_;
  std::vector<MipSolution> solutions_;
  std::int64_t improvement_count_ = 0;
};

}  // namespace weir
