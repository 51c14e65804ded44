#pragma once

#include <optional>

#include "models/separated_routing/conflicts.hpp"

namespace weir::separated_routing {

/// A valid plan on the paths of a rough one, with the earliest times that keep its order wherever two vehicles meet.
/// Big-M rows leak more than `check` allows; this takes the leak out. Where the rough plan clashes outright, it takes
/// the nearer way out. Nothing, if a path repeats a node or the orders contradict each other.
std::optional<Plan> retime(Conflicts& conflicts, const Plan& rough);

}  // namespace weir::separated_routing
