#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/exact/optimizer.hpp"
#include "engine/exact/proof/proof_tree.hpp"
#include "engine/exact/proof/proved_model.hpp"
#include "engine/mip/node/node_context.hpp"

namespace weir::exact {

/// Turns what a search reports into the steps of a proof.
///
/// An LP's dual values serve as they are: the sum of the rows is formed exactly, and bounds cancel what is left of each
/// column (Neumaier and Shcherbina, 2004). Only if that fails, or a node ties with the incumbent, is its LP solved
/// exactly.
class Prover final : public ProofListener {
 public:
  Prover(const ExactData& data, const std::string& path, const Options& options, Budget& budget);

  ProofLog& log() { return log_; }
  ProvedObjective& objective() { return objective_; }
  ProofTree& tree() { return tree_; }
  /// Presolves, and returns the problem for the search. Nothing if the proof is finished already.
  std::optional<ProblemArrays> start();
  void report(Statistics& statistics) const;

  void attach(NodeContext& context) override;
  double objective_step() const override;
  bool make_exact(std::vector<double>& values) override;
  double incumbent() const override;
  bool enter(std::int32_t parent, const BoundLiteral& branch) override;
  std::int32_t split(const BoundLiteral& /*branch*/) override { return tree_.split(); }
  double prove_lp_bound() override;
  void keep_proved_fixings(std::vector<BoundLiteral>& bounds, bool by_root) override;
  bool refute(const BoundLiteral& branch, bool by_lp) override;
  std::optional<BoundLiteral> close(bool by_lp) override;

  // derived_rows.cpp
  std::shared_ptr<RowProof> note_dual_proof(const Inequality& row) override;
  void announce_cut(SplitDerivation derivation) override { announced_ = std::move(derivation); }
  std::shared_ptr<RowProof> note_cut(double scale) override;
  bool prove_cut(Inequality& cut, RowProof& proof) override;

 private:
  /// A propagator that deduces nothing, and so hears when the search's trail shrinks.
  class TrailWatcher final : public Propagator {
   public:
    explicit TrailWatcher(Prover& prover) : prover_(prover) {}

    bool propagate() override { return true; }
    void backtrack(std::int32_t size) override { prover_.trail_.truncate(prover_.trail_.global_size() + size); }
    void commit() override {
      prover_.follow_trail();
      prover_.trail_.make_global();
    }
    void explain(std::int32_t /*position*/, ConflictSet& /*conflict*/) override {}
    bool explain_conflict(ConflictSet& /*conflict*/) override { return false; }

   private:
    Prover& prover_;
  };

  /// The sum that proves an LP's bound, for the fixings that may follow.
  struct LpProof {
    Combination combination;
    std::vector<Citation> citations;  ///< of the rows, and then of a bound for each term
    std::vector<double> bounds;       ///< the values of those
    Rational rhs;
  };

  // prover.cpp
  void follow_trail();
  std::shared_ptr<ProvedRow> row_of(const RowTag& tag) const;
  std::shared_ptr<ProvedRow> lp_row(std::int32_t row, bool is_lower) const;
  std::vector<WeightedRow> weighted_rows(std::span<const double> multipliers) const;
  Ref refute_by_lp();
  Ref refute_by_cutoff(Combination combination);
  Ref refute_by_propagation(bool only_global);
  Conclusion bound_objective(LpProof& proof, double allowance);
  Conclusion bound_by_duals();
  std::optional<BoundLiteral> hidden_fraction() const;
  bool may_be_closed(double objective) const;
  bool close_if_proved(Conclusion conclusion);
  double for_search(const Rational& objective) const;
  void charge_work();
  // exact_nodes.cpp
  std::optional<ExactSolution> solve_exactly(const RationalLp& lp, const Basis& start, bool is_optimal);
  bool complete(std::vector<Rational>& values);
  RationalLp node_lp();
  Conclusion conclusion_from(const ExactSolution& solution);
  std::optional<BoundLiteral> solve_node_exactly(bool has_optimal_basis);
  std::optional<BoundLiteral> branch_or_keep(const ExactSolution& solution);

  const ExactData& data_;
  const Options& options_;
  Budget& budget_;
  ProofLog log_;
  RowAdder adder_;
  BoundTrail trail_;
  ProvedModel model_;
  ProvedObjective objective_;
  ProofTree tree_;
  TrailWatcher watcher_{*this};
  NodeContext* context_ = nullptr;
  std::shared_ptr<LpProof> last_lp_;
  std::shared_ptr<LpProof> root_lp_;
  SplitDerivation announced_;
  double roundoff_share_ = 1e-3;  ///< of the margin of a tie, by which an LP may miss an exact one
  std::int64_t charged_ = 0;
  std::int64_t exact_lps_ = 0;
  std::int64_t failed_cuts_ = 0;
};

/// The work of writing a word of the log to the certificate.
inline constexpr std::int64_t kWorkPerWrittenWord = 15;

}  // namespace weir::exact
