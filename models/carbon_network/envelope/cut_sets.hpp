#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "core/budget.hpp"
#include "models/carbon_network/network.hpp"

namespace weir::carbon_network {

/// A function that is 0 up to 0, rises at the slope 1 up to `cap`, stays level, and does so again in every period.
/// It never falls and is subadditive: of(x + y) <= of(x) + of(y).
struct Capping {
  double cap = 0;
  double period = kInfinity;

  double of(double x) const {
    if (x < period) return std::clamp(x, 0.0, cap);
    const double periods = std::floor(x / period);
    return cap * periods + std::min(x - periods * period, cap);
  }
  bool operator==(const Capping&) const = default;
};

/// An inequality that all circulations x satisfy. Take any circulation as the origin, and let each arc deviate from it.
/// What one arc carries into a set of nodes beyond the origin, the others on its border must carry out, so
///
///     the sum of capping(their deviations outwards) >= capping(its deviation inwards).
///
/// This is not linear in x, and a mixture of flows can break it. From the origin 0 it says that a flow needs open pipes
/// all the way, or, with a period, that the target needs a whole number of trunks. From the mixture's mean it says that
/// the flow on one arc cannot vary unless that on others does.
struct CutSet {
  struct Term {
    Arc arc{};
    double origin = 0;
    double direction = 1;  ///< 1 or -1
    double weight = 1;     ///< -1 for the one arc
  };

  double value(const Term& term, double flow) const {
    return term.weight * capping.of(term.direction * (flow - term.origin));
  }

  Capping capping;
  std::vector<Term> terms;  ///< at most one for an arc
  double least = 0;         ///< of the sum of the terms: 0, less the origin's rounding error
};

/// What an LP sends over an arc: flows with weights that add up to 1.
struct FlowMixture {
  struct Atom {
    double flow = 0;
    double weight = 0;
  };

  Arc arc{};
  double mean = 0;
  std::vector<Atom> atoms;
};

/// The cut sets that these mixtures violate most, best first. Arcs without a mixture carry nothing.
std::vector<CutSet> violated_cut_sets(const Network& network, const std::vector<FlowMixture>& mixtures, Budget& budget);

}  // namespace weir::carbon_network
