#include "engine/search/selectors.hpp"

#include "engine/extend/chosen_plugins.hpp"

namespace weir {
namespace {

/// Plunges while the nodes stay promising, since a node near the last one finds its worker warm. Then it takes the best
/// estimate, to find solutions, and now and then the best bound, to close the gap (Achterberg, 2007).
class Plunging final : public NodeSelector {
 public:
  bool plunges(const NodeRank& nearest, const SelectionState& state) override {
    if (state.plunge_length > kShortPlunge + 2 * state.greatest_depth) return false;
    if (state.incumbent == kInfinity || state.bound == -kInfinity) return true;
    return nearest.depth >= state.last_depth ||
           nearest.bound - state.bound <= kGapShare * (state.incumbent - state.bound);
  }
  double priority(const NodeRank& node) override { return node.bound / 2 + node.estimate / 2; }
  bool takes_best_bound(const SelectionState& state) override { return state.plunges % kBestBoundPeriod == 0; }

 private:
  static constexpr std::int64_t kShortPlunge = 10;     // leaves room to backtrack while the tree is shallow
  static constexpr double kGapShare = 0.5;             // a better incumbent may well prune the nodes beyond this
  static constexpr std::int64_t kBestBoundPeriod = 4;  // plunges
};

class BestFirst final : public NodeSelector {
 public:
  explicit BestFirst(double NodeRank::* key) : key_(key) {}
  bool plunges(const NodeRank& /*nearest*/, const SelectionState& /*state*/) override { return false; }
  double priority(const NodeRank& node) override { return node.*key_; }

 private:
  double NodeRank::* key_;
};

class DepthFirst final : public NodeSelector {
 public:
  bool plunges(const NodeRank& /*nearest*/, const SelectionState& /*state*/) override { return true; }
  double priority(const NodeRank& node) override { return -node.depth; }
};

}  // namespace

std::shared_ptr<NodeSelector> selector_for(const Options& options) {
  if (PluginSlot<NodeSelector> plugin = chosen_plugin<NodeSelector>(options)) return plugin.instance();
  const std::string_view order = options.text("search.order");
  if (order == "best-bound") return std::make_shared<BestFirst>(&NodeRank::bound);
  if (order == "best-estimate") return std::make_shared<BestFirst>(&NodeRank::estimate);
  if (order == "depth-first") return std::make_shared<DepthFirst>();
  return std::make_shared<Plunging>();
}

}  // namespace weir
