#include "engine/lp/crossover/crossover.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/text/format.hpp"
#include "engine/lp/crossover/group_push.hpp"
#include "engine/lp/crossover/push.hpp"
#include "engine/lp/simplex/dual_ratio_test.hpp"
#include "engine/lp/simplex/primal_ratio_test.hpp"

namespace weir {
namespace {

class Crossover {
 public:
  Crossover(const CrossoverParameters& parameters, SimplexRun& run)
      : parameters_(parameters),
        run_(run),
        tableau_(run.tableau),
        vertex_(run.tableau.vertex),
        model_(run.tableau.model) {
    ratio_test_.resize(model_.variable_count());
    ratio_test_.forbid_flips();
  }

  bool run(const StandardForm& form, const InteriorPoint& point, double max_primal_work) {
    const Array<Var, double> weights = barrier_weights(form, point);
    const auto rising_weight = [&](Var var) { return weights[var]; };
    const auto falling_weight = [&](Var var) { return -weights[var]; };
    // A repair of the basis undoes some pushes.
    constexpr int kMaxRounds = 4;
    bool goes_on = start(round(form, point));
    for (int round = 0; round < kMaxRounds && goes_on && std::exchange(was_repaired_, false); ++round) {
      goes_on = push_all(&Crossover::needs_dual_push, &Crossover::push_dual, rising_weight, kInfinity) &&
                push_all(&Crossover::needs_primal_push, &Crossover::push_primal, falling_weight, max_primal_work);
    }
    // The pushes have let the solution drift, so only the basis is kept.
    tableau_.invalidate_primal();
    tableau_.invalidate_duals();
    for (const Var var : model_.variables()) {
      if (needs_primal_push(var)) tableau_.move_to(var, nearer_side(vertex_, var));
    }
    return !has_given_up_;
  }

 private:
  struct Complementary {
    Array<Var, BasisStatus> statuses;
    Array<Var, double> values;
    Array<Var, double> reduced_costs;
  };

  /// s / z for the bound that matters most: 0 for a fixed variable, and infinite for a free one.
  Array<Var, double> barrier_weights(const StandardForm& form, const InteriorPoint& point) const {
    Array<Var, double> weights(model_.variable_count(), 0);
    for (const Var var : form.variable) weights[var] = std::numeric_limits<double>::max();
    for (std::size_t at = 0; at < form.bounds.size(); ++at) {
      double& weight = weights[form.variable[form.bounds[at].column]];
      if (point.z[at] > 0) weight = std::min(weight, point.s[at] / point.z[at]);
    }
    return weights;
  }

  Complementary round(const StandardForm& form, const InteriorPoint& point) const {
    Complementary rounded{Array<Var, BasisStatus>(model_.variable_count(), BasisStatus::kAtLower), model_.lower,
                          model_.cost};
    for (const Var var : model_.variables()) {
      for (const auto [row, entry] : model_.matrix.column(var))
        rounded.reduced_costs[var] -= entry * point.y[to_int(row)];
    }
    for (std::int32_t column = 0; column < form.column_count(); ++column) {
      const Var var = form.variable[column];
      rounded.statuses[var] = BasisStatus::kBasic;
      rounded.values[var] = std::clamp(point.x[column], model_.lower[var], model_.upper[var]);
      rounded.reduced_costs[var] = 0;
    }
    for (std::size_t at = 0; at < form.bounds.size(); ++at) {
      const auto& [column, sign, value] = form.bounds[at];
      const Var var = form.variable[column];
      if (point.s[at] >= point.z[at] || point.z[at] <= rounded.reduced_costs[var]) continue;
      rounded.statuses[var] = sign > 0 ? BasisStatus::kAtLower : BasisStatus::kAtUpper;
      rounded.values[var] = value;
      rounded.reduced_costs[var] = sign * (point.z[at] - rounded.reduced_costs[var]);
    }
    return rounded;
  }

  bool start(const Complementary& rounded) {
    tableau_.start_from(rounded.statuses);
    tableau_.factors.set_min_pivot(parameters_.basis_pivot);
    const bool has_factors = tableau_.factorize(run_.budget);
    tableau_.factors.set_min_pivot(kMinLuPivot);
    if (!has_factors) return false;
    unpushed_ = rounded.reduced_costs;
    for (const Var var : model_.variables()) {
      if (vertex_.is_nonbasic[var] == 0) {
        vertex_.basic.value[vertex_.position[var]] = rounded.values[var];
        continue;
      }
      vertex_.value[var] = rounded.values[var];
      vertex_.reduced_cost[var] = std::exchange(unpushed_[var], 0);
      if (rounded.statuses[var] == BasisStatus::kBasic) vertex_.direction[var] = kFreeDirection;
    }
    return true;
  }

  /// Keeps the point if the basis needs repair: what leaves needs a primal push again, and what enters a dual one.
  bool refactorize() {
    const Array<Position, Var> variables = vertex_.basic.variable;
    const Array<Position, double> values = vertex_.basic.value;
    const Array<Var, double> reduced_costs = vertex_.reduced_cost;
    if (!tableau_.factorize(run_.budget)) return false;
    if (variables == vertex_.basic.variable) return true;
    was_repaired_ = true;
    for (const Var var : vertex_.basic.variable) unpushed_[var] += reduced_costs[var];
    for (const Position at : variables.indices()) {
      const Var var = variables[at];
      if (vertex_.is_nonbasic[var] == 0) {
        vertex_.basic.value[vertex_.position[var]] = values[at];
        continue;
      }
      vertex_.reduced_cost[var] = std::exchange(unpushed_[var], 0);
      if (vertex_.reduced_cost[var] == 0 && std::exchange(vertex_.value[var], values[at]) != values[at]) {
        vertex_.direction[var] = kFreeDirection;
      }
    }
    return true;
  }

  /// Returns whether the run may go on.
  bool push_all(bool (Crossover::*needs_push)(Var) const, bool (Crossover::*push)(Var), const auto& rank,
                double max_work) {
    std::vector<Var> order;
    for (const Var var : model_.variables()) {
      if ((this->*needs_push)(var)) order.push_back(var);
    }
    std::ranges::stable_sort(order, {}, rank);
    std::int64_t pushes = 0;
    const std::int64_t first_work = run_.budget.work();
    for (const Var var : order) {
      if (push == &Crossover::push_primal && !push_group(std::span(order).subspan(pushes))) return false;
      // The pushes so far foretell the rest, once they are a fair sample.
      constexpr double kSampleShare = 0.05;
      const auto work = static_cast<double>(run_.budget.work() - first_work);
      has_given_up_ = work > kSampleShare * max_work &&
                      work * static_cast<double>(std::ssize(order) - pushes) > max_work * static_cast<double>(pushes);
      if (has_given_up_) return false;
      // A push fails if its pivot is inaccurate. If new factors do not help, the simplex method is left to do it.
      for (bool has_failed = false; (this->*needs_push)(var);) {
        if (run_.must_stop()) return false;
        if (has_failed || tableau_.wants_factorization()) {
          if (!refactorize() || run_.must_yield()) return false;
          if (!(this->*needs_push)(var)) break;  // a basis repair has moved it
        }
        if ((this->*push)(var) || std::exchange(has_failed, true)) break;
      }
      ++pushes;
    }
    if (run_.budget.logs(LogLevel::kDetail)) {
      run_.budget.log(LogLevel::kDetail, fmt::format("{:7.1f}s  crossover      {} pushes, {} pivots so far",
                                                     run_.budget.seconds(), pushes, run_.counts.crossover_iterations));
    }
    return true;
  }

  bool needs_dual_push(Var var) const { return vertex_.is_nonbasic[var] == 0 && unpushed_[var] != 0; }

  bool push_dual(Var var) {
    const Position position = vertex_.position[var];
    const double full_step = unpushed_[var];
    tableau_.compute_inverse_row(position);
    tableau_.compute_row();
    const Var entering =
        ratio_test_.choose(tableau_, std::copysign(1.0, full_step), 0, parameters_.push_pivot).entering;
    if (entering != kNo<Var> &&
        std::abs(vertex_.reduced_cost[entering]) < std::abs(full_step * tableau_.row[entering])) {
      if (vertex_.reduced_cost[entering] * tableau_.row[entering] * full_step < 0) vertex_.reduced_cost[entering] = 0;
      tableau_.compute_column(entering);
      const Pivot pivot{position, entering, tableau_.row[entering], tableau_.alpha[position]};
      if (run_.rejects(pivot)) return false;
      exchange_in_crossover(run_, pivot, full_step > 0 ? ActiveBound::kLower : ActiveBound::kUpper);
      vertex_.reduced_cost[var] += std::exchange(unpushed_[var], 0);
      return true;
    }
    tableau_.step_duals(std::exchange(unpushed_[var], 0));
    return true;
  }

  bool needs_primal_push(Var var) const {
    const bool is_at_rest =
        vertex_.value[var] == 0 && vertex_.lower[var] == -kInfinity && vertex_.upper[var] == kInfinity;
    return vertex_.direction[var] == kFreeDirection && !is_at_rest;
  }

  /// A primal push toward one bound.
  struct Move {
    ActiveBound side;
    double full_step;
    BlockingRow blocking;
    double pivot;  ///< its size; infinite if the variable reaches its bound, and 0 if nothing ends the move
  };

  Move plan_move(Var var, ActiveBound side) {
    const bool is_free = vertex_.lower[var] == -kInfinity && vertex_.upper[var] == kInfinity;
    const double bound = side == ActiveBound::kLower ? vertex_.lower[var] : vertex_.upper[var];
    const double full_step = (is_free && side == ActiveBound::kLower ? 0 : bound) - vertex_.value[var];
    // Over a long step, even a small entry of the column must not be ignored.
    constexpr double kSmallestPivot = 1e-10;
    constexpr double kShortStep = 10;
    const double length = std::min(std::abs(full_step), std::abs(vertex_.value[var]));
    const double min_pivot = std::max(kSmallestPivot, parameters_.push_pivot / std::max(1.0, length / kShortStep));
    const BlockingRow blocking = primal_ratio_test(tableau_, tableau_.alpha, std::copysign(1.0, full_step), min_pivot);
    const bool is_blocked = blocking.step < std::abs(full_step);
    return {side, full_step, blocking,
            is_blocked              ? std::abs(tableau_.alpha[blocking.position])
            : std::isinf(full_step) ? 0
                                    : kInfinity};
  }

  /// The reduced cost is zero, so either way keeps the point optimal. The far way is taken if it avoids a poor pivot.
  Move choose_move(Var var) {
    constexpr double kGoodPivot = 0.1;
    const Move near = plan_move(var, nearer_side(vertex_, var));
    if (near.pivot >= kGoodPivot) return near;
    const Move far = plan_move(var, near.side == ActiveBound::kLower ? ActiveBound::kUpper : ActiveBound::kLower);
    return far.pivot >= kGoodPivot && std::min(std::abs(far.full_step), far.blocking.step) < kLongStep ? far : near;
  }

  bool push_primal(Var var) {
    const double value = vertex_.value[var];
    if (value == vertex_.lower[var] || value == vertex_.upper[var]) {
      tableau_.move_to(var, nearer_side(vertex_, var));
      return true;
    }
    tableau_.compute_column(var);
    const Move move = choose_move(var);
    if (move.pivot < kInfinity) {
      tableau_.compute_inverse_row(move.blocking.position);
      return exchange_primal(run_, var, move.blocking);
    }
    tableau_.move_to(var, move.side);
    tableau_.step_primal(move.full_step);
    return true;
  }

  /// Pushes the next variables together, if that is due. Those that it leaves are then pushed alone.
  bool push_group(std::span<const Var> rest) {
    const std::span<const Var> group = group_push_.next_group(rest);
    for (bool is_done = group.empty(); !is_done;) {
      if (run_.must_stop() || (tableau_.wants_factorization() && (!refactorize() || run_.must_yield()))) return false;
      is_done = group_push_.push(group);
    }
    return true;
  }

  const CrossoverParameters& parameters_;
  SimplexRun& run_;
  Tableau& tableau_;
  Vertex& vertex_;
  const ScaledModel& model_;
  DualRatioTest ratio_test_;
  GroupPush group_push_{run_};
  Array<Var, double> unpushed_;  // the reduced costs of the first basic variables, which the dual pushes remove
  bool was_repaired_ = true;     // since the last round of pushes
  bool has_given_up_ = false;
};

}  // namespace

bool cross_over(const StandardForm& form, const InteriorPoint& point, const CrossoverParameters& parameters,
                double max_primal_work, SimplexRun& run) {
  const StepTimer timer(run, "crossover");
  return Crossover(parameters, run).run(form, point, max_primal_work);
}

}  // namespace weir
