#include <algorithm>
#include <cmath>

#include <weir/outcome.hpp>

namespace weir {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::kOptimal: return "optimal";
    case Status::kFeasible: return "feasible";
    case Status::kInfeasible: return "infeasible";
    case Status::kUnbounded: return "unbounded";
    case Status::kUnknown: break;
  }
  return "unknown";
}

std::string_view to_string(StopReason reason) {
  switch (reason) {
    case StopReason::kTime: return "time-limit";
    case StopReason::kWork: return "work-limit";
    case StopReason::kIterations: return "iteration-limit";
    case StopReason::kNodes: return "node-limit";
    case StopReason::kSolutions: return "solution-limit";
    case StopReason::kMemory: return "memory-limit";
    case StopReason::kInterrupt: return "interrupt";
    case StopReason::kCutoff: return "cutoff";
    case StopReason::kNoProgress: return "no-progress";
    case StopReason::kNumerics: return "numerics";
    case StopReason::kNone: break;
  }
  return "none";
}

double Statistics::operator[](std::string_view name) const {
  const auto found = std::ranges::find(entries_, name, &Entry::name);
  return found == entries_.end() ? 0 : found->value;
}

double& Statistics::slot(std::string_view name) {
  const auto found = std::ranges::find(entries_, name, &Entry::name);
  return found == entries_.end() ? entries_.emplace_back(Entry{std::string(name)}).value : found->value;
}

std::optional<double> Outcome::gap() const {
  if (!objective || !bound) return std::nullopt;
  return std::abs(*objective - *bound) / std::max(std::abs(*objective), 1e-9);
}

}  // namespace weir
