// Path inequalities (Van Roy and Wolsey, 1985), by mixing (Günlük and Pochet, 2001). Take sums of rows
//     sum_j g_kj x_j >= f_k   with   x >= 0   and   0 = f_0 < f_1 < ... < f_K.
// Let G_j be the greatest g_kj, and W_j the sum of f_k - f_(k-1) over the sums in which g_kj > 0. Then
//     sum_j G_j x_j >= f_K,
// and any term may be replaced by W_j y_j, if the integer y_j is 0 only where x_j is. Proof: the last sum without a
// replaced term whose y_j is positive holds by the other terms, and each later step of f is in some such W_j.
//
// Following the stock from period to period gives the (l,S) inequalities of lot sizing (Barany, Van Roy and Wolsey,
// 1984). Following the flow of a network upstream, with the last sum alone, gives its directed cuts.

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/mip/cuts/builtin.hpp"
#include "engine/mip/cuts/cancelling_row.hpp"
#include "engine/mip/cuts/cut_builder.hpp"

namespace weir {
namespace {

constexpr double kMinPathViolation = 1e-3;  // relative to the right-hand side
constexpr CancellingRule kPathRule{.max_multiplier = 1e3, .max_noise = 2, .inequality_factor = 10};
constexpr double kFlowWeight = 0.1;  // the flow only decides among indicators of about equal value
constexpr double kPathSumError = 1e-12;
constexpr std::int64_t kWorkPerPathTerm = 6;

class PathSeparator final : public BuiltinSeparator {
 public:
  explicit PathSeparator(const SeparatorSetup& setup) : BuiltinSeparator(setup), builder_(point_) {}

  void separate(NodeView& node, CutSink& cuts) override {
    if (!point_.has_variable_bounds()) return;
    const std::int64_t deadline = work_deadline(node, parameters_.path_passes);
    read_flows(node);
    for (const std::int32_t row : start_rows(node)) {
      for (const double sign : {1.0, -1.0}) {
        if (node.work() > deadline || node.spent()) return;
        follow({row, sign}, Way::kDownstream, node, cuts);
        follow({row, sign}, Way::kUpstream, node, cuts);
      }
    }
  }

 private:
  enum class Way : std::uint8_t { kDownstream, kUpstream };
  /// A variable measured from the bound at which an indicator can hold it, if it has one, and else from its nearer
  /// bound. A binary column is its own indicator.
  struct Flow {
    Signed side;
    Signed indicator = kNo<Signed>;
    double value = 0;
    double indicator_value = kInfinity;
  };
  struct Term {
    double greatest = 0;  ///< G
    double steps = 0;     ///< W
  };

  Flow flow_of(std::int32_t variable) const {
    const Signed nearer = point_.nearer_side(variable);
    if (point_.is_binary(variable))
      return {nearer, nearer, point_.lower(nearer).distance, point_.lower(nearer).distance};
    for (const Signed side : {plus(variable), minus(variable)}) {
      const LpPoint::Lower& lower = point_.lower(side);
      if (lower.indicator != kNo<Signed>)
        return {side, lower.indicator, lower.distance, point_.lower(lower.indicator).distance};
    }
    return {.side = nearer, .value = point_.lower(nearer).distance};
  }

  void read_flows(NodeView& node) {
    const std::int32_t count = point_.variable_of_row(node.problem().row_count());
    flows_.clear();
    for (std::int32_t variable = 0; variable < count; ++variable) flows_.push_back(flow_of(variable));
    terms_.resize(count);
    sum_.resize(count);
    node.charge(kWorkPerPathTerm * count);
  }

  bool is_balance(std::int32_t row) const { return point_.is_tight(row) && !point_.is_variable_bound(row); }

  /// The balance rows with an indicator and some flow.
  std::vector<std::int32_t> start_rows(NodeView& node) {
    std::vector<std::int32_t> rows;
    const auto has_indicator = [this](std::int32_t j) {
      return flows_[j].indicator != kNo<Signed> && !point_.is_binary(j);
    };
    const auto is_flowing = [this](std::int32_t j) { return flows_[j].value > kAtBound && !point_.is_binary(j); };
    for (std::int32_t row = 0; row < node.problem().row_count(); ++row) {
      const std::span<const std::int32_t> columns = point_.row(row).columns;
      if (is_balance(row) && std::ranges::any_of(columns, has_indicator) && std::ranges::any_of(columns, is_flowing))
        rows.push_back(row);
    }
    random_.shuffle(rows);
    node.charge(node.problem().rows.entry_count());
    return rows;
  }

  /// Offers the most violated inequality along the path. If its first sum asks for nothing, the path starts elsewhere.
  void follow(RowMultiple next, Way way, NodeView& node, CutSink& cuts) {
    sum_.clear();
    forget_terms();
    best_.clear();
    double best_violation = 0;
    for (std::int32_t length = 0; length < parameters_.path_rows && next.row >= 0; ++length) {
      point_.add_row(sum_, next.row, next.multiplier);
      node.charge(kWorkPerPathTerm * (std::ssize(sum_.support()) + std::ssize(used_)));
      if (way == Way::kUpstream) forget_terms();
      const double rhs = shifted_rhs();
      if (!(rhs < kInfinity) || (length == 0 && rhs < -kAtBound)) break;
      if (rhs > rhs_ + kAtBound) {
        mix(rhs);
        const double violation = rhs_ - least_activity();
        if (violation > std::max(best_violation * (1 + kMinPathViolation), kMinPathViolation * rhs_)) {
          best_violation = violation;
          keep_as_best();
        }
      }
      next = next_row(way, node);
    }
    if (best_.empty()) return;
    for (const auto& [variable, coefficient] : best_) builder_.add({variable}, -coefficient);
    builder_.finish(point_.error_of(sum_) - best_rhs_, node, cuts);
  }

  double coefficient_of(std::int32_t variable) const { return sign_of(flows_[variable].side) * sum_[variable]; }

  /// The f of "sum >= 0" in shifted variables, less its roundoff. It is not finite if a variable is free.
  double shifted_rhs() const {
    double rhs = 0;
    double size = 0;
    for (const std::int32_t variable : sum_.support()) {
      if (sum_[variable] == 0) continue;
      const double shift = coefficient_of(variable) * point_.lower(flows_[variable].side).bound;
      rhs -= shift;
      size += std::abs(shift);
    }
    return size < kInfinity ? rhs - kPathSumError * size : kInfinity;
  }

  void forget_terms() {
    for (const std::int32_t variable : used_) terms_[variable] = {};
    used_.clear();
    rhs_ = 0;
  }

  /// Takes the present sum, with this right-hand side, as the next of the mixing inequality.
  void mix(double rhs) {
    for (const std::int32_t variable : sum_.support()) {
      const double coefficient = coefficient_of(variable);
      if (coefficient <= 0 || point_.range(variable) == 0) continue;
      Term& term = terms_[variable];
      if (term.greatest == 0) used_.push_back(variable);
      term = {std::max(term.greatest, coefficient), term.steps + rhs - rhs_};
    }
    rhs_ = rhs;
  }

  /// Whether W y is a smaller term than G x.
  bool takes_indicator(std::int32_t variable) const {
    const Flow& flow = flows_[variable];
    const Term& term = terms_[variable];
    if (flow.indicator == flow.side) return term.steps < term.greatest;
    return flow.indicator != kNo<Signed> && term.steps * flow.indicator_value <= term.greatest * flow.value;
  }

  double least_activity() const {
    double activity = 0;
    for (const std::int32_t j : used_) {
      activity +=
          takes_indicator(j) ? terms_[j].steps * flows_[j].indicator_value : terms_[j].greatest * flows_[j].value;
    }
    return activity;
  }

  void keep_as_best() {
    best_.clear();
    for (const std::int32_t j : used_) {
      best_.push_back(takes_indicator(j) ? std::pair(flows_[j].indicator, terms_[j].steps)
                                         : std::pair(flows_[j].side, terms_[j].greatest));
    }
    best_rhs_ = rhs_;
  }

  /// The value of its indicator, up to 1. A flow without one is open if it is in use.
  static double opened_share(const Flow& flow) {
    if (flow.indicator != kNo<Signed>) return std::min(flow.indicator_value, 1.0);
    return flow.value > kAtBound ? 1 : 0;
  }

  /// The balance row that cancels the outflow, or upstream the inflow, whose indicator is greatest.
  RowMultiple next_row(Way way, NodeView& node) {
    RowMultiple next;
    double largest = kAtBound;
    for (const std::int32_t j : sum_.support()) {
      if (j >= point_.column_count() || (way == Way::kDownstream ? -1 : 1) * coefficient_of(j) <= 0) continue;
      const Flow& flow = flows_[j];
      const double size = opened_share(flow) * (1 + kFlowWeight * flow.value / (1 + flow.value));
      if (size <= largest || point_.is_binary(j)) continue;
      const RowMultiple step = cancelling_row(j, sum_, kPathRule, point_, random_, node);
      if (step.row < 0) continue;
      next = step;
      largest = size;
    }
    return next;
  }

  CutBuilder builder_;
  RowSum sum_;
  std::vector<Flow> flows_;  ///< by variable
  std::vector<Term> terms_;
  std::vector<std::int32_t> used_;  ///< the variables with a term
  double rhs_ = 0;                  ///< the last f
  std::vector<std::pair<Signed, double>> best_;
  double best_rhs_ = 0;
};

}  // namespace

std::shared_ptr<Separator> make_path_separator(const SeparatorSetup& setup) {
  return std::make_shared<PathSeparator>(setup);
}

}  // namespace weir
