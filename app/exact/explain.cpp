#include "app/exact/explain.hpp"

#include <weir/error.hpp>
#include <weir/exact.hpp>

#include "app/linear/linear_kind.hpp"
#include "engine/exact/rational_lp.hpp"

namespace weir {

Conflict explain(const Input& input, const TextFile& file, const Problem& formulation, bool always_exact,
                 const Options& options, Control control) {
  const bool is_linear = !formulation.has_integers() && !formulation.has_disjunctions();
  if (always_exact && !is_linear) throw InputError(input.file, "--exact", "needs an LP, or --relax");
  Conflict found = find_conflict(formulation, options, control);
  if (!is_linear || (found.status == Status::kFeasible && !always_exact)) return found;
  control.limits.seconds -= found.seconds;
  // Hide the progress of the inner LPs.
  if (control.log_level == LogLevel::kProgress) control.log_level = LogLevel::kWarning;
  const ExactProblem exact = input.kind == linear_kind().name ? ExactData::read(file, {}) : ExactProblem(formulation);
  Conflict proved = prove_conflict(exact, found, options, control);
  if (proved.status != Status::kUnknown || always_exact) return proved;
  found.stop_reason = proved.stop_reason;
  found.is_irreducible = false;
  return found;
}

}  // namespace weir
