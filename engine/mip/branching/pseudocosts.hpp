#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/mip/propagation/domain.hpp"

namespace weir {

/// What branching has done so far, for each variable whose floor it can raise: `plus` is the up branch of a column and
/// `minus` the down branch.
class Pseudocosts {
 public:
  struct Mean {
    double value = 0;
    std::int32_t count = 0;

    void add(double sample) {
      if (count < kMemory) ++count;
      value += (sample - value) / count;
    }
  };
  enum class Measure : std::uint8_t { kGain, kInferences, kClosed };
  struct Sample {
    Signed variable;
    Measure measure;
    double value;
  };

  explicit Pseudocosts(std::int32_t column_count) : records_(2 * column_count) {}
  /// For a problem whose columns stem from those of another, which counts as at most `trust` samples.
  Pseudocosts(const Pseudocosts& other, const Array<Col, Col>& origins, std::int32_t trust);

  /// The LP bound rose by `gain` when the variable was pushed up by `distance`.
  void record_gain(Signed variable, double gain, double distance);
  /// The branch fixed or narrowed this many other columns, and perhaps closed its node.
  void record_effect(Signed variable, std::int32_t inferences, bool closed);
  void record_conflict(std::span<const Floor> members);

  /// The mean gain for each unit of distance; without a sample, that of all variables.
  double cost(Signed variable) const {
    const Mean& gain = records_[variable].gain;
    return gain.count > 0 ? gain.value : all_.gain.value;
  }
  std::int32_t samples(Signed variable) const { return records_[variable].gain.count; }
  double inferences(Signed variable) const { return records_[variable].inferences.value; }
  /// The hybrid score of a column with these gains (Achterberg and Berthold, 2009): their product decides, and
  /// conflicts, closed nodes and inferences break near ties.
  double score(std::int32_t column, double down_gain, double up_gain) const;

  /// Each measure of each variable, and last those of all variables together.
  std::vector<Mean> means() const;
  void set_means(std::span<const Mean> means);
  static std::int64_t mean_count(std::int32_t column_count) { return 3 * (2 * std::int64_t{column_count} + 1); }

  /// From now on it notes the first samples of each mean, which spare other workers their trials. Later ones would tell
  /// them little, so that the notes of a whole search are few.
  void keep_notes() { keeps_notes_ = true; }
  std::vector<Sample> take_notes() { return std::exchange(notes_, {}); }
  /// Takes another worker's sample.
  void add(const Sample& sample);

 private:
  struct Record {
    Mean gain;
    Mean inferences;
    Mean closed;
    double conflicts = 0;

    Mean& operator[](Measure measure) {
      return measure == Measure::kGain ? gain : measure == Measure::kInferences ? inferences : closed;
    }
  };
  static constexpr std::int32_t kMemory = 1 << 20;  // samples; keeps the count from overflowing

  void record(const Sample& sample);

  Array<Signed, Record> records_;
  Record all_;  ///< with the sum of the conflict scores
  double conflict_weight_ = 1;
  bool keeps_notes_ = false;
  std::vector<Sample> notes_;
};

}  // namespace weir
