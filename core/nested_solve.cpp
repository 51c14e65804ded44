#include "core/nested_solve.hpp"

#include <algorithm>

namespace weir {

Options inner_options(Options options) { return options.set("method", "auto"); }

Control counted_control(const Budget& budget) {
  Control control = budget.remaining();
  const std::int64_t limit = budget.control().limits.iterations;
  if (limit != kUnlimited) control.limits.iterations = std::max<std::int64_t>(0, limit - budget.iterations());
  return control;
}

Control main_control(const Budget& budget) {
  Control control = counted_control(budget);
  control.log_level = budget.control().log_level;
  return control;
}

void absorb_counted(Budget& budget, const Outcome& inner) {
  budget.count_iterations(static_cast<std::int64_t>(inner.statistics["iterations"]));
  budget.absorb(inner);
}

Control successor_control(const Budget& budget) {
  const Limits left = budget.remaining().limits;
  Control control = budget.control();
  control.limits.seconds = left.seconds;
  control.limits.work = left.work;
  return control;
}

}  // namespace weir
