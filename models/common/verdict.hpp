#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

#include <weir/options.hpp>
#include <weir/outcome.hpp>

#include "core/text/format.hpp"

namespace weir {

// Helpers for the `check` of every model.

/// The first fault of a result. It never leaves `verdict_of`.
class Fault : public std::runtime_error {
 public:
  template <class... Arguments>
  explicit Fault(fmt::format_string<Arguments...> pattern, Arguments&&... arguments)
      : std::runtime_error(fmt::format(pattern, std::forward<Arguments>(arguments)...)) {}
};

/// Runs an audit, which returns what it has proved or throws a `Fault`.
Verdict verdict_of(const std::function<std::string()>& audit);

/// Where an audit reports the rules that a plan breaks. The check of a result ends at the first, as a `Fault`; the
/// score of a planner's own plan lists them.
class Violations {
 public:
  Violations() = default;

  template <class... Arguments>
  void add(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
    record(fmt::format(pattern, std::forward<Arguments>(arguments)...));
  }

  /// Runs an audit, which returns what the plan is worth, such as "costs 12".
  static Verdict score(const std::function<std::string(Violations&)>& audit);

 private:
  void record(std::string violation);

  bool are_listed_ = false;
  std::int64_t count_ = 0;
  std::string list_;
};

// A number may be off by 1e-6 of its size, or of its `unit` if that is more. A model in tiny units passes those of its
// `UnitScaling`, so that it is checked as strictly as in ordinary units.

/// A value that is not a number exceeds everything.
bool exceeds(double value, double limit, double unit = 1);
bool differs(double value, double wanted, double unit = 1);

/// Throws unless the outcome has a solution with this objective.
void require_objective(const Outcome& outcome, double true_objective, double unit = 1);
/// For a minimisation with a solution: throws if its status, objective and bound contradict each other under the gaps
/// of the run's options.
void require_gap(const Outcome& outcome, const Options& options, double unit = 1);
/// For a minimisation: throws unless the certificate proves the outcome's bound, which an optimum must have. Returns
/// what is then known, as the end of a sentence.
std::string judge_bound(const Outcome& outcome, double proved_bound, double unit = 1);
/// The same for a search, whose bound has no certificate, so that only `require_gap` is left to do.
std::string judge_search(const Outcome& outcome, const Options& options, double unit = 1);

}  // namespace weir
