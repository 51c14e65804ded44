#pragma once

#include <memory>
#include <string>
#include <string_view>

#include <weir/conflict.hpp>
#include <weir/control.hpp>
#include <weir/lp_result.hpp>
#include <weir/options.hpp>
#include <weir/problem.hpp>

// Linear programs in rational arithmetic. Link `weir::exact`, which needs GMP.

namespace weir {

struct ExactData;

/// A problem whose numbers are rational. Copies share their data.
class ExactProblem {
 public:
  /// Takes each double for the shortest decimal that reads back as it, so that 0.1 is 1/10.
  explicit ExactProblem(Problem problem);
  /// As `read_problem` and `parse_problem`, but each decimal keeps its value, however many digits it has.
  static ExactProblem read(const std::string& path, const LogSink& log = {});
  static ExactProblem parse(std::string_view text, const LogSink& log = {});

  /// The same problem in doubles, with the names.
  const Problem& problem() const;

 private:
  friend struct ExactData;
  explicit ExactProblem(std::shared_ptr<const ExactData> data);

  std::shared_ptr<const ExactData> data_;
};

/// The fields of an `LpResult`, each number as "p" or "p/q" in decimal digits. An empty text is zero.
struct ExactWitness {
  std::string objective;
  Array<Col, std::string> values;
  Array<Row, std::string> duals;
  Array<Row, std::string> farkas;
  Array<Col, std::string> ray;
};

/// The doubles are those nearest to the exact numbers.
struct ExactResult : LpResult {
  ExactWitness exact;
};

/// Decides a linear program without any tolerance. The status is optimal, infeasible or unbounded, with a witness that
/// has passed `check`, or unknown if a limit ends the run. Options are those of `solve_lp`, and `exact.refinement`.
ExactResult solve_exact(const ExactProblem& problem, const Options& options = {}, const Control& control = {});
/// The same with a basis at which the floating-point simplex starts. An empty one is no start.
ExactResult solve_exact_from(const ExactProblem& problem, const Basis& start, const Options& options = {},
                             const Control& control = {});

/// Verifies the exact witness of the result's status on the problem's relaxation, by sums and comparisons alone, and
/// that the objective and the values in doubles are the nearest to it.
Verdict check(const ExactProblem& problem, const ExactResult& result);

/// An irreducible infeasible subset of the problem's relaxation, without any tolerance. It lies within the guess, such
/// as that of `find_conflict`, if that is truly infeasible. After a limit the status is unknown.
Conflict prove_conflict(const ExactProblem& problem, const Conflict& guess = {}, const Options& options = {},
                        const Control& control = {});

}  // namespace weir
