#include "engine/mip/global/pseudocosts.hpp"

#include <algorithm>

namespace weir {
namespace {

constexpr double kConflictGrowth = 1.02;     // recent conflicts count for more
constexpr double kMaxConflictWeight = 1e50;  // then all scores are scaled down
// Weights in the score, beside 1 for the gains: small enough only to break ties.
constexpr double kConflictShare = 1e-2;
constexpr double kEffectShare = 1e-4;
constexpr double kMinScore = 1e-6;
constexpr std::int32_t kLoggedSamples = 64;  // by then a mean has settled

/// Maps the product of the two directions into [0, 1), with 1/2 for that of two averages.
double relative_product(double down, double up, double average) {
  const double unit = std::max(average, kMinScore);
  const double product = std::max(down / unit, kMinScore) * std::max(up / unit, kMinScore);
  return product / (1 + product);
}

}  // namespace

Pseudocosts::Pseudocosts(const Pseudocosts& other, const Array<Col, Col>& origins, std::int32_t max_samples)
    : records_(2 * origins.size()),
      all_(other.all_),
      zero_gains_(other.zero_gains_),
      conflict_weight_(other.conflict_weight_) {
  for (const Col column : origins.indices()) {
    records_[plus(to_int(column))] = other.records_[plus(to_int(origins[column]))];
    records_[minus(to_int(column))] = other.records_[minus(to_int(origins[column]))];
  }
  for (Record& record : records_) record.gain.count = std::min(record.gain.count, max_samples);
}

void Pseudocosts::add(const Sample& sample) {
  records_[sample.variable][sample.measure].add(sample.value);
  all_[sample.measure].add(sample.value);
  if (sample.measure == Measure::kGain) zero_gains_.add(sample.value < kMinScore ? 1 : 0);
}

void Pseudocosts::record(const Sample& sample) {
  if (is_logging_ && records_[sample.variable][sample.measure].count < kLoggedSamples) log_.push_back(sample);
  add(sample);
}

void Pseudocosts::record_gain(Signed variable, double gain, double distance) {
  record({variable, Measure::kGain, std::max(gain, 0.0) / distance});
}

void Pseudocosts::record_effect(Signed variable, std::int32_t inferences, bool is_cut_off) {
  record({variable, Measure::kInferences, static_cast<double>(inferences)});
  record({variable, Measure::kCutoffs, is_cut_off ? 1.0 : 0.0});
}

void Pseudocosts::record_conflict(std::span<const BoundLiteral> conflict) {
  if (conflict.empty()) return;
  conflict_weight_ *= kConflictGrowth;
  for (const BoundLiteral& literal : conflict) records_[literal.variable].conflicts += conflict_weight_;
  all_.conflicts += conflict_weight_ * static_cast<double>(conflict.size());
  if (conflict_weight_ < kMaxConflictWeight) return;
  for (Record& record : records_) record.conflicts /= conflict_weight_;
  all_.conflicts /= conflict_weight_;
  conflict_weight_ = 1;
}

double Pseudocosts::score(std::int32_t column, double down_gain, double up_gain, double degeneracy) const {
  const Record& down = records_[minus(column)];
  const Record& up = records_[plus(column)];
  return relative_product(down_gain, up_gain, all_.gain.value) / (degeneracy * degeneracy) +
         kConflictShare * relative_product(down.conflicts, up.conflicts, all_.conflicts / records_.size()) +
         kEffectShare * (relative_product(down.cutoffs.value, up.cutoffs.value, all_.cutoffs.value) +
                         relative_product(down.inferences.value, up.inferences.value, all_.inferences.value));
}

std::vector<RunningMean> Pseudocosts::means() const {
  std::vector<RunningMean> means;
  const auto append = [&](const Record& record) {
    means.insert(means.end(), {record.gain, record.inferences, record.cutoffs});
  };
  std::ranges::for_each(records_, append);
  append(all_);
  return means;
}

void Pseudocosts::set_means(std::span<const RunningMean> means) {
  const auto take = [&](Record& record) {
    record = {means[0], means[1], means[2], record.conflicts};
    means = means.subspan(3);
  };
  std::ranges::for_each(records_, take);
  take(all_);
}

}  // namespace weir
