#include "app/stochastic/answer.hpp"

#include <algorithm>

#include "app/linear/nonzeros.hpp"
#include "core/interruption.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/csv_text.hpp"
#include "core/text/format.hpp"
#include "core/text/numbers.hpp"
#include "engine/benders/solve.hpp"
#include "engine/formats/written_names.hpp"

namespace weir::stochastic {

StochasticAnswer::StochasticAnswer(const smps::Model& model, const Options& options, const Control& control,
                                   Channel* channel)
    : model_(model), is_sample_(options.integer("scenarios") > 0) {
  Budget budget(control);
  result_.method = "none";
  try {
    solve(options, budget, channel);
  } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): the budget has the reason
  }
  result_.statistics.set("scenarios", problem_.scenarios.size());
  budget.report(result_);
}

void StochasticAnswer::solve(const Options& options, Budget& budget, Channel* channel) {
  benders::Decomposition parts;
  {
    const ScopedTimer timer(budget, "scenarios");
    problem_ = smps::scenarios_of(model_, options, budget);
    parts = stages_.emplace(problem_).decompose();
  }
  Control rest = budget.control();
  rest.limits.seconds = budget.remaining().limits.seconds;
  result_ = benders::solve(std::move(parts), options, rest, channel);
  budget.absorb(result_);
  if (!result_.has_solution() || result_.stop_reason != StopReason::kNone) return;
  if (is_sample_) estimate_ = estimate_objective(model_, first_stage(), options, budget, channel);
  if (options.is_on("stochastic.mean_value"))
    mean_value_plan_ = try_mean_value_plan(problem_, options, budget, channel);
}

/// The mean-value plan is a solution too, so the value is not negative but for the gap.
std::optional<double> StochasticAnswer::value_of_stochastic_solution() const {
  if (mean_value_plan_.result != MeanValuePlan::Result::kEvaluated) return std::nullopt;
  const auto sign = static_cast<double>(model_.core.arrays().sense);
  return std::max(0.0, sign * (mean_value_plan_.expected_objective - *result_.objective));
}

void StochasticAnswer::write_solution(JsonWriter& json) const {
  if (result_.has_solution()) write_nonzeros<Col>("first_stage", first_stage(), *stages_, json);
  if (const std::optional<double> value = value_of_stochastic_solution()) {
    json.member("value_of_stochastic_solution", *value);
  }
  if (estimate_ && estimate_->is_feasible) {
    json.key("confidence_interval").begin_object_on_one_line().member("scenarios", estimate_->scenarios);
    json.member("lower", estimate_->mean - estimate_->half_width);
    json.member("upper", estimate_->mean + estimate_->half_width).end();
  }
  if (!result_.values.empty()) write_nonzeros<Col>("columns", result_.values, *stages_, json);
  if (!result_.duals.empty()) write_nonzeros<Row>("duals", result_.duals, *stages_, json);
  if (!result_.farkas.empty()) write_nonzeros<Row>("farkas", result_.farkas, *stages_, json);
  if (!result_.ray.empty()) write_nonzeros<Col>("ray", result_.ray, *stages_, json);
}

std::string StochasticAnswer::summary() const {
  std::string text = fmt::format("scenarios: {}", problem_.scenarios.size());
  if (is_sample_) text += fmt::format(", drawn from {:.6g}", model_.scenario_count());
  text += '\n';
  return result_.has_solution() ? text + assessment_summary() + first_stage_summary(model_.core, first_stage()) : text;
}

std::string StochasticAnswer::assessment_summary() const {
  using Result = MeanValuePlan::Result;
  std::string text;
  if (mean_value_plan_.result != Result::kUnknown) {
    text = "value of the stochastic solution: ";
    if (const std::optional<double> value = value_of_stochastic_solution()) {
      text += fmt::format("{:.6g} (the plan for the mean scenario gives {:.10g})\n", *value,
                          mean_value_plan_.expected_objective + 0.0);
    } else {
      text += mean_value_plan_.result == Result::kNoPlan
                  ? "undefined (the mean scenario has no optimum)\n"
                  : "infinite (the plan for the mean scenario is infeasible in others)\n";
    }
  }
  if (!estimate_) return text;
  const auto& [count, is_feasible, mean, half_width] = *estimate_;
  if (!is_feasible)
    return text + fmt::format("confidence interval: none (infeasible in some of {} fresh scenarios)\n", count);
  return text + fmt::format("95% confidence interval: {:.8g} to {:.8g} (this decision in {} fresh scenarios)\n",
                            mean - half_width, mean + half_width, count);
}

/// The only other format is a table of the first stage.
void StochasticAnswer::write_as(std::string_view /*format*/, OutputFile& file) const {
  file.write("name,value\n");
  if (!result_.has_solution()) return;
  for (const Col column : stages_->first_columns()) {
    file.write(fmt::format("{},{}\n", csv_text(model_.core.name(column)), real_text(result_.values[column])));
  }
}

std::string first_stage_summary(const Problem& core, std::span<const double> values) {
  constexpr std::int32_t kMaxShown = 100;
  std::string text = "first stage:\n";
  std::int32_t count = 0;
  for (const Col column : IndexRange<Col>(count_of(values))) {
    if (values[to_int(column)] == 0 || ++count > kMaxShown) continue;
    text += fmt::format("  {} = {:.10g}\n", on_one_line(core.name(column)), values[to_int(column)]);
  }
  if (count == 0) text += "  all columns are 0\n";
  if (count > kMaxShown) text += fmt::format("  and {} more; --output saves them.\n", count - kMaxShown);
  return text;
}

}  // namespace weir::stochastic
