// For z = (x, y), the step T of PDHG is
//
//     x+ = clamp(x - tau (c - A'y))        v = A (2 x+ - x) - y / sigma        y+ = sigma (clamp(v) - v)
//
// with tau = eta / w and sigma = eta w, for eta just below 1 / |A| and the *primal weight* w. Iteration k after a
// restart at the *anchor* z0 goes to ((k + 1) (2 T(z) - z) + z0) / (k + 2). That point may violate bounds, so T(z) is
// judged.

#include "engine/lp/pdhg/pdhg.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/text/format.hpp"
#include "engine/lp/pdhg/saddle_problem.hpp"

namespace weir {
namespace {

struct SaddlePoint {
  explicit SaddlePoint(const SaddleProblem& problem) : x(problem.column_count()), y(problem.row_count()) {}

  std::vector<double> x;
  std::vector<double> y;
};

double distance(std::span<const double> left, std::span<const double> right) {
  double squares = 0;
  for (std::size_t at = 0; at < left.size(); ++at) squares += (left[at] - right[at]) * (left[at] - right[at]);
  return std::sqrt(squares);
}

class HalpernIteration {
 public:
  HalpernIteration(const StandardForm& form, const ScaledModel& model, const BarrierSettings& settings,
                   const PdhgParameters& parameters, std::int32_t threads, Budget& budget)
      : form_(form),
        settings_(settings),
        parameters_(parameters),
        budget_(budget),
        loops_{threads},
        problem_(form, model, loops_, budget),
        eta_(kStepShare / problem_.norm),
        point_(problem_),
        anchor_(problem_),
        image_(problem_),
        change_(problem_),
        best_(problem_),
        reflected_(problem_.column_count()) {}

  BarrierResult solve() {
    result_.status = iterate();
    if (result_.residuals.error() < kInfinity) result_.point = problem_.form_point(form_, best_.x, best_.y);
    return std::move(result_);
  }

 private:
  static constexpr double kStepShare = 0.998;

  BarrierStatus iterate() {
    while (result_.iterations < parameters_.max_iterations) {
      if ((settings_.should_stop && settings_.should_stop(result_.iterations)) || budget_.spent()) {
        return BarrierStatus::kInterrupted;
      }
      const bool is_first = since_restart_ == 0;
      const bool is_checked = (since_restart_ + 1) % parameters_.check_interval == 0;
      is_first || is_checked ? step<true>() : step<false>();
      if (is_first) last_error_ = first_error_ = fixed_point_error();
      if (!is_checked) continue;
      if (const std::optional<BarrierStatus> verdict = check()) return *verdict;
      if (wants_restart()) restart();
    }
    return result_.residuals.error() <= settings_.parameters.acceptable_error ? BarrierStatus::kAcceptable
                                                                              : BarrierStatus::kFailed;
  }

  /// If it `kRecords`, it also stores T(z) and T(z) - z.
  template <bool kRecords>
  void step() {
    const double pull = 1.0 / (since_restart_ + 2);
    loops_.over(problem_.matrix)
        .for_each(problem_.column_count(), [&, pull, tau = eta_ / weight_](std::int32_t first, std::int32_t last) {
          for (std::int32_t column = first; column < last; ++column) {
            const double x = point_.x[column];
            const double moved = x - tau * (problem_.cost[column] - dot(line_of(problem_.matrix, column), point_.y));
            const double next = std::min(std::max(moved, problem_.lower[column]), problem_.upper[column]);
            const double reflected = reflected_[column] = 2 * next - x;
            point_.x[column] = reflected + pull * (anchor_.x[column] - reflected);
            if constexpr (kRecords) change_.x[column] = (image_.x[column] = next) - x;
          }
        });
    loops_.over(problem_.by_rows)
        .for_each(problem_.row_count(), [&, pull, sigma = eta_ * weight_](std::int32_t first, std::int32_t last) {
          const double inverse_sigma = 1 / sigma;
          for (std::int32_t row = first; row < last; ++row) {
            const double y = point_.y[row];
            const double v = dot(line_of(problem_.by_rows, row), reflected_) - y * inverse_sigma;
            const double next = sigma * (std::min(std::max(v, problem_.row_lower[row]), problem_.row_upper[row]) - v);
            const double reflected = 2 * next - y;
            point_.y[row] = reflected + pull * (anchor_.y[row] - reflected);
            if constexpr (kRecords) change_.y[row] = (image_.y[row] = next) - y;
          }
        });
    ++since_restart_;
    ++result_.iterations;
    budget_.count_iterations();
    budget_.charge(problem_.pass_work());
  }

  /// |T(z) - z|, in the norm in which T is nonexpansive.
  double fixed_point_error() {
    const double coupling = loops_.sum(problem_.row_count(), [&](std::int32_t first, std::int32_t last) {
      double sum = 0;
      for (std::int32_t row = first; row < last; ++row)
        sum += change_.y[row] * dot(line_of(problem_.by_rows, row), change_.x);
      return sum;
    });
    budget_.charge(problem_.pass_work());
    const double square =
        weight_ * dot(change_.x, change_.x) + dot(change_.y, change_.y) / weight_ + 2 * eta_ * coupling;
    return std::sqrt(std::max(square, 0.0));
  }

  std::optional<BarrierStatus> check() {
    residuals_ = problem_.measure(image_.x, image_.y, loops_);
    budget_.charge(3 * problem_.pass_work());
    log();
    if (!std::isfinite(residuals_.gap)) return BarrierStatus::kFailed;
    const bool has_converged =
        residuals_.error() <= settings_.parameters.target_error &&
        (!settings_.accepts_point || settings_.accepts_point(problem_.form_point(form_, image_.x, image_.y)));
    if (has_converged || residuals_.error() < result_.residuals.error()) {
      result_.residuals = residuals_;
      best_ = image_;
    }
    if (has_converged) return BarrierStatus::kConverged;
    // Without an optimum, T(z) - z tends to a ray. The simplex method proves what `accepts_farkas` does not.
    if (const std::vector<double> y = problem_.form_duals(change_.y); form_.is_farkas_ray(y)) {
      return settings_.accepts_farkas && settings_.accepts_farkas(y) ? BarrierStatus::kInfeasible
                                                                     : BarrierStatus::kFailed;
    }
    if (problem_.is_ray(change_.x)) return BarrierStatus::kFailed;
    return std::nullopt;
  }

  bool wants_restart() {
    constexpr double kSufficientDecay = 0.2;
    constexpr double kNecessaryDecay = 0.5;
    constexpr double kLongestShare = 0.36;
    const double error = fixed_point_error();
    const bool has_risen = error > std::exchange(last_error_, error);
    return error <= (has_risen ? kNecessaryDecay : kSufficientDecay) * first_error_ ||
           since_restart_ >= kLongestShare * result_.iterations;
  }

  /// The weight moves toward the ratio of the distances that y and x have gone, unless one of them is only rounding
  /// or the two infeasibilities are far apart. It then returns to the weight that balanced those best.
  void restart() {
    constexpr double kMinDistance = 1e-16;
    constexpr double kMaxDistance = 1e12;
    constexpr double kMaxImbalance = 1e8;
    const double primal = distance(image_.x, anchor_.x);
    const double dual = distance(image_.y, anchor_.y);
    const auto [low, high] = std::minmax(residuals_.primal_infeasibility, residuals_.dual_infeasibility);
    const double imbalance = (high + kMinDistance) / (low + kMinDistance);
    if (imbalance < least_imbalance_) {
      least_imbalance_ = imbalance;
      balancing_weight_ = weight_;
    }
    if (std::min(primal, dual) > kMinDistance && std::max(primal, dual) < kMaxDistance &&
        (low == 0 || imbalance < kMaxImbalance)) {
      // Three quarters of the way in the logarithm. Roots, unlike logarithms, are the same in every library.
      const double root = std::sqrt(dual / primal / weight_);
      weight_ *= root * std::sqrt(root);
    } else {
      weight_ = balancing_weight_;
    }
    point_ = anchor_ = image_;
    since_restart_ = 0;
  }

  void log() const {
    constexpr std::int32_t kChecksPerDetailLine = 10;
    const bool is_detailed =
        budget_.logs(LogLevel::kDetail) && result_.iterations / parameters_.check_interval % kChecksPerDetailLine == 0;
    if (!is_detailed && !(settings_.shows_progress && budget_.progress_due())) return;
    budget_.log(LogLevel::kProgress, progress_line("pdhg", result_.iterations, residuals_, form_, budget_));
  }

  const StandardForm& form_;
  const BarrierSettings& settings_;
  const PdhgParameters& parameters_;
  Budget& budget_;
  BlockLoops loops_;
  SaddleProblem problem_;
  double eta_;
  double weight_ = 1;
  double balancing_weight_ = 1;
  double least_imbalance_ = kInfinity;
  SaddlePoint point_;
  SaddlePoint anchor_;
  SaddlePoint image_;   // T(z), at the last step that recorded
  SaddlePoint change_;  // T(z) - z
  SaddlePoint best_;
  std::vector<double> reflected_;
  std::int32_t since_restart_ = 0;
  double first_error_ = 0;  // of the fixed point, after the restart
  double last_error_ = 0;
  KktResiduals residuals_;  // of `image_`
  BarrierResult result_;
};

}  // namespace

BarrierResult solve_pdhg(const StandardForm& form, const ScaledModel& model, const BarrierSettings& settings,
                         const PdhgParameters& parameters, std::int32_t threads, Budget& budget) {
  return HalpernIteration(form, model, settings, parameters, threads, budget).solve();
}

std::int64_t predicted_pdhg_bytes(const ScaledModel& model) {
  return 50 * model.matrix.entry_count() + 200 * std::int64_t{model.variable_count()};
}

}  // namespace weir
