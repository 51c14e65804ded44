// A floating-point solve proposes a basis, and rational arithmetic verifies it.

#include <algorithm>
#include <stdexcept>

#include <weir/error.hpp>

#include "core/scoped_timer.hpp"
#include "engine/exact/optimizer.hpp"
#include "engine/problem/classes.hpp"
#include "engine/problem/objective.hpp"

namespace weir::exact {
namespace {

class ExactRun {
 public:
  ExactRun(const ExactProblem& problem, const Options& options, const Control& control)
      : problem_(problem),
        data_(ExactData::of(problem)),
        lp_(data_.lp),
        budget_(control),
        optimizer_(options, budget_) {}

  ExactResult solve(const Basis& start) {
    try {
      const ScopedTimer timer(budget_, "exact");
      decide(start);
      const ScopedTimer check_timer(budget_, "check");
      const Verdict verdict = check(problem_, result_);
      if (!verdict.passed()) throw std::logic_error("the exact solver's own certificate fails: " + verdict.fault);
    } catch (const OutOfBudget&) {
      result_ = {};
    }
    result_.method = "exact-simplex";
    optimizer_.report(result_.statistics);
    budget_.report(result_);
    return std::move(result_);
  }

 private:
  void decide(const Basis& start) {
    if (std::ranges::any_of(lp_.variables, &LpVariable::is_crossed)) {
      return report_infeasible({.scaled = std::vector<Rational>(lp_.row_count)});
    }
    const ExactSolution solution = optimizer_.solve(lp_, optimizer_.guess(lp_, start));
    if (solution.status == Status::kInfeasible) return report_infeasible(solution.reduced_costs);
    if (solution.status == Status::kUnbounded) return report_unbounded(solution.values, solution.ray);
    report_optimum(solution);
  }

  /// The columns' part of a vector by variable, or the rows', times a sign.
  template <class Index>
  void copy_out(const Fractions& vector, int sign, Array<Index, double>& doubles,
                Array<Index, std::string>* texts = nullptr) {
    const ScopedTimer timer(budget_, "lowest terms");
    constexpr bool kIsRows = std::is_same_v<Index, Row>;
    const std::int32_t first = kIsRows ? count_of(vector.scaled) - lp_.row_count : 0;
    for (std::int32_t at = 0; at < (kIsRows ? lp_.row_count : lp_.column_count()); ++at) {
      spend(budget_, kWorkPerWordReduced * words_in(vector.scaled[first + at].get_num()));
      const Rational value = sign * vector[first + at];
      doubles.push_back(nearest_double(value));
      if (texts != nullptr) texts->push_back(value == 0 ? "" : value.get_str());
    }
  }

  void report_optimum(const ExactSolution& solution) {
    result_.status = Status::kOptimal;
    const Rational objective = data_.offset + data_.sense() * solution.objective;
    result_.exact.objective = objective.get_str();
    result_.objective = result_.bound = nearest_double(objective);
    copy_out(solution.values, 1, result_.values, &result_.exact.values);
    copy_out(solution.values, 1, result_.activities);
    copy_out(solution.reduced_costs, data_.sense(), result_.duals, &result_.exact.duals);
    copy_out(solution.reduced_costs, data_.sense(), result_.reduced_costs);
    const auto first_logical = solution.statuses.begin() + lp_.column_count();
    result_.basis.columns.vector().assign(solution.statuses.begin(), first_logical);
    result_.basis.rows.vector().assign(first_logical, solution.statuses.end());
  }

  void report_infeasible(const Fractions& reduced_costs) {
    result_.status = Status::kInfeasible;
    copy_out(reduced_costs, 1, result_.farkas, &result_.exact.farkas);
  }

  void report_unbounded(const Fractions& point, const Fractions& ray) {
    result_.status = Status::kUnbounded;
    copy_out(point, 1, result_.values, &result_.exact.values);
    copy_out(point, 1, result_.activities);
    copy_out(ray, 1, result_.ray, &result_.exact.ray);
  }

  static constexpr std::int64_t kWorkPerWordReduced = 200;  // a gcd and a change of base

  const ExactProblem& problem_;
  const ExactData& data_;
  const RationalLp& lp_;
  Budget budget_;
  Optimizer optimizer_;
  ExactResult result_;
};

}  // namespace
}  // namespace weir::exact

namespace weir {

ExactResult solve_exact(const ExactProblem& problem, const Options& options, const Control& control) {
  return solve_exact_from(problem, {}, options, control);
}

ExactResult solve_exact_from(const ExactProblem& problem, const Basis& start, const Options& options,
                             const Control& control) {
  require_plain_objective(problem.problem(), "the exact solver");
  if (is_discrete(problem.problem(), options)) {
    throw InputError("only a linear program is solved exactly; the option 'relax' takes this one's relaxation");
  }
  return exact::ExactRun(problem, options, control).solve(start);
}

}  // namespace weir
