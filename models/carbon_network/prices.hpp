#pragma once

#include <span>

#include <weir/carbon_network.hpp>

// What an amount costs, straight from the model's definition. The checks and the summaries use this, and no method
// does. Each limit reaches `tolerance` further, relative to the amount if that exceeds 1.
namespace weir::carbon_network {

inline constexpr double kAmountTolerance = 1e-6;

inline std::span<const Segment> curve_of(const Model& model, const Link& link) {
  return link.pipe ? model.pipes[*link.pipe].segments : link.segments;
}
/// The least flow that a segment admits.
inline double least_flow(std::span<const Segment> curve, std::size_t segment) {
  return curve[segment].min.value_or(segment == 0 ? 0 : curve[segment - 1].upto);
}

bool is_built(Build build, double amount, double tolerance = kAmountTolerance);
double wells_for(const Site& site, double amount, double tolerance = kAmountTolerance);
/// These are infinite for an amount that is not allowed.
double site_cost(const Site& site, double amount, double tolerance = kAmountTolerance);
double link_cost(const Model& model, const Link& link, double flow, double tolerance = kAmountTolerance);

}  // namespace weir::carbon_network
