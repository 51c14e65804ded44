#include "app/linear/linear_kind.hpp"

#include <cmath>
#include <utility>

#include <weir/check.hpp>
#include <weir/error.hpp>
#include <weir/lp_solver.hpp>
#include <weir/mip_solver.hpp>
#include <weir/solve_lp.hpp>
#include <weir/solve_qp.hpp>

#include "app/linear/check_claim.hpp"
#include "app/linear/decomposed.hpp"
#include "app/linear/linear_answer.hpp"
#include "app/linear/picture.hpp"
#include "app/linear/problem_facts.hpp"
#include "core/text/format.hpp"
#include "engine/formats/formats.hpp"
#include "engine/formats/solution_formats.hpp"
#include "engine/lp/driver/method_settings.hpp"
#include "engine/mip/distributed/coordinator.hpp"
#include "engine/problem/classes.hpp"
#include "engine/problem/leading_objective.hpp"
#include "engine/problem/objective.hpp"
#include "engine/problem/results.hpp"
#include "engine/stages/stages.hpp"

namespace weir {
namespace {

/// The file has the form of a solution.
Array<Col, double> read_priorities(const Problem& problem, const std::string& path) try {
  return read_solution(problem, path);
} catch (const InputError& error) {
  if (error.place().empty()) throw;
  throw InputError(error.file(), error.place(),
                   error.cause() + "; each line of priorities has a column's name, a space and an integer");
}

void set_priorities(const std::string& path, MipSolver& solver) {
  constexpr double kMaxPriority = 1e9;
  const Problem& problem = std::as_const(solver).problem();
  const Array<Col, double> priorities = read_priorities(problem, path);
  for (const Col column : priorities.indices()) {
    const double priority = priorities[column];
    if (priority != std::rint(priority) || std::abs(priority) > kMaxPriority) {
      throw InputError(path, problem.name(column),
                       fmt::format("the priority {} is not an integer of at most 1e9", priority));
    }
    if (priority != 0) solver.set_priority(column, static_cast<std::int32_t>(priority));
  }
}

/// A column that a file leaves out is 0 in a solution, but open in a partial MIP start. Both readings are tried, unless
/// the first is feasible and has the stated objective.
void add_mip_start(const StatedSolution& start, MipSolver& solver) {
  solver.add_start(start.values);
  if (count_of(start.stated) == start.values.size()) return;
  if (start.objective && check_point(std::as_const(solver).problem(), start.values, start.objective).passed()) return;
  std::vector<double> values;
  for (const Col column : start.stated) values.push_back(start.values[column]);
  solver.add_start(start.stated, values);
}

class LinearInstance : public Instance {
 public:
  explicit LinearInstance(Problem problem) : problem_(std::move(problem)) {}

  std::unique_ptr<Answer> solve(const Options& options, const Control& control) const override {
    const bool needs_search = is_solved_as_mip(options);
    if (needs_search && options.is_on("ranging")) throw InputError("--ranging", "needs an LP, or --relax");
    if (options.is_on("ranging")) require_plain_objective(problem_, "--ranging");
    if (options.is_on("ranging") && !options.is_on("barrier.crossover")) {
      throw InputError("--ranging", "needs a basis, so barrier.crossover must be on");
    }
    require_method_for(problem_, options);
    Control rest = control;
    std::optional<LpResult> result;
    if (!continues_earlier_work()) {
      result = solve_by_blocks(problem_, options, rest, setup_.channel);
    } else if (options.text("method") == "benders") {
      throw InputError("Benders decomposition takes no --start, --checkpoint or --resume");
    }
    if (!result) result = needs_search ? search(options, rest) : solve_linear(options, rest);
    auto answer = std::make_unique<LinearAnswer>(problem_, std::move(*result));
    answer->add_ranging(options, control);
    return answer;
  }
  Verdict check(const Claim& claim) const override { return check_claim(problem_, claim); }
  Verdict check_solution_file(const TextFile& file) const override {
    const StatedSolution solution = read_solution(problem_, file);
    Verdict verdict = check_point(problem_, solution.values, solution.objective);
    if (verdict.passed() || problem_.objectives().empty()) return verdict;
    // A run on the leading objective alone states its value without the weight.
    Problem single = problem_;
    if (!keep_leading_objective(single, "", {})) return verdict;
    const Verdict unweighted = check_point(single, solution.values, solution.objective);
    return unweighted.passed() ? unweighted : verdict;
  }
  void draw(const Claim& /*claim*/, report::Figures& figures) const override {
    figures.add(sparsity_pattern(problem_.arrays()));
  }
  std::string summary(const Claim& claim) const override {
    return LinearAnswer(problem_, certificates_in(claim, problem_)).summary();
  }
  std::uint64_t hash() const override { return hash_of(problem_); }
  std::vector<std::string_view> solution_formats() const override { return {"csv", "sol", "bas"}; }
  Problem formulate(const Options& /*options*/) const override { return problem_; }

  void load_start(const TextFile& file, const LogSink& /*log*/) override {
    if (is_basis_file(file)) {
      start_basis_ = read_basis(problem_, file);
    } else {
      start_point_ = read_solution(problem_, file);
      start_basis_ = basis_near(problem_.arrays(), start_point_->values);
    }
  }

  bool is_solved_as_mip(const Options& options) const override {
    return !problem_.has_quadratic_objective() && is_discrete(problem_, options);
  }
  void set_up_search(const SearchSetup& setup) override { setup_ = setup; }

 private:
  bool continues_earlier_work() const {
    return start_basis_ || !setup_.checkpoint_path.empty() || !setup_.resume_path.empty();
  }

  LpResult solve_linear(const Options& options, const Control& control) const {
    if (!start_basis_) return solve_qp(problem_, options, control);
    if (!problem_.objectives().empty()) return solve_lp_in_stages(problem_, options, control, *start_basis_);
    require_linear_objective(problem_.arrays(), "a solve from --start");
    LpSolver solver(problem_.arrays(), options);
    solver.set_basis(*start_basis_);
    return solver.solve(control);
  }

  LpResult search(const Options& options, const Control& control) const {
    if (start_basis_ && !start_point_) throw InputError("--start", "a MIP start is a solution, not a basis");
    MipSolver solver(problem_, options);
    if (start_point_) add_mip_start(*start_point_, solver);
    solver.set_checkpoint(setup_.checkpoint_path, setup_.checkpoint_interval);
    solver.resume(setup_.resume_path);
    MipLink::set_channel(solver, setup_.channel);
    if (const std::string path(options.text("mip.known_optimum")); !path.empty()) {
      solver.set_known_optimum(read_solution(problem_, path));
    }
    if (const std::string path(options.text("mip.priorities")); !path.empty()) set_priorities(path, solver);
    return as_lp_result(solver.solve(control));
  }

  Problem problem_;
  SearchSetup setup_;
  std::optional<Basis> start_basis_;
  std::optional<StatedSolution> start_point_;
};

std::unique_ptr<Instance> read(const TextFile& file, const LogSink& log) {
  Problem problem = read_problem(file, log);
  if (const std::string warning = scaling_warning(problem.arrays()); log && !warning.empty()) {
    log(LogLevel::kWarning, fmt::format("{}: {}", file.name(), warning));
  }
  return linear_instance(std::move(problem));
}

}  // namespace

std::unique_ptr<Instance> linear_instance(Problem problem) {
  return std::make_unique<LinearInstance>(std::move(problem));
}

void require_method_for(const Problem& problem, const Options& options) {
  const std::string_view method = options.text("method");
  if (method == "auto" || method == "benders" || problem.has_quadratic_objective()) return;
  if (is_discrete(problem, options)) {
    if (method == "branch-and-cut") return;
    throw InputError(fmt::format(
        "unknown method '{}' for an integer program; choose auto, branch-and-cut or benders, or add --relax", method));
  }
  // The LP solver lists its own methods, and knows nothing of decomposition.
  try {
    const MethodSettings settings(Options().set("method", method));
  } catch (const InputError& error) {
    throw InputError(error.cause() + ", or benders");
  }
}

Kind linear_kind() {
  return {.name = "linear",
          .detect = [](const TextFile& file) { return problem_format_of(file).has_value(); },
          .read = read};
}

}  // namespace weir
