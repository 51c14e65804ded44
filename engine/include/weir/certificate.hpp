#pragma once

#include <span>
#include <string>

#include <weir/exact.hpp>
#include <weir/mip_result.hpp>

// Certificates for mixed-integer programs, in the format VIPR 1.1. Link `weir::exact`, which needs GMP.

namespace weir {

/// What a certificate proves. Each exact number is "p" or "p/q" in decimal digits, and the doubles are those nearest.
struct CertifiedResult : MipResult {
  std::string exact_objective;           ///< empty without a solution
  std::string exact_bound;               ///< empty without a bound
  Array<Col, std::string> exact_values;  ///< an empty text is zero
};

/// Solves by branch-and-cut on one thread, and writes a proof of the result to `path`: of the optimum, of
/// infeasibility, or at a limit of the solution and the bound so far. The format cannot prove a problem unbounded.
/// The gaps are 0 unless the options set them.
///
/// Throws `InputError` for disjunctions, a quadratic objective or several objectives.
CertifiedResult solve_certified(const ExactProblem& problem, const std::string& path, const Options& options = {},
                                const Control& control = {});
/// The same with a MIP start, which has a value for each column. An empty one is no start.
CertifiedResult solve_certified_from(const ExactProblem& problem, std::span<const double> start,
                                     const std::string& path, const Options& options = {}, const Control& control = {});

/// Verifies in rational arithmetic that a certificate is about this problem, and that each of its steps holds. The
/// fault names the first step that does not. Throws `InputError` if the file is malformed or cut short.
Verdict check_certificate(const ExactProblem& problem, const std::string& path);

}  // namespace weir
