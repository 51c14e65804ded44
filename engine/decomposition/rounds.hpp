#pragma once

#include <cstdint>

#include <weir/column_generation.hpp>

#include "engine/decomposition/master.hpp"

namespace weir {

struct RoundSettings {
  explicit RoundSettings(const Options& options);

  double smoothing;
  bool tunes_smoothing = false;
  std::int32_t idle_rounds;
  double gap;
  double absolute_gap;
  double cutoff = kInfinity;
};

/// `ColumnGeneration::solve`, with a guess at the duals if `start` is not empty.
ColumnGenerationResult generate_columns(Master& master, const ColumnOracle& oracle, const RoundSettings& settings,
                                        const Control& control, Array<Row, double> start = {});

/// `ColumnGeneration::solve_restricted`.
RestrictedResult solve_restricted_master(Master& master, const Control& control);

}  // namespace weir
