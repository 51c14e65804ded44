#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include <weir/carbon_network.hpp>

// Costs computed directly from the model's definition, for the checks and the summaries. No search uses them.
namespace weir::carbon_network {

/// The tolerance on a limit: a fraction of the amount, or of the unit if that is larger.
struct Tolerance {
  double share = 0;
  double unit = 1;

  double at(double amount) const { return share * std::max(unit, std::abs(amount)); }
};

/// 1e-6, in the model's `amount_unit`.
Tolerance tolerance_of(const Model& model);

inline std::span<const Segment> curve_of(const Model& model, const Link& link) {
  return link.pipe ? model.pipes[*link.pipe].segments : link.segments;
}
/// The minimum flow of a segment.
inline double least_flow(std::span<const Segment> curve, std::size_t segment) {
  return curve[segment].min.value_or(segment == 0 ? 0 : curve[segment - 1].upto);
}

bool is_built(Build build, double amount, Tolerance tolerance);
double wells_for(const Site& site, double amount, Tolerance tolerance);
/// The cost of a year; infinite for an amount that is not allowed.
double site_cost(const Site& site, double amount, Tolerance tolerance);

/// A model without periods has one, of one year.
std::vector<Period> periods_of(const Model& model);
/// One for each of those; none without a solution.
std::vector<Operation> operations_of(const Model& model, const Result& result);

/// A site or an arc that is built.
struct Part {
  std::size_t position = 0;
  double amount = 0;  ///< the greatest of any period; never negative
  double cost = 0;    ///< over all periods; infinite if an amount is not allowed
  double wells = 0;
  std::size_t period = 0;    ///< in which it is built
  std::size_t segment = 0;   ///< of an arc
  double total = 0;          ///< of a site: its amounts times the years
  bool is_reversed = false;  ///< of an arc: the sign of its greatest flow

  Arc arc() const { return static_cast<Arc>(position); }
};

/// All that some amounts need, the largest first. Each part is built as late and as cheaply as they allow.
struct Design {
  std::vector<Part> sources;
  std::vector<Part> reservoirs;
  std::vector<Part> links;
};

Design design_of(const Model& model, std::span<const Operation> operations, Tolerance tolerance);
inline Design design_of(const Model& model, const Result& result) {
  return design_of(model, operations_of(model, result), tolerance_of(model));
}

/// The segment's id, or else its size.
std::string segment_name(const Model& model, const Part& link);
/// Its name, its id or its position.
std::string site_name(const std::vector<Site>& sites, std::size_t position);

/// In the direction of the flow.
inline ArcEnds ends_of(const Link& link, bool is_reversed) {
  return is_reversed ? ArcEnds{link.to, link.from} : ArcEnds{link.from, link.to};
}

}  // namespace weir::carbon_network
