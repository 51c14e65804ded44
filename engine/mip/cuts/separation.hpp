#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mip/cuts/cut_economy.hpp"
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

  /// Runs one round, and returns whether the LP has new cuts.
  bool separate_at_root(std::int32_t round);
  /// Trims the LP for the tree, and has its short cuts propagated.
  void leave_root();
  /// The same as at the root, but the built-in separators run only while they pay for their work.
  bool separate_in_tree();
  /// After that round's LP has raised the bound by `gain`: takes cuts that gained too little back out of the LP.
  /// Returns whether they stay.
  bool keeps_round(double gain);
  /// Between plunges: takes the cuts out of the LP that have long been slack, or never did much.
  void tidy(std::int64_t nodes);
  /// Another worker's basis, in terms of the cuts of this pool.
  PackedBasis adopt(const PackedBasis& foreign);
  CutEconomy& economy() { return economy_; }
  void report(Statistics& statistics) const;

  std::int32_t round() const override { return round_; }
  bool add(std::span<const Col> columns, std::span<const double> coefficients, double limit) override;

 private:
  struct Source {
    Named<Separator> separator;
    bool is_builtin = false;
    std::int32_t failures = 0;  ///< calls in a row that gave the LP nothing
    std::int32_t rest = 0;      ///< rounds to sit out
    std::int64_t work = 0;      ///< of its call in this round, if it had one
    std::int64_t cuts = 0;
  };

  void call(Source& source);
  void schedule_rests(std::int64_t round_work);
  bool run_round(std::int32_t round, bool with_builtin);

  NodeState& state_;
  LpPoint point_;
  CutPool pool_;
  std::vector<Source> sources_;
  Source* running_ = nullptr;
  Inequality offered_;
  std::int32_t round_ = 0;
  std::int64_t applied_ = 0;
  std::vector<std::shared_ptr<Cut>> chosen_;     ///< in the last round
  std::vector<std::shared_ptr<Cut>> root_cuts_;  ///< until they are retired
  CutEconomy economy_;
  PackedBasis basis_before_round_;
  std::int64_t work_before_round_ = 0;
  std::int64_t next_review_ = 0;  ///< in nodes
};

}  // namespace weir
