#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/mip/model/bound_literal.hpp"
#include "engine/search/running_mean.hpp"

namespace weir {

/// The branching history of each column: pseudocosts, inferences, cutoffs and conflict scores. The variable `plus`
/// stands for the up branch of a column, and `minus` for the down branch.
class Pseudocosts {
 public:
  enum class Measure : std::uint8_t { kGain, kInferences, kCutoffs };
  struct Sample {
    Signed variable;
    Measure measure;
    double value;
  };

  explicit Pseudocosts(std::int32_t column_count) : records_(2 * column_count) {}
  /// For a problem whose columns stem from `origins` in another. Each inherited pseudocost counts as at most
  /// `max_samples` samples.
  Pseudocosts(const Pseudocosts& other, const Array<Col, Col>& origins, std::int32_t max_samples);

  /// The LP bound rose by `gain` when the variable was pushed up by `distance`.
  void record_gain(Signed variable, double gain, double distance);
  /// The branch fixed or narrowed this many other columns, and its node was perhaps cut off.
  void record_effect(Signed variable, std::int32_t inferences, bool is_cut_off);
  void record_conflict(std::span<const BoundLiteral> conflict);

  /// The mean gain for each unit of distance; without a sample, that of all variables.
  double cost(Signed variable) const { return records_[variable].gain.value_or(all_.gain); }
  std::int32_t samples(Signed variable) const { return records_[variable].gain.count; }
  double inferences(Signed variable) const { return records_[variable].inferences.value; }
  /// The share of all branches that left the LP's bound where it was; 0 before the first few.
  double zero_gain_share() const { return zero_gains_.count < kMinGainSamples ? 0 : zero_gains_.value; }
  /// The hybrid score of a column with these gains (Achterberg and Berthold, 2009): their product decides, and
  /// conflicts, cutoffs and inferences break near ties. The higher the `degeneracy` of the LP, from 1 on, the more
  /// those three count.
  double score(std::int32_t column, double down_gain, double up_gain, double degeneracy = 1) const;

  /// The three means of each variable, followed by the three over all variables.
  std::vector<RunningMean> means() const;
  void set_means(std::span<const RunningMean> means);
  static std::int64_t mean_count(std::int32_t column_count) { return 3 * (2 * std::int64_t{column_count} + 1); }

  /// From now on it logs the first samples of each mean, which spare other workers their strong branching. Later
  /// samples change a mean little, so the log stays short.
  void start_logging() { is_logging_ = true; }
  std::vector<Sample> take_log() { return std::exchange(log_, {}); }
  /// Takes another worker's sample.
  void add(const Sample& sample);

 private:
  static constexpr std::int32_t kMinGainSamples = 4;

  struct Record {
    RunningMean gain;
    RunningMean inferences;
    RunningMean cutoffs;
    double conflicts = 0;

    RunningMean& operator[](Measure measure) {
      return measure == Measure::kGain ? gain : measure == Measure::kInferences ? inferences : cutoffs;
    }
  };

  void record(const Sample& sample);

  Array<Signed, Record> records_;
  Record all_;  ///< with the sum of the conflict scores
  RunningMean zero_gains_;
  double conflict_weight_ = 1;
  bool is_logging_ = false;
  std::vector<Sample> log_;
};

}  // namespace weir
