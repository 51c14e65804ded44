#include "engine/mip/cuts/row_cutter.hpp"

#include "engine/mip/cuts/mir_derivation.hpp"
#include "engine/mip/node/node_context.hpp"

namespace weir {
namespace {

constexpr std::int64_t kWorkPerTerm = 12;  // of one family's pass over the sum
constexpr std::int64_t kWorkPerPass = 20;
constexpr std::int64_t kWorkPerAddedRow = 8;

bool counted(std::string_view family, bool is_taken, NodeView& node) {
  if (is_taken) context_of(node).statistics().add(family, 1);
  return is_taken;
}

}  // namespace

void RowCutter::clear() {
  sum_.clear();
  sum_.resize(point_.variable_count());
  scratch_.resize(point_.variable_count());
}

void RowCutter::add_row(std::int32_t row, double multiplier, NodeView& node) {
  point_.add_row(sum_, row, multiplier);
  node.charge(2 * std::ssize(point_.row(row).columns) + kWorkPerAddedRow);
}

bool RowCutter::cut(double sign, NodeView& node, CutSink& cuts) {
  const std::int64_t pass = kWorkPerTerm * std::ssize(sum_.support()) + kWorkPerPass;
  if (context_of(node).proof() != nullptr) return cut_with_derivation(sign, pass, node, cuts);
  bool found = false;
  if (families_.mir || families_.cover) {
    node.charge(pass);
    if (relax_to_knapsack(sum_, sign, point_, scratch_, knapsack_)) {
      if (families_.mir && mir_.find(knapsack_, cut_, node))
        found |= counted("cuts.mir", offer_knapsack_cut(node, cuts), node);
      if (families_.cover) node.charge(pass);
      if (families_.cover && cover_.find(knapsack_, cut_))
        found |= counted("cuts.cover", offer_knapsack_cut(node, cuts), node);
    }
  }
  if (families_.flow_cover && point_.has_variable_bounds()) {
    node.charge(pass);
    double rhs = 0;
    if (flow_cover_.find(sum_, sign, builder_, rhs))
      found |= counted("cuts.flow_cover", builder_.finish(rhs + point_.error_of(sum_), node, cuts), node);
  }
  return found;
}

/// Lifted covers are no split cuts, so a proof has only MIR cuts.
bool RowCutter::cut_with_derivation(double sign, std::int64_t work, NodeView& node, CutSink& cuts) {
  node.charge(work);
  knapsack_.lists_dropped = true;
  if (!families_.mir || !relax_to_knapsack(sum_, sign, point_, scratch_, knapsack_)) return false;
  if (!mir_.find(knapsack_, cut_, node)) return false;
  context_of(node).proof()->announce_cut(derive_mir(knapsack_, cut_, point_, builder_, node));
  return counted("cuts.mir", offer_knapsack_cut(node, cuts), node);
}

/// The knapsack's error acts like one more slack, so the cut is relaxed by its slack factor times that error. A pure
/// cover has no such factor: it counts items, and an error that lets one more fit would cost it a whole unit. So its
/// lifting leaves a fixed margin of capacity instead, and the cut is refused if the error is greater.
bool RowCutter::offer_knapsack_cut(NodeView& node, CutSink& cuts) {
  const double error = point_.error_of(sum_) + knapsack_.error;
  if (cut_.slack_factor == 0 && error > pure_cover_margin(knapsack_.capacity)) return false;
  for (std::size_t k = 0; k < knapsack_.items.size(); ++k)
    builder_.add({knapsack_.items[k].variable}, cut_.coefficients[k]);
  for (const Knapsack::Slack& slack : knapsack_.slacks) builder_.add(slack.shifted, -cut_.slack_factor * slack.weight);
  return builder_.finish(cut_.rhs + cut_.slack_factor * error, node, cuts);
}

}  // namespace weir
