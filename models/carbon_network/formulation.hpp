#pragma once

#include <cstdint>
#include <span>

#include "core/budget.hpp"
#include "engine/piecewise/regions.hpp"
#include "models/carbon_network/network/network.hpp"

namespace weir::carbon_network {

/// Smaller flows are lost in the tolerances of a MIP.
inline constexpr double kMinMipFlow = 1e-3;

/// How a MIP chooses a piece of an arc's curve.
enum class Encoding : std::uint8_t { kMultipleChoice, kLogarithmic, kConstantSlope };

/// Column a is the flow on the network's arc a, and the terms are the costs of the model's arcs. `regions` has an entry
/// for each of those, or none if each piece is a region.
RegionMip formulation(const Model& model, const Network& network, Encoding encoding,
                      std::span<const Regions> regions = {});

/// The MIP of a model with periods.
Problem multiperiod_formulation(const Model& model);
Result solve_multiperiod(const Model& model, const Options& options, Budget& budget);

}  // namespace weir::carbon_network
