#include "engine/lp/barrier/barrier.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/text/format.hpp"
#include "engine/lp/barrier/newton_system.hpp"

namespace weir {
namespace {

/// Tells when the method has stalled or diverges.
class ProgressWatch {
 public:
  explicit ProgressWatch(const BarrierParameters& parameters) : parameters_(parameters) {}

  bool has_stalled(const KktResiduals& now) {
    constexpr double kProgressShare = 0.9;
    constexpr double kClosedGap = 1e-8;
    constexpr double kFarBelow = 1e-3;
    constexpr double kDivergence = 1e8;
    // The relative gap stays near 1 while the objective falls with it, so mu stands for it. A part that is far below
    // the error cannot lower it.
    const std::array parts{now.primal_infeasibility, now.dual_infeasibility, now.gap};
    const std::array measures{now.primal_infeasibility, now.dual_infeasibility, now.mu};
    ++idle_iterations_;
    for (std::size_t at = 0; at < parts.size(); ++at) {
      if (!(measures[at] < kProgressShare * least_[at])) continue;
      least_[at] = measures[at];
      if (parts[at] >= kFarBelow * std::min(now.error(), 1.0)) idle_iterations_ = 0;
    }
    // Once the gap is closed, only rounding holds the rest back.
    const bool is_final = now.gap < kClosedGap;
    return now.mu > kDivergence * least_.back() ||
           idle_iterations_ >= (is_final ? parameters_.final_stall_iterations : parameters_.stall_iterations);
  }

 private:
  const BarrierParameters& parameters_;
  std::array<double, 3> least_{kInfinity, kInfinity, kInfinity};
  std::int32_t idle_iterations_ = 0;
};

class PathFollower {
 public:
  PathFollower(const StandardForm& form, KktSolver& kkt, const BarrierSettings& settings, Budget& budget)
      : form_(form),
        settings_(settings),
        parameters_(settings.parameters),
        budget_(budget),
        loops_(kkt.loops()),
        newton_(form, kkt, budget),
        point_(form),
        direction_(form),
        trial_(form),
        t_(form.bounds.size()),
        trial_t_(form.bounds.size()) {}

  BarrierResult solve() {
    result_.status =
        newton_.choose_start(point_, settings_.start_distance) ? follow_path() : BarrierStatus::kInterrupted;
    if (is_at_best_) result_.point = std::move(point_);
    return std::move(result_);
  }

 private:
  BarrierStatus follow_path() {
    for (ProgressWatch watch(parameters_);; ++result_.iterations) {
      if constexpr (kChecksInvariants) point_.check_invariants(form_);
      const KktResiduals residuals = newton_.measure(point_);
      if (!std::isfinite(residuals.objective + residuals.mu)) break;
      log(residuals);
      const bool ends_early = may_end_early(residuals.error(), result_.residuals.error());
      const bool has_converged = converges(residuals);
      is_at_best_ = has_converged || residuals.error() < result_.residuals.error();
      if (is_at_best_) result_.residuals = residuals;
      if (has_converged) return BarrierStatus::kConverged;
      if (proves_infeasibility(residuals)) return BarrierStatus::kInfeasible;
      if (ends_early || watch.has_stalled(residuals) || result_.iterations >= parameters_.max_iterations) break;
      if (must_stop() || !iterate(residuals.mu)) return BarrierStatus::kInterrupted;
    }
    return result_.residuals.error() <= parameters_.acceptable_error ? BarrierStatus::kAcceptable
                                                                     : BarrierStatus::kFailed;
  }

  bool converges(const KktResiduals& residuals) const {
    constexpr double kNearTarget = 3;
    if (!settings_.accepts_point) return residuals.error() <= parameters_.target_error;
    return residuals.error() <= kNearTarget * parameters_.target_error && settings_.accepts_point(point_);
  }

  /// Close to the optimum, crossover is faster than iterations that gain little or are costly.
  bool may_end_early(double error, double best_error) const {
    constexpr double kCostlyFactorization = 20;
    return std::min(error, best_error) < settings_.early_error &&
           (2 * error > best_error || newton_.factorization_cost() > kCostlyFactorization);
  }

  /// On an infeasible problem the dual objective passes the primal one, and y and its direction tend to a ray.
  bool proves_infeasibility(const KktResiduals& residuals) {
    if (!settings_.accepts_farkas || residuals.dual_objective <= residuals.objective) return false;
    budget_.charge(form_.pass_work());
    return std::ranges::any_of(std::array{&direction_.y, &point_.y}, [&](const std::vector<double>* y) {
      return form_.is_farkas_ray(*y) && settings_.accepts_farkas(*y);
    });
  }

  bool must_stop() { return (settings_.should_stop && settings_.should_stop(result_.iterations)) || budget_.spent(); }

  bool iterate(double mu) {
    if (!newton_.factorize(point_)) return false;
    // Without bounds, one Newton step solves a QP.
    const double target = t_.empty() ? 0 : predict(mu);
    correct(target);
    // A corrector costs a solve, so their number grows with the cost of a factorisation in solves.
    const int correctors = std::min(parameters_.max_correctors, std::ilogb(3 * (1 + newton_.factorization_cost())));
    for (int round = 0; round < correctors && !budget_.spent() && centre(target);) ++round;
    longest_ = newton_.refine(point_, t_, direction_, parameters_.max_refinements);
    if (budget_.spent()) return false;
    take_step();
    budget_.count_iterations();
    return true;
  }

  void for_each_bound(const auto& visit) const { loops_.for_each_index(count_of(t_), visit); }

  static StepLengths at_most_one(StepLengths steps) { return {std::min(steps.primal, 1.0), std::min(steps.dual, 1.0)}; }
  static double total(StepLengths steps) { return std::min(steps.primal, 1.0) + std::min(steps.dual, 1.0); }

  double product_after(StepLengths steps, std::int32_t at) const {
    return (point_.s[at] + steps.primal * direction_.s[at]) * (point_.z[at] + steps.dual * direction_.z[at]);
  }

  /// The predictor: the affine-scaling direction aims at s z = 0. Returns the target sigma mu, where the centring
  /// parameter sigma is the cube of the ratio by which the affine step would reduce mu. A short last step raises it.
  double predict(double mu) {
    constexpr double kMaxRatio = 0.3;  // keeps sigma below 1 even if the affine step is very short
    constexpr double kCentringAfterShortStep = 0.3;
    for_each_bound([&](std::int32_t at) { t_[at] = -point_.s[at] * point_.z[at]; });
    longest_ = newton_.solve(point_, t_, direction_);
    const StepLengths steps = at_most_one(longest_);
    const double products = loops_.sum(count_of(t_), [&](std::int32_t first, std::int32_t last) {
      double sum = 0;
      for (std::int32_t at = first; at < last; ++at) sum += product_after(steps, at);
      return sum;
    });
    const double ratio = std::clamp(products / count_of(t_) / mu, 0.0, 1.0);
    const double min_sigma = kCentringAfterShortStep * (1 - std::min(steps_.primal, steps_.dual));
    return std::max(min_sigma, ratio * ratio * std::min(ratio, kMaxRatio)) * mu;
  }

  /// Mehrotra's corrector: adds the target and the second-order term of the affine direction to t.
  void correct(double target) {
    for_each_bound([&](std::int32_t at) { t_[at] += target - direction_.s[at] * direction_.z[at]; });
    longest_ = newton_.solve(point_, t_, direction_);
  }

  /// Gondzio's corrector: tries longer steps, and pulls the products s z that would be outliers there back towards the
  /// target. Returns whether another corrector may pay.
  bool centre(double target) {
    constexpr double kSpread = 10;
    constexpr double kLongEnough = 0.9;
    constexpr double kWorthwhileGain = 1.05;
    if (std::min(longest_.primal, longest_.dual) >= kLongEnough) return false;
    const auto beyond = [](double step) { return std::min(1.0, 1.5 * step + 0.2); };
    const StepLengths wanted{beyond(longest_.primal), beyond(longest_.dual)};
    for_each_bound([&](std::int32_t at) {
      const double product = product_after(wanted, at);
      const double pull = std::clamp(product, target / kSpread, target * kSpread) - product;
      trial_t_[at] = t_[at] + std::max(pull, -target * kSpread);
    });
    StepLengths reached = newton_.solve(point_, trial_t_, trial_);
    weigh_trial(reached);
    const double gain = total(reached) / total(longest_);
    if (!(gain > 1)) return false;
    std::swap(direction_, trial_);
    std::swap(t_, trial_t_);
    longest_ = reached;
    return gain > kWorthwhileGain;
  }

  /// A part of a corrector often allows a longer step than all of it. This keeps the best of a few.
  void weigh_trial(StepLengths& reached) {
    static constexpr std::array kWeights{0.75, 0.5, 0.25};
    struct Trials {
      std::array<StepLengths, kWeights.size()> longest;
      void operator+=(const Trials& other) {
        for (std::size_t at = 0; at < longest.size(); ++at) longest[at] += other.longest[at];
      }
    };
    const Trials trials = loops_.sum(count_of(t_), [&](std::int32_t first, std::int32_t last) {
      Trials found;
      found.longest.fill({1, 1});
      StepLengths most{1, 1};
      for (std::int32_t at = first; at < last; ++at) {
        if (point_.s[at] + most.primal * std::min(direction_.s[at], trial_.s[at]) >= 0 &&
            point_.z[at] + most.dual * std::min(direction_.z[at], trial_.z[at]) >= 0)
          continue;
        most = {};
        for (std::size_t k = 0; k < kWeights.size(); ++k) {
          StepLengths& steps = found.longest[k];
          limit_step(point_.s[at], mix(direction_.s[at], trial_.s[at], kWeights[k]), steps.primal);
          limit_step(point_.z[at], mix(direction_.z[at], trial_.z[at], kWeights[k]), steps.dual);
          most = {std::max(most.primal, steps.primal), std::max(most.dual, steps.dual)};
        }
      }
      return found;
    });
    budget_.charge(2 * std::ssize(t_));
    const auto* const best = std::ranges::max_element(trials.longest, {}, total);
    if (total(*best) <= std::max(total(reached), total(longest_))) return;
    reached = *best;
    const double weight = kWeights[best - trials.longest.begin()];
    const auto blend = [&](const std::vector<double>& before, std::vector<double>& trial) {
      loops_.for_each_index(count_of(trial), [&](std::int32_t at) { trial[at] = mix(before[at], trial[at], weight); });
    };
    for (const auto part : kParts) blend(direction_.*part, trial_.*part);
    blend(t_, trial_t_);
  }

  static double mix(double before, double trial, double weight) { return before + weight * (trial - before); }

  void take_step() {
    constexpr double kMinStepShare = 0.9;
    constexpr double kMaxStepShare = 0.9995;
    // The fraction to the boundary is smaller after a short step, which shows that the point is badly centred.
    const double share = std::lerp(kMinStepShare, kMaxStepShare, std::min({longest_.primal, longest_.dual, 1.0}));
    steps_ = at_most_one({share * longest_.primal, share * longest_.dual});
    // Unequal steps would add their difference times Q dx to the dual residual.
    if (!form_.hessian.empty()) steps_.primal = steps_.dual = std::min(steps_.primal, steps_.dual);
    for (const auto part : kParts) {
      const double step = part == &InteriorPoint::x || part == &InteriorPoint::s ? steps_.primal : steps_.dual;
      const double* const from = (point_.*part).data();
      const double* const change = (direction_.*part).data();
      double* const to = (trial_.*part).data();
      loops_.for_each(count_of(point_.*part), [&](std::int32_t first, std::int32_t last) {
        for (std::int32_t at = first; at < last; ++at) to[at] = from[at] + step * change[at];
      });
    }
    std::swap(point_, trial_);
    if (!std::exchange(is_at_best_, false)) return;
    if (!result_.point) result_.point.emplace(form_);
    std::swap(*result_.point, trial_);
  }

  void log(const KktResiduals& residuals) const {
    if (!budget_.logs(LogLevel::kDetail) && !(settings_.shows_progress && budget_.progress_due())) return;
    budget_.log(LogLevel::kProgress, progress_line("barrier", result_.iterations, residuals, form_, budget_));
  }

  static constexpr std::array kParts{&InteriorPoint::x, &InteriorPoint::y, &InteriorPoint::s, &InteriorPoint::z};

  const StandardForm& form_;
  const BarrierSettings& settings_;
  const BarrierParameters& parameters_;
  Budget& budget_;
  const BlockLoops& loops_;
  NewtonSystem newton_;
  BarrierResult result_;
  bool is_at_best_ = false;  // `point_` is the best iterate, and not yet in the result
  InteriorPoint point_;
  InteriorPoint direction_;
  StepLengths longest_;      // along the direction
  StepLengths steps_{1, 1};  // as last taken
  InteriorPoint trial_;
  std::vector<double> t_;  // the right-hand side of z ds + s dz = t
  std::vector<double> trial_t_;
};

}  // namespace

std::string progress_line(std::string_view method, std::int32_t iteration, const KktResiduals& residuals,
                          const StandardForm& form, const Budget& budget) {
  return fmt::format(
      "{:7.1f}s  {:<14} iteration {:>8}  objective {:>17.10g}  dual {:>17.10g}  gap {:7.1e}  "
      "infeasible: {:7.1e} primal, {:7.1e} dual",
      budget.seconds(), method, iteration, form.objective_unit * residuals.objective + 0.0,
      form.objective_unit * residuals.dual_objective + 0.0, residuals.gap, residuals.primal_infeasibility,
      residuals.dual_infeasibility);
}

BarrierResult solve_barrier(const StandardForm& form, KktSolver& kkt, const BarrierSettings& settings, Budget& budget) {
  assert(!form.hessian.empty() || form.column_count() == 0 || (form.row_count() > 0 && !form.bounds.empty()));
  return PathFollower(form, kkt, settings, budget).solve();
}

}  // namespace weir
