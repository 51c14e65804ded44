#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <weir/lp_solver.hpp>
#include <weir/search.hpp>

#include "core/budget.hpp"
#include "engine/mip/task.hpp"

namespace weir {

/// The gate through which every solution passes, and the pool of the best. It knows only the original problem.
///
/// A point is judged with its integer columns rounded. If it then breaks a row, as when a big M has leaked, the
/// continuous columns are solved for again.
class Incumbents {
 public:
  enum class Reception : std::uint8_t {
    kImproves,
    kFeasible,    ///< but no better than the incumbent
    kInfeasible,  ///< no solution has these integer values
    kRejected,    ///< by a lazy row, a disjunction or the tolerances
  };
  struct Receipt {
    Reception reception;
    double objective = kInfinity;  ///< minimised
  };

  Incumbents(const MipTask& task, SearchFrame& search, Budget& budget, Statistics& statistics);

  /// `source` names the finder in the statistics.
  Receipt offer(std::vector<double> values, std::string_view source);
  /// Whether a solution with this minimised objective would enter the pool.
  bool has_room_for(double objective) const;

  /// Best first, with minimised objectives.
  const std::vector<MipSolution>& pool() const { return pool_; }
  std::int64_t improvement_count() const { return improvement_count_; }

 private:
  void round_into_bounds(std::vector<double>& values) const;
  void remove_noise(std::vector<double>& values);
  bool is_feasible(std::span<const double> values);
  bool repair_by_presolve(std::vector<double>& values);
  Status solve_for_continuous(std::vector<double>& values);
  Receipt keep(std::vector<double> values, std::string_view source);

  const MipTask& task_;
  SearchFrame& search_;
  Budget& budget_;
  Statistics& statistics_;
  std::vector<MipSolution> pool_;
  std::int64_t improvement_count_ = 0;
  std::optional<LpSolver> repair_lp_;
};

}  // namespace weir
