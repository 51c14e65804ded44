#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "models/separated_routing/progress.hpp"

namespace weir::separated_routing {

/// How often a flaw of two vehicles, the lower one first, has closed a node.
using FailureCounts = std::map<std::pair<Vehicle, Vehicle>, double>;

struct SubsetRequest {
  std::span<const Vehicle> members;
  double floor = 0;    ///< any plan of at most this value ends the search
  double ceiling = 0;  ///< so does a bound of this much
  std::int64_t nodes = kUnlimited;
  FailureCounts* failures = nullptr;  ///< of earlier searches, which guide this one; it adds its own
};

struct SubsetAnswer {
  double bound = 0;           ///< the floor, or else a bound on the subset's optimum
  std::vector<Route> routes;  ///< by member, if a plan worth the bound was found
};

/// Solves a few vehicles exactly, as if there were no others, by *anchor search*: a branch and bound that needs no LP.
///
/// A node's earliest times give its bound and a trial plan. If that has a fault, the children take the fault's arcs in
/// turn: one bans the arc, and all later ones make it an anchor. The last two each add one way out of the clash.
/// Tight deadlines prune best, so the search runs under a cap on the value, which it raises in steps.
SubsetAnswer solve_subset(Progress& progress, const SubsetRequest& request);

}  // namespace weir::separated_routing
