#include "engine/mip/cuts/cut_builder.hpp"
#include "engine/mip/cuts/separators.hpp"

namespace weir {
namespace {

/// If x = 0 implies y <= u0 and x = 1 implies y <= u1, then y <= u0 + (u1 - u0) x (Savelsbergh, 1994). These are the
/// variable bounds that the LP violates.
class ImpliedBoundSeparator final : public Separator {
 public:
  explicit ImpliedBoundSeparator(const LpPoint& point) : point_(point), builder_(point) {}

  void separate(NodeView& node, CutSink& cuts) override {
    for (const Signed variable : IndexRange<Signed>(2 * point_.column_count())) {
      if (point_.below(variable).variable_distance >= -kAtBound) continue;
      builder_.add({variable, true}, -1);
      builder_.finish(0, node, cuts);
    }
  }

 private:
  const LpPoint& point_;
  CutBuilder builder_;
};

}  // namespace

std::shared_ptr<Separator> implied_bound_separator(const LpPoint& point) {
  return std::make_shared<ImpliedBoundSeparator>(point);
}

}  // namespace weir
