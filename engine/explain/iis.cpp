// Finds an irreducible infeasible subsystem (IIS) by the deletion filter (Chinneck and Dravnieks, 1991): drop each
// member without which the rest is still infeasible. The support of a Farkas proof at a vertex is an IIS (Gleeson and
// Ryan, 1990), so in an LP one trial drops all other members, and the later trials mostly confirm.

#include <algorithm>
#include <functional>

#include <weir/conflict.hpp>
#include <weir/lp_solver.hpp>
#include <weir/solve_mip.hpp>

#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/explain/farkas_support.hpp"
#include "engine/explain/parameters.hpp"
#include "engine/problem/objective_forms.hpp"

namespace weir {
namespace {

/// In the order of the trials. Bounds come last: a MIP is slow to solve without them, and in an IIS they are easier to
/// read than rows.
enum class Part : std::uint8_t { kRow, kIndicator, kSos, kSemiContinuous, kLower, kUpper };

struct Member {
  Part part;
  std::int32_t index;
  bool is_in = true;

  bool is_linear() const { return part == Part::kRow || part == Part::kLower || part == Part::kUpper; }
};

std::vector<Member> members_of(const Problem& problem) {
  const ProblemArrays& arrays = problem.arrays();
  std::vector<Member> members;
  for (std::int32_t row = 0; row < arrays.row_count(); ++row) members.push_back({Part::kRow, row});
  for (std::int32_t at = 0; at < count_of(problem.indicators()); ++at) members.push_back({Part::kIndicator, at});
  for (std::int32_t at = 0; at < count_of(problem.sos()); ++at) members.push_back({Part::kSos, at});
  for (const SemiContinuous& semi : problem.semi_continuous()) {
    members.push_back({Part::kSemiContinuous, to_int(semi.column)});
  }
  for (std::int32_t column = 0; column < arrays.column_count(); ++column) {
    if (arrays.column_lower[column] > -kInfinity) members.push_back({Part::kLower, column});
    if (arrays.column_upper[column] < kInfinity) members.push_back({Part::kUpper, column});
  }
  return members;
}

Conflict subsystem_of(std::span<const Member> members) {
  Conflict iis;
  for (const auto [part, index, is_in] : members) {
    if (!is_in) continue;
    switch (part) {
      case Part::kRow: iis.rows.push_back(Row{index}); break;
      case Part::kIndicator: iis.indicators.push_back(index); break;
      case Part::kSos: iis.sos.push_back(index); break;
      case Part::kSemiContinuous: iis.semi_continuous.push_back(Col{index}); break;
      case Part::kLower: iis.lower.push_back(Col{index}); break;
      case Part::kUpper: iis.upper.push_back(Col{index}); break;
    }
  }
  for (auto* columns : {&iis.lower, &iis.upper, &iis.semi_continuous}) std::ranges::sort(*columns);
  std::ranges::sort(iis.rows);
  return iis;
}

class DeletionFilter {
 public:
  DeletionFilter(const Problem& problem, const Options& options, const Control& control)
      : problem_(problem),
        arrays_(problem.arrays()),
        options_(inner_options(options)),
        budget_(control),
        members_(members_of(problem)),
        lp_(without_objective(arrays_), options_) {}

  Conflict run() {
    const ScopedTimer timer(budget_, "explain");
    Status status = solve_relaxation();
    if (status == Status::kInfeasible) filter_relaxation();
    if (!options_.is_on("relax") && is_discrete()) {
      if (status != Status::kInfeasible) status = search(budget_.control().limits.nodes);
      is_irreducible_ = is_searching_ = true;
      if (status == Status::kInfeasible) filter(members_);
    }
    Conflict iis = status == Status::kInfeasible ? subsystem_of(members_) : Conflict();
    iis.status = status == Status::kOptimal ? Status::kFeasible : status;
    iis.is_irreducible = status == Status::kInfeasible && is_irreducible_;
    iis.method = "deletion-filter";
    iis.statistics.set("trials", trials_);
    budget_.report(iis);
    if (!iis.is_irreducible && iis.status != Status::kFeasible) {
      iis.stop_reason = budget_.spent() ? budget_.stop_reason() : undecided_by_;
    }
    return iis;
  }

 private:
  bool is_discrete() const {
    const Problem part = subproblem(problem_, subsystem_of(members_));
    return part.has_integers() || part.has_disjunctions();
  }

  void filter_relaxation() {
    std::erase_if(members_, std::not_fn(&Member::is_linear));
    const Conflict support = farkas_support(arrays_, lp_.farkas());
    const auto proof =
        std::ranges::stable_partition(members_, [&](const Member& member) { return !is_among(member, support); });
    filter(std::span(members_.begin(), proof.begin()));
    for (Member& member : proof) filter({&member, 1});
    std::erase_if(members_, std::not_fn(&Member::is_in));
  }

  static bool is_among(const Member& member, const Conflict& linear) {
    if (member.part == Part::kRow) return std::ranges::binary_search(linear.rows, Row{member.index});
    return std::ranges::binary_search(member.part == Part::kUpper ? linear.upper : linear.lower, Col{member.index});
  }

  /// Tries to drop the whole block, and then its halves.
  void filter(std::span<Member> block) {
    if (block.empty()) return;
    if (budget_.spent()) {
      is_irreducible_ = false;
      return;
    }
    for (Member& member : block) include(member, false);
    const Status status = is_searching_ ? search(options_.integer("explain.nodes")) : solve_relaxation();
    if (budget_.progress_due()) {
      const auto left = std::ranges::count(members_, true, &Member::is_in);
      budget_.log(LogLevel::kProgress, fmt::format("{:7.1f}s  trial {}: {} members", budget_.seconds(), trials_, left));
    }
    if (status == Status::kInfeasible) return;
    for (Member& member : block) include(member, true);
    if (block.size() == 1) {
      is_irreducible_ = is_irreducible_ && status != Status::kUnknown;
      return;
    }
    filter(block.first(block.size() / 2));
    filter(block.subspan(block.size() / 2));
  }

  void include(Member& member, bool is_in) {
    member.is_in = is_in;
    if (is_searching_) return;
    const std::int32_t at = member.index;
    if (member.part == Part::kRow) {
      lp_.set_bounds(Row{at}, is_in ? arrays_.row_lower[at] : -kInfinity, is_in ? arrays_.row_upper[at] : kInfinity);
    } else if (member.part == Part::kLower) {
      lp_.set_bounds(Col{at}, is_in ? arrays_.column_lower[at] : -kInfinity, lp_.upper(Col{at}));
    } else {
      lp_.set_bounds(Col{at}, lp_.lower(Col{at}), is_in ? arrays_.column_upper[at] : kInfinity);
    }
  }

  // These two return infeasible, unknown, or optimal for any feasible point, since there is no objective.

  Status solve_relaxation() {
    ++trials_;
    Control rest = counted_control(budget_);
    const std::int64_t variables = 1 + lp_.row_count() + std::int64_t{lp_.column_count()};
    rest.limits.iterations = std::min(rest.limits.iterations, parameters_.iterations_per_variable * variables);
    lp_.solve_in_place(rest);
    budget_.count_iterations(lp_.iterations());
    Outcome outcome{.status = lp_.status(), .stop_reason = lp_.stop_reason()};
    outcome.statistics.set("work", lp_.work());
    return verdict_of(outcome);
  }

  Status search(std::int64_t nodes) {
    ++trials_;
    Control rest = budget_.remaining();
    rest.limits.nodes = nodes;
    return verdict_of(solve_mip(subproblem(problem_, subsystem_of(members_)), options_, rest));
  }

  Status verdict_of(const Outcome& outcome) {
    budget_.absorb(outcome);
    if (outcome.status == Status::kUnknown) undecided_by_ = outcome.stop_reason;
    return outcome.has_solution() ? Status::kOptimal : outcome.status;
  }

  const Problem& problem_;
  const ProblemArrays& arrays_;
  Options options_;
  IisParameters parameters_{options_};
  Budget budget_;
  std::vector<Member> members_;
  LpSolver lp_;
  bool is_searching_ = false;
  bool is_irreducible_ = true;
  StopReason undecided_by_ = StopReason::kNone;
  std::int64_t trials_ = 0;
};

}  // namespace

Conflict find_conflict(const Problem& problem, const Options& options, const Control& control) {
  return DeletionFilter(problem, options, control).run();
}

}  // namespace weir
