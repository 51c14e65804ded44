#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include <weir/extend/heuristic.hpp>
#include <weir/options.hpp>

#include "engine/mip/named.hpp"

namespace weir {

/// Fresh instances of the heuristics that the options switch on, in the order in which to call them: cheap ones first.
std::vector<Named<Heuristic>> builtin_heuristics(const Options& options);

// Each of these is in the file of its name, which describes it.

std::shared_ptr<Heuristic> make_rounding(std::uint64_t seed);
std::shared_ptr<Heuristic> make_feasibility_jump(std::uint64_t seed);
std::shared_ptr<Heuristic> make_diving(std::uint64_t seed);
std::shared_ptr<Heuristic> make_feasibility_pump(std::uint64_t seed);
std::shared_ptr<Heuristic> make_core(std::uint64_t seed);
std::shared_ptr<Heuristic> make_rens(std::uint64_t seed);
std::shared_ptr<Heuristic> make_rins(std::uint64_t seed);
std::shared_ptr<Heuristic> make_one_opt(std::uint64_t seed);

}  // namespace weir
