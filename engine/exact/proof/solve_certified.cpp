#include "engine/exact/proof/solve_certified.hpp"

#include <algorithm>
#include <cmath>

#include <weir/certificate.hpp>
#include <weir/error.hpp>

#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"
#include "engine/exact/certifiable.hpp"
#include "engine/exact/proof/prover.hpp"
#include "engine/mip/driver/branch_and_cut.hpp"

namespace weir::exact {
namespace {

/// The techniques whose deductions no derivation follows. Sub-MIPs, which only find solutions, still use them.
constexpr std::array kUnprovedTechniques{"presolve",
                                         "mip.conflicts",
                                         "mip.restarts",
                                         "mip.components",
                                         "mip.symmetry",
                                         "cuts.implied_bound",
                                         "cuts.clique",
                                         "cuts.path",
                                         "cuts.probing",
                                         "mip.cliques",
                                         "heuristics.clause_search",
                                         "heuristics.meet_in_the_middle"};
constexpr double kWritingGrace = 0.5;  // seconds after a limit or an interrupt

Options options_with_proof(Options options) {
  for (const char* technique : kUnprovedTechniques) options.set(technique, "off");
  for (const char* gap : {"gap", "absolute_gap"}) {
    if (!options.is_set(gap)) options.set(gap, 0);
  }
  return options;
}

MipResult search_with(Prover& prover, const Options& options, std::span<const double> start, MipLog& log,
                      Budget& budget) {
  const std::optional<ProblemArrays> problem = prover.start();
  if (!problem) return {};
  const MipSettings settings(options_with_proof(options));
  const MipSettings nested(options);
  std::vector<MipStart> starts;
  if (!start.empty()) starts.push_back(start_from(start));
  return branch_and_cut({.problem = *problem,
                         .settings = settings,
                         .log = &log,
                         .starts = starts,
                         .proof = &prover,
                         .nested_settings = &nested},
                        budget);
}

/// Returns the number of steps, or -1 if it was too late to finish.
std::int64_t write_certificate(const ExactData& data, Prover& prover, const Conclusion& proved, const std::string& path,
                               const std::function<bool()>& is_late) {
  OutputFile file(path);
  write_model(data, file);
  file.write(prover.objective().claim_text(proved));
  const std::int64_t steps = prover.log().write(proved.ref, file, is_late);
  if (steps >= 0) file.commit();
  return steps;
}

/// Writes the proof of the whole tree, or if that would overrun a limit, the proof of the root's bound.
Conclusion finish_proof(const ExactData& data, Prover& prover, const std::string& path, Budget& budget,
                        Statistics& statistics) {
  const ScopedTimer timer(budget, "write certificate");
  double deadline = std::max(budget.control().limits.seconds, budget.seconds()) + kWritingGrace;
  const auto is_late = [&] {
    if (budget.control().stop.stop_requested()) deadline = std::min(deadline, budget.seconds() + kWritingGrace);
    return budget.seconds() > deadline;
  };
  Conclusion proved = prover.objective().discharge(prover.tree().finish());
  std::int64_t steps = write_certificate(data, prover, proved, path, is_late);
  if (steps < 0) {
    budget.log(LogLevel::kWarning, "no time is left to write the whole proof, so it proves only the root's bound");
    budget.poll();
    proved = prover.objective().discharge(prover.tree().root_conclusion());
    steps = write_certificate(data, prover, proved, path, [] { return false; });
  }
  statistics.set("certificate.steps", steps);
  return proved;
}

/// Replaces what the search believes by what is proved.
void report(const ExactData& data, const ProvedObjective& objective, const Conclusion& proved, const Options& options,
            CertifiedResult& result) {
  const auto state = [&](const std::optional<Rational>& value, std::optional<double>& rounded, std::string& text) {
    rounded.reset();
    if (!value) return;
    const Rational users = data.offset + data.sense() * *value;
    rounded = nearest_double(users);
    text = users.get_str();
  };
  state(objective.incumbent(), result.objective, result.exact_objective);
  state(proved.bound, result.bound, result.exact_bound);
  result.status = proved.is_absurd() ? Status::kInfeasible : Status::kUnknown;
  result.values = result.ray = {};
  result.pool.clear();
  if (!objective.incumbent()) return;
  for (const Rational& value : objective.solution()) {
    result.values.push_back(value == 0 ? 0 : nearest_double(value));
    result.exact_values.push_back(value == 0 ? "" : value.get_str());
  }
  result.pool.push_back({*result.objective, result.values});
  const double allowed = std::max(options.real("absolute_gap"), options.real("gap") * std::abs(*result.objective));
  const bool is_closed = proved.bound && *objective.incumbent() - *proved.bound <= std::min(allowed, 1e300);
  result.status = is_closed ? Status::kOptimal : Status::kFeasible;
}

/// With rational data, a problem that has a solution is unbounded if its relaxation is.
void look_for_ray(const ExactProblem& problem, const Options& options, Budget& budget, CertifiedResult& result) {
  if (budget.spent()) return;
  ExactResult relaxed = solve_exact(problem, Options(options).set("relax", "on"), budget.remaining());
  budget.absorb(relaxed);
  if (relaxed.status != Status::kUnbounded) return;
  result.status = Status::kUnbounded;
  result.ray = std::move(relaxed.ray);
  result.objective.reset();
  result.exact_objective.clear();
}

}  // namespace

CertifiedResult solve_with_proof(const ExactProblem& problem, const std::string& path, const Options& options,
                                 const Control& control, std::span<const double> start) {
  const ExactData& data = ExactData::of(problem);
  MipLog log(control);
  Budget budget(log.control());
  const Options serial = inner_options(options).set("threads", 1);
  Prover prover(data, path, serial, budget);
  CertifiedResult result{search_with(prover, serial, start, log, budget)};
  const Conclusion proved = path.empty() ? prover.objective().discharge(prover.tree().finish())
                                         : finish_proof(data, prover, path, budget, result.statistics);
  report(data, prover.objective(), proved, options_with_proof(serial), result);
  if (result.status == Status::kFeasible && !result.bound) look_for_ray(problem, serial, budget, result);
  result.method = "branch-and-cut";
  result.stop_reason = StopReason::kNumerics;  // unless there is a proof or a limit
  prover.report(result.statistics);
  budget.report(result);
  return result;
}

}  // namespace weir::exact

namespace weir {

CertifiedResult solve_certified(const ExactProblem& problem, const std::string& path, const Options& options,
                                const Control& control) {
  return solve_certified_from(problem, {}, path, options, control);
}

CertifiedResult solve_certified_from(const ExactProblem& problem, std::span<const double> start,
                                     const std::string& path, const Options& options, const Control& control) {
  const ExactData& data = ExactData::of(problem);
  exact::require_certifiable(data.problem);
  if (options.is_on("relax")) throw InputError("a certificate is about the problem as it is, so 'relax' must be off");
  if (path.empty() || path == "-") throw InputError("a certificate needs the name of a file, not standard output");
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (!start.empty() && (count_of(start) != data.lp.column_count() || !std::ranges::all_of(start, is_finite)))
    throw InputError("start", "needs a finite value for each column");
  require_writable(path);
  return exact::solve_with_proof(problem, path, options, control, start);
}

}  // namespace weir
