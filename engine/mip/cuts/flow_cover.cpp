#include "engine/mip/cuts/flow_cover.hpp"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

constexpr double kMinFlowCoverViolation = 1e-3;  // relative to the cover's excess

}  // namespace

/// A variable is an arc if it is binary, or if a binary, at one of its values, holds it at a bound.
bool FlowCoverSearch::read_arc(std::int32_t variable, double coefficient) {
  for (const Signed flow : {plus(variable), minus(variable)}) {
    const double bound = point_.lower(flow).bound;
    const bool is_inflow = sign_of(flow) * coefficient > 0;
    Arc arc{flow, flow, std::abs(coefficient), std::abs(coefficient), is_inflow};
    if (!point_.is_binary(variable)) {
      const auto [controller, intercept, slope, row, multiplier] = point_.lower(opposite(flow)).variable_bound;
      if (controller < 0 || !point_.is_binary(controller)) continue;
      arc.binary = signed_like(controller, -slope);
      const double closed = sign_of(arc.binary) * point_.lower(arc.binary).bound;
      if (!(-(intercept + slope * closed) - bound <= 1e-12 * std::abs(slope))) continue;
      arc.capacity *= std::abs(slope);
    }
    capacity_ -= sign_of(flow) * coefficient * bound;
    arcs_.push_back(arc);
    return true;
  }
  return false;
}

/// Any other variable is measured from its nearer bound, and is dropped or joins the slack. Returns false unless some
/// arc has a flow of its own, and some binary is fractional.
bool FlowCoverSearch::read_node(const RowSum& base, double sign) {
  arcs_.clear();
  slacks_.clear();
  capacity_ = slack_value_ = 0;
  for (const std::int32_t variable : base.support()) {
    const double coefficient = sign * base[variable];
    if (coefficient == 0 || (point_.range(variable) > 0 && read_arc(variable, coefficient))) continue;
    const Signed side = point_.nearer_side(variable);
    const double weight = sign_of(side) * coefficient;
    if (point_.lower(side).bound == -kInfinity) return false;
    capacity_ -= weight * point_.lower(side).bound;
    if (weight > 0 || point_.range(variable) == 0) continue;
    slacks_.push_back({{side}, -weight});
    slack_value_ -= weight * point_.lower(side).distance;
  }
  const auto is_fractional = [this](const Arc& arc) { return std::abs(binary_value(arc) - 0.5) < 0.5 - kAtBound; };
  return std::ranges::any_of(arcs_, [](const Arc& arc) { return arc.flow != arc.binary; }) &&
         std::ranges::any_of(arcs_, is_fractional);
}

/// An outflow of the cover may go into the slack instead of the knapsack, which leaves the excess as it is.
bool FlowCoverSearch::enters_by_flow(const Arc& arc, double excess) const {
  return !arc.is_inflow && (arc.capacity <= excess || flow_value(arc) < excess * binary_value(arc) - kAtBound);
}

/// The arc's term of the cut  sum of terms - slack <= -e,  where e is the cover's excess and m = min(u, e):
///                  in the cover          outside it
///     inflow       y - u x - m (1 - x)   y - (u - lift(u)) x, or 0 if that is no greater
///     outflow      -m x, or -y           lift(u) (1 - x)
FlowCoverSearch::Term FlowCoverSearch::term_of(const Arc& arc, double excess) const {
  const double share = std::min(arc.capacity, excess);
  if (arc.in_cover) {
    if (arc.is_inflow) return {1, share - arc.capacity, -share};
    return enters_by_flow(arc, excess) ? Term{.flow = -1} : Term{.binary = -share};
  }
  const double lifted = lifting_.lift(arc.capacity);
  if (!arc.is_inflow) return {0, -lifted, lifted};
  const bool helps = arc.flow == arc.binary || flow_value(arc) + (lifted - arc.capacity) * binary_value(arc) > kAtBound;
  return helps ? Term{1, lifted - arc.capacity} : Term{};
}

bool FlowCoverSearch::find(const RowSum& base, double sign, CutBuilder& builder, double& rhs) {
  if (!read_node(base, sign)) return false;
  cover_.clear();
  double capacity = capacity_;
  for (std::int32_t k = 0; k < count_of(arcs_); ++k) {
    const Arc& arc = arcs_[k];
    if (!arc.is_inflow) capacity += arc.capacity;
    if (arc.is_inflow && flow_value(arc) <= kAtBound) continue;
    cover_.push_back({k, arc.capacity, arc.is_inflow ? binary_value(arc) : 1 - binary_value(arc)});
  }
  const double excess = choose_cover(cover_, capacity);
  if (excess == 0) return false;
  for (const CoverItem& item : cover_) arcs_[item.index].in_cover = true;
  std::erase_if(cover_, [&](const CoverItem& item) { return enters_by_flow(arcs_[item.index], excess); });
  lifting_.set_cover(cover_, excess);
  if (!lifting_.is_useful()) return false;

  double activity = -slack_value_;
  rhs = -excess;
  for (const Arc& arc : arcs_) {
    const Term term = term_of(arc, excess);
    activity += term.flow * flow_value(arc) + term.binary * binary_value(arc);
    rhs -= term.constant;
  }
  if (activity - rhs <= kMinFlowCoverViolation * excess) return false;
  for (const Arc& arc : arcs_) {
    const Term term = term_of(arc, excess);
    builder.add({arc.flow}, term.flow * arc.scale);
    builder.add({arc.binary}, term.binary);
  }
  for (const Knapsack::Slack& slack : slacks_) builder.add(slack.shifted, -slack.weight);
  return true;
}

}  // namespace weir
