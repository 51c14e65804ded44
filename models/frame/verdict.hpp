#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

#include <weir/options.hpp>
#include <weir/outcome.hpp>

#include "core/text/format.hpp"

namespace weir {

// What the `check` of every model is made of.

/// The first fault of a result. It never leaves `verdict_of`.
class Fault : public std::runtime_error {
 public:
  template <class... Arguments>
  explicit Fault(fmt::format_string<Arguments...> pattern, Arguments&&... arguments)
      : std::runtime_error(fmt::format(pattern, std::forward<Arguments>(arguments)...)) {}
};

/// Runs an audit, which returns what it has proved or throws a `Fault`.
Verdict verdict_of(const std::function<std::string()>& audit);

/// By more than 1e-6, relative to the limit if that exceeds 1. A value that is not a number exceeds everything.
bool exceeds(double value, double limit);
bool differs(double value, double wanted);

/// Throws unless the outcome has a solution with this objective.
void require_objective(const Outcome& outcome, double true_objective);
/// Of a minimisation: throws unless the witness proves the outcome's bound, which an optimum must have. Returns what is
/// then known, as the end of a sentence.
std::string judge_bound(const Outcome& outcome, double proved_bound);
/// The same for a search, whose bound has no witness: throws only if the status, the objective and the bound contradict
/// each other under the gaps of the run's options.
std::string judge_search(const Outcome& outcome, const Options& options);

}  // namespace weir
