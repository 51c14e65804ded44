#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/mip/cuts/lp_point.hpp"
#include "engine/mip/cuts/root_probing.hpp"
#include "engine/mip/cuts/tree_cut_policy.hpp"
#include "engine/mip/node/node_context.hpp"
#include "engine/mip/relaxation/cut_pool.hpp"

namespace weir {

/// A worker's rounds of cuts: it decides which separators run, pools their cuts, and moves cuts into and out of the LP.
class Separation final : public CutSink {
 public:
  /// Puts the cuts that are left from before a restart into the LP.
  Separation(NodeContext& context, std::span<const Inequality> inherited);

  /// Runs one round, and returns whether the LP has new cuts or bounds.
  bool separate_at_root(std::int32_t round);
  /// Whether that round had so many implied bounds and cliques that it left out the other separators. Their cuts are
  /// denser, and many are needless once the LP has these.
  bool was_partial() const { return is_partial_; }
  /// Trims the LP for the tree, and has its short cuts propagated.
  void leave_root();
  /// One round, as at the root, but the built-in separators run only while `TreeCutPolicy` allows.
  bool separate_in_tree();
  /// Call after that round's LP has raised the bound by `gain`. If that is too little, removes the round's cuts from
  /// the LP and returns false.
  bool keeps_round(double gain);
  /// Between plunges: removes the cuts that have long been slack, and the root's cuts if they proved weak.
  void clean_up(std::int64_t nodes);
  /// Another worker's basis, in terms of the cuts of this pool.
  PackedBasis adopt(const PackedBasis& foreign);
  void record_branching_gain(double gain) { policy_.record_branch(gain); }
  void report(Statistics& statistics) const;

  std::int32_t round() const override { return round_; }
  bool add(std::span<const Col> columns, std::span<const double> coefficients, double rhs) override;
  bool add_original(std::span<const Col> columns, std::span<const double> coefficients, double rhs) override;

 private:
  /// A separator with its record.
  struct Entry {
    Named<Separator> separator;
    bool is_builtin = false;
    std::int32_t failures = 0;  ///< calls in a row that gave the LP nothing
    std::int32_t rounds_to_skip = 0;
    std::int64_t work = 0;  ///< of its call in this round, if it had one
    std::int64_t cuts = 0;
  };

  void call(Entry& entry);
  void schedule_skips(std::int64_t round_work);
  void keep_proved_cuts();
  void propagate_if_short(Cut& cut, RowOrigin origin);
  void call_separators(bool with_builtin);
  bool run_round(std::int32_t round, bool with_builtin);

  NodeContext& context_;
  const CutParameters& parameters_;
  LpPoint point_;
  RootProbing probing_{context_, point_};
  CutPool pool_;
  std::vector<Entry> separators_;  ///< the user's, and then the built-in ones
  Entry* running_ = nullptr;
  Inequality offered_;
  std::int32_t round_ = 0;
  bool is_partial_ = false;
  std::int32_t partial_rounds_ = 0;
  std::int64_t applied_ = 0;
  std::vector<std::shared_ptr<Cut>> chosen_;     ///< in the last round
  std::vector<std::shared_ptr<Cut>> root_cuts_;  ///< until they are retired
  TreeCutPolicy policy_;
  PackedBasis basis_before_round_;
  std::int64_t work_before_round_ = 0;
  std::int64_t next_review_ = 0;  ///< in nodes
};

}  // namespace weir
