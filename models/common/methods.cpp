#include "models/common/methods.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include <weir/error.hpp>

#include "core/text/format.hpp"
#include "core/text/words.hpp"

namespace weir {

namespace {

constexpr std::int64_t kWorkWithoutLimits = 2'000'000'000;

bool has_no_limit(const Budget& budget) {
  const Limits& limits = budget.control().limits;
  return limits.seconds == kInfinity && std::min({limits.work, limits.iterations, limits.nodes}) == kUnlimited;
}

}  // namespace

std::string_view chosen_method(const Options& options, std::string_view model,
                               std::initializer_list<std::string_view> methods) {
  const std::string_view asked = options.text("method");
  if (asked == "auto") return *methods.begin();
  std::string known = "auto";
  for (const std::string_view method : methods) {
    if (method == asked) return method;
    known += fmt::format(", {}", method);
  }
  throw InputError("method", fmt::format("{} has no method {}; it has {}", model, in_quotes(asked), known));
}

void absorb_main(Budget& budget, const Outcome& inner) {
  if (inner.stop_reason != StopReason::kNone) budget.stop(inner.stop_reason);
  absorb_counted(budget, inner);
}

Control search_control(const Budget& budget) {
  Control control = main_control(budget);
  control.limits.nodes = budget.control().limits.nodes;
  control.limits.solutions = budget.control().limits.solutions;
  return control;
}

Control capped_control(const Budget& budget) {
  Control control = search_control(budget);
  if (has_no_limit(budget)) control.limits.work = kWorkWithoutLimits;
  return control;
}

void absorb_capped(Budget& budget, const Outcome& inner) {
  if (inner.stop_reason == StopReason::kWork && has_no_limit(budget)) {
    budget.log(LogLevel::kWarning,
               "no limit is set, so the search ends with its gap open; to go on, give a time limit");
  }
  absorb_main(budget, inner);
}

ExactGap::ExactGap(const Options& options)
    : relative_(options.is_set("gap") ? options.real("gap") : 1e-7),
      absolute_(options.is_set("absolute_gap") ? options.real("absolute_gap") : 1e-12) {}

bool ExactGap::is_closed(double objective, double bound) const {
  return objective - bound <= std::max(absolute_, relative_ * std::abs(objective));
}

}  // namespace weir
