#pragma once

#include <initializer_list>
#include <string_view>

#include <weir/options.hpp>

#include "core/budget.hpp"
#include "core/nested_solve.hpp"

namespace weir {

/// The option `method` as one of `methods`, of which `auto` means the first. Throws `InputError` for any other.
std::string_view chosen_method(const Options& options, std::string_view model,
                               std::initializer_list<std::string_view> methods);

/// Charges the work and the iterations of a solver called with `main_control`, and stops if it did.
void absorb_main(Budget& budget, const Outcome& inner);

/// As `main_control`, with the limits on nodes and solutions too.
Control search_control(const Budget& budget);
/// The same for a MIP whose gap may never close. If the user has set no limit, it gets one of a few seconds' work.
Control capped_control(const Budget& budget);
/// As `absorb_main`, with a warning if that limit ended it.
void absorb_capped(Budget& budget, const Outcome& inner);

/// When an objective counts as optimal, in a model whose methods are exact: unless they are set, `gap` is 1e-7 and
/// `absolute_gap` is only what rounding needs.
class ExactGap {
 public:
  explicit ExactGap(const Options& options);

  double relative() const { return relative_; }
  double absolute() const { return absolute_; }
  bool is_closed(double objective, double bound) const;

 private:
  double relative_;
  double absolute_;
};

}  // namespace weir
