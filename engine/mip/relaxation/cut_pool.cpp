#include "engine/mip/relaxation/cut_pool.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/hasher.hpp"

namespace weir {
namespace {

constexpr double kMinScoreShare = 0.01;  // of the score that the best tenth of the round's cuts reach
constexpr std::int64_t kWorkPerRatedCut = 20;

/// Equal for left sides that agree in single precision.
std::uint64_t hash_of(const Inequality& cut) {
  Hasher hasher;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    const std::uint64_t bits = std::bit_cast<std::uint32_t>(static_cast<float>(cut.coefficients[k]));
    hasher.add(bits << 32 | static_cast<std::uint64_t>(cut.columns[k]));
  }
  return hasher.value();
}

/// The distance of the point from the cut, among the columns that are free to reduce the violation. A dense cut counts
/// for less, since it slows every later pivot.
double score_of(const Cut& cut, double violation, const NodeView& node, double tolerance) {
  const std::span<const double> values = node.values();
  const std::span<const double> lower = node.lower();
  const std::span<const double> upper = node.upper();
  double squares = 0;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    const std::int32_t j = cut.columns[k];
    const double room = cut.coefficients[k] > 0 ? values[j] - lower[j] : upper[j] - values[j];
    if (room <= tolerance) continue;
    squares += cut.coefficients[k] * cut.coefficients[k];
  }
  return violation / std::max(std::sqrt(squares), 1e-3 * cut.norm) / std::sqrt(cut.size() + 5);
}

}  // namespace

std::shared_ptr<Cut> CutPool::add(const Inequality& inequality) {
  std::shared_ptr<Cut>& duplicate = by_hash_[hash_of(inequality)];
  if (duplicate && duplicate->rhs <= inequality.rhs + settings_.tolerances.feasibility) return nullptr;
  duplicate = std::make_shared<Cut>(Cut{inequality});
  duplicate->norm = norm_of(inequality);
  cuts_.push_back(duplicate);
  return duplicate;
}

std::shared_ptr<Cut> CutPool::adopt(const Inequality& inequality) {
  const std::shared_ptr<Cut> cut = add(inequality);
  return cut ? cut : by_hash_[hash_of(inequality)];
}

void CutPool::forget_old_cuts() {
  std::erase_if(cuts_, [this](const std::shared_ptr<Cut>& cut) {
    if (cut->in_lp || cut->age <= settings_.cuts.pool_age) return false;
    const auto duplicate = by_hash_.find(hash_of(*cut));
    if (duplicate != by_hash_.end() && duplicate->second == cut) by_hash_.erase(duplicate);
    return true;
  });
}

std::vector<CutPool::Candidate> CutPool::rate(NodeView& node) {
  const std::span<const double> values = node.values();
  std::vector<Candidate> candidates;
  std::int64_t work = 0;
  for (std::int32_t index = 0; index < count_of(cuts_); ++index) {
    Cut& cut = *cuts_[index];
    if (cut.in_lp) continue;
    const double violation = activity(cut.view(), values) - cut.rhs;
    cut.age += cut.was_in_lp ? 1 : 3;  // one that was never chosen seldom will be
    work += 2 * cut.size() + kWorkPerRatedCut;
    if (violation > kMinEfficacy * cut.norm)
      candidates.push_back({index, score_of(cut, violation, node, settings_.tolerances.feasibility)});
  }
  node.charge(work);
  std::ranges::sort(candidates, [](const Candidate& a, const Candidate& b) {
    return a.score != b.score ? a.score > b.score : a.index < b.index;
  });
  return candidates;
}

/// Scatters the cut's products with all chosen cuts at once. `cosines` has a 0 for each of those, before and after.
bool CutPool::is_parallel_to_chosen(const Cut& cut, double max_cosine, std::vector<double>& cosines,
                                    NodeView& node) const {
  std::int64_t work = 0;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    for (const Entry& entry : chosen_by_column_[Col{cut.columns[k]}])
      cosines[entry.rank] += entry.share * cut.coefficients[k];
    work += 1 + chosen_by_column_.size(Col{cut.columns[k]});
  }
  node.charge(2 * work);
  bool parallel = false;
  for (const std::int32_t column : cut.columns) {
    for (const Entry& entry : chosen_by_column_[Col{column}]) {
      parallel |= cosines[entry.rank] > max_cosine * cut.norm;
      cosines[entry.rank] = 0;
    }
  }
  return parallel;
}

std::vector<std::shared_ptr<Cut>> CutPool::select(NodeView& node, std::int64_t max_entries, double max_cosine) {
  forget_old_cuts();
  const std::vector<Candidate> candidates = rate(node);
  std::vector<std::shared_ptr<Cut>> chosen;
  std::vector<double> cosines;
  for (const Candidate& candidate : candidates) {
    if (max_entries <= 0 || node.spent()) break;
    if (candidate.score < kMinScoreShare * candidates[candidates.size() / 10].score) break;
    const std::shared_ptr<Cut>& cut = cuts_[candidate.index];
    if (is_parallel_to_chosen(*cut, max_cosine, cosines, node)) continue;
    for (std::int32_t k = 0; k < cut->size(); ++k) {
      chosen_by_column_.push(Col{cut->columns[k]}, {count_of(chosen), cut->coefficients[k] / cut->norm});
    }
    chosen.push_back(cut);
    cosines.push_back(0);
    max_entries -= cut->size();
  }
  for (const std::shared_ptr<Cut>& cut : chosen) {
    for (const std::int32_t column : cut->columns) chosen_by_column_.clear(Col{column});
  }
  return chosen;
}

}  // namespace weir
