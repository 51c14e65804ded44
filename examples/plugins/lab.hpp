// One plug-in of each kind, by name.
#pragma once

#include <weir/plugins.hpp>

#include "gomory.hpp"
#include "klu.hpp"
#include "search_rules.hpp"
#include "simplex_rules.hpp"

namespace lab {

inline weir::Plugins plugins() {
  weir::Plugins plugins;
  plugins.add<SteepestEdge>("forrest-goldfarb").add<RoundRobin>("round-robin");
  plugins.add<SortedRatioTest>("sorted").add<Klu>("klu").add<UnwantedColumns>("unwanted");
  plugins.add<MaxMin>("max-min").add<ShortPlunges>("short-plunges").add<RoundUp>("round_up");
  plugins.add<Gomory>("tableau").add_option({.name = "tableau.rounds",
                                             .type = weir::OptionType::kInteger,
                                             .initial = "5",
                                             .lowest = 0,
                                             .highest = 1000,
                                             .help = "Rounds in which the example's Gomory cuts are made"});
  return plugins;
}

}  // namespace lab
