#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/domain/domain.hpp"
#include "engine/mip/model/row_sum.hpp"
#include "engine/mip/model/working_problem.hpp"
#include "engine/mip/relaxation/cut.hpp"
#include "engine/mip/relaxation/objective_error.hpp"

namespace weir {

/// A basis in little space, with the cuts that it needs.
struct PackedBasis {
  std::vector<std::uint8_t> statuses;  ///< two bits for each column and each of the problem's rows
  std::vector<std::shared_ptr<Cut>> nonbasic_cuts;
  bool is_foreign = false;  ///< it came from another worker, so that no pool holds these cuts
};

enum class LpOutcome : std::uint8_t {
  kOptimal,
  kCutOff,  ///< infeasible, or above the cutoff
  kUnbounded,
  kUnknown,
};

/// The LP of a worker: the working problem's rows and some cuts, within the bounds of a domain.
///
/// A continuous column keeps the bounds of the root unless it is fixed or was branched on. Its local bounds follow from
/// the rows, and would only make the LP degenerate.
class Relaxation {
 public:
  Relaxation(const WorkingProblem& problem, Domain& domain, const Options& options, Budget& budget);

  /// Solves within the domain's present bounds.
  LpOutcome solve(double cutoff, std::int64_t iteration_limit = kUnlimited);
  /// The same with a new solver and a cold start, against numerical trouble. The solver stays for later solves.
  LpOutcome solve_afresh(double cutoff, bool with_scaling);
  /// How far the last objective may be too high. It is 0 unless that is more than the tolerance.
  double objective_error() const { return objective_error_; }
  /// Whether a long solve prints the progress lines of an LP.
  void show_progress(bool shows) { shows_progress_ = shows; }
  /// Hands the domain's changes to the LP, as every solve does.
  void pass_bounds();
  /// From now on the LP gets the local bounds of this column, even if it is continuous.
  void follow(std::int32_t column);
  /// Brackets trial solves, in which only bounds may change. `restore` may be called after each.
  void save();
  void restore();
  /// Changes with each `save`, and with each change to the LP after which `restore` no longer works.
  std::int64_t save_number() const { return save_number_; }
  /// After `kCutOff`: aggregates the rows by the Farkas ray or the duals into a dual proof, a row that holds for all
  /// points within the cutoff and that the LP's bounds violate (Witzig, Berthold and Heinz, 2021). Returns false if
  /// that fails.
  bool build_proof(double cutoff, Inequality& proof);

  void add(std::shared_ptr<Cut> cut);
  /// After an optimal solve.
  void age_cuts();
  /// Removes the basic cuts that have this age or more.
  void remove_cuts(std::int32_t age);
  /// The same, if those make up enough of the LP to repay its rebuilding.
  void prune_cuts(std::int32_t age);
  /// Removes these cuts, basic or not, and keeps stored bases from bringing them back.
  void retire(std::span<const std::shared_ptr<Cut>> cuts);
  /// In the order of their rows.
  const std::vector<std::shared_ptr<Cut>>& cuts() const { return cuts_; }
  std::vector<Inequality> copy_of_cuts(bool with_lazy) const;
  std::int32_t row_count() const { return problem_.row_count() + count_of(cuts_); }
  std::int64_t entry_count() const { return problem_.rows.entry_count() + cut_entries_; }
  RowView row(std::int32_t index) const {
    return index < problem_.row_count() ? row_of(problem_, index) : cuts_[index - problem_.row_count()]->view();
  }

  PackedBasis basis() const;
  /// Brings back the cuts that the basis needs.
  void set_basis(const PackedBasis& packed);
  LpSolver& lp() { return lp_; }
  const LpSolver& lp() const { return lp_; }

 private:
  LpOutcome run_simplex(double cutoff, std::int64_t iteration_limit);
  /// Leaves the left side of the dual proof in `proof_sum_`, and returns its right side.
  double aggregate_proof(double cutoff);
  /// Whether the cut is basic, and has been slack for so many solves.
  bool is_idle(std::int32_t cut, std::int32_t age) const;
  /// Deletes the rows of the cuts that are marked as not in the LP.
  void delete_marked_cuts();
  void forget_save();

  const WorkingProblem& problem_;
  Domain& domain_;
  const Options& options_;
  Budget& budget_;
  LpSolver lp_;
  ObjectiveErrorEstimator error_estimator_;
  double objective_error_ = 0;
  std::vector<std::uint8_t> followed_;
  std::vector<std::int32_t> passed_;  ///< the columns whose bounds the LP has taken since `save` or `restore`
  bool shows_progress_ = false;
  bool is_saved_ = false;
  std::int64_t save_number_ = 0;
  std::vector<std::shared_ptr<Cut>> cuts_;
  std::int64_t cut_entries_ = 0;
  RowSum proof_sum_;
  Basis unpacked_;
};

}  // namespace weir
