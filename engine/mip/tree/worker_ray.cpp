// The worker at a node whose LP is unbounded.

#include <cmath>

#include "engine/certify/sums.hpp"
#include "engine/mip/branching/builtin.hpp"
#include "engine/mip/branching/enforcement.hpp"
#include "engine/mip/tree/worker.hpp"

namespace weir {
namespace {

// Distances along a ray.
constexpr double kFarAlongRay = 1e12;    // beyond every breakpoint of postsolve, and every lazy constraint of sane size
constexpr double kPastAllBounds = 1e32;  // even for the smallest entry of the ray that counts
constexpr double kNegligibleRate = 1e-11;  // relative to the largest entry; roundoff that such a distance would magnify

/// The point at a distance along the LP's ray, in original columns.
std::vector<double> along_ray(NodeContext& context, double distance, double min_rate = kNegligibleRate) {
  const std::span<const double> ray = context.lp().ray();
  const double largest = largest_magnitude(ray);
  std::vector<double> point(context.values().begin(), context.values().end());
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (std::abs(ray[j]) > min_rate * largest) point[j] += distance * ray[j] / largest;
    if (context.problem().arrays.types[j] == VariableType::kInteger) point[j] = std::round(point[j]);
  }
  return context.reformulation().restore(point);
}

/// The LP's ray in original columns. If that fails the check, its slowest entries were real, or are lost in the
/// rounding of postsolve.
std::vector<double> original_ray(NodeContext& context) {
  const auto measured_at = [&](double distance, double min_rate) {
    const std::vector<double> near = along_ray(context, distance, min_rate);
    std::vector<double> ray = along_ray(context, 2 * distance, min_rate);
    for (std::size_t j = 0; j < ray.size(); ++j) ray[j] = (ray[j] - near[j]) / distance;
    return ray;
  };
  std::vector<double> ray = measured_at(kFarAlongRay, kNegligibleRate);
  return certify::ray_fault(Problem(context.task().problem), ray).empty() ? ray : measured_at(kPastAllBounds, 0);
}

}  // namespace

/// The problem is unbounded if the LP's point is a solution, and the ray from it violates no lazy constraint or
/// disjunction.
Worker::Result Worker::judge_ray() {
  const bool only_linear = run_.task.disjunctions == nullptr && run_.task.lazy_constraints == nullptr;
  if (!only_linear || run_.solutions.all().empty()) {
    if (!context_.fractional().empty()) return apply(branch_most_fractional(context_));
    if (run_.task.disjunctions != nullptr) {
      const std::vector<double> far = along_ray(context_, kFarAlongRay);
      const std::vector<double> endless = along_ray(context_, kPastAllBounds);
      for (const std::span<const double> point : {context_.original_values(), std::span(far), std::span(endless)}) {
        if (const std::optional<Branching> children = branch_on_disjunction(context_, point)) return apply(*children);
      }
    }
    const SubmitResult submitted = context_.submit(context_.values(), "relaxation");
    if (context_.take_lazy_constraints()) return Result::kChanged;
    if (!submitted.is_solution()) return split_or_give_up();
    for (const double distance : {1e3, 1e6, kFarAlongRay}) {
      if (run_.task.lazy_constraints != nullptr && !run_.task.lazy_constraints->accept(along_ray(context_, distance)))
        return Result::kChanged;
    }
    if (!only_linear) run_.ray_start = run_.reformulation.restore(context_.values());
  }
  run_.ray = original_ray(context_);
  return Result::kDone;
}

}  // namespace weir
