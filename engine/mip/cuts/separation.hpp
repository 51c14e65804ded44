#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mip/cuts/cut_pool.hpp"
#include "engine/mip/cuts/lp_point.hpp"
#include "engine/mip/tree/node_state.hpp"

namespace weir {

/// A worker's rounds of cuts: it decides which separators run, pools what they find, and moves cuts into the LP and
/// out.
class Separation final : public CutSink {
 public:
  /// Puts the cuts that are left from before a restart into the LP.
  Separation(NodeState& state, std::span<const Inequality> inherited);

  /// These run one round, and return whether the LP has new cuts.
  bool separate_at_root(std::int32_t round);
  /// Runs only if cuts in the tree have been paying for their work.
  bool separate_in_tree(std::int32_t round);
  /// Trims the LP for the tree, and has its short cuts propagated.
  void leave_root();
  /// Now and then, takes the cuts out of the LP that have long been slack.
  void drop_idle_cuts(std::int64_t nodes);
  void report(Statistics& statistics) const;

  std::int32_t round() const override { return round_; }
  bool add(std::span<const Col> columns, std::span<const double> coefficients, double limit) override;

 private:
  struct Source {
    Named<Separator> separator;
    bool is_builtin = false;
    std::int32_t failures = 0;  ///< calls in a row that found nothing
    std::int32_t rest = 0;      ///< rounds to sit out
    std::int64_t cuts = 0;
  };

  void call(Source& source);
  bool run_round(std::int32_t round, bool with_builtin);

  NodeState& state_;
  LpPoint point_;
  CutPool pool_;
  std::vector<Source> sources_;
  Source* running_ = nullptr;
  Inequality offered_;
  std::int32_t round_ = 0;
  std::int64_t applied_ = 0;
  std::int64_t root_work_ = 0;
  std::int64_t tree_work_ = 0;
  std::int64_t next_drop_ = 0;
};

}  // namespace weir
