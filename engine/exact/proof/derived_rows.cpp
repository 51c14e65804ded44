// The prover's part for the rows that the search derives: dual proofs and cuts.
#include <algorithm>
#include <cmath>
#include <map>

#include "core/scoped_timer.hpp"
#include "engine/exact/proof/prover.hpp"
#include "engine/exact/proof/splits.hpp"
#include "engine/mip/relaxation/cut_pool.hpp"

namespace weir::exact {

/// Most dual proofs never propagate, so the sum is formed only when a bound needs it.
std::shared_ptr<RowProof> Prover::note_dual_proof(const Inequality& row) {
  if (row.size() > context_->settings().learning.proof_length) return nullptr;
  const bool is_farkas = context_->lp().status() == Status::kInfeasible;
  std::vector<std::int32_t> kept = row.columns;
  std::ranges::sort(kept);
  const auto proof = std::make_shared<ProvedRow>();
  proof->derivation =
      [this, is_farkas, kept = std::move(kept), before = trail_.global_size(),
       rows = weighted_rows(is_farkas ? context_->lp().farkas() : context_->lp().duals())](ProvedRow& result) {
        const ProvedRow& cutoff = *objective_.cutoff();
        if (!is_farkas && !cutoff.ref) return;
        const Combination combination = adder_.add(is_farkas ? nullptr : &cutoff, rows);
        const IntegerRow& sum = combination.sum;
        std::vector<Citation> citations = combination.citations();
        const std::optional<Rational> rhs = trail_.cancel(sum, {before, kept}, citations);
        if (!rhs) return;
        if (!is_farkas) citations.push_back({cutoff.ref, &combination.head_multiplier});
        result.rhs = shortened(is_farkas ? *rhs : *rhs + cutoff.rhs * combination.head_multiplier);
        for (std::int32_t k = 0; k < sum.size(); ++k) {
          if (std::ranges::binary_search(kept, sum.columns[k])) result.push(sum.columns[k], sum.coefficients[k]);
        }
        result.ref = log_.derive(statement_of(result), citations, 1);
      };
  return proof;
}

std::shared_ptr<RowProof> Prover::note_cut(double scale) {
  const auto exact_case = [&](const SplitDerivation::Case& given) {
    std::map<std::int32_t, double> net;
    for (const auto& [row, multiplier] : given.rows) net[row] += multiplier;
    SplitCut::Case result{scale * given.weight};
    for (const auto& [row, multiplier] : net) {
      if (auto side = lp_row(row, multiplier > 0))
        result.rows.push_back({std::move(side), scale * std::abs(multiplier)});
    }
    return result;
  };
  const auto cut = std::make_shared<SplitCut>();
  cut->below = exact_case(announced_.below);
  cut->above = exact_case(announced_.above);
  cut->split = std::exchange(announced_, {}).split;
  return cut;
}

bool Prover::prove_cut(Inequality& cut, RowProof& proof) {
  const ScopedTimer timer(budget_, "certificate");
  auto& exact = static_cast<SplitCut&>(proof);
  if (exact.ref) return true;
  const bool is_useful = std::isfinite(exact.split.rhs) && exact.prove_for(cut, adder_, trail_, log_) &&
                         activity(cut.view(), context_->values()) - cut.rhs > kMinEfficacy / 2 * norm_of(cut);
  failed_cuts_ += is_useful ? 0 : 1;
  return is_useful;
}

}  // namespace weir::exact
