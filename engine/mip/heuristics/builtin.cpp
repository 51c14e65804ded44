#include "engine/mip/heuristics/builtin.hpp"

#include <array>
#include <string>
#include <utility>

#include "core/random.hpp"

namespace weir {

std::vector<Named<Heuristic>> builtin_heuristics(const Options& options) {
  static constexpr std::array kMakers{
      std::pair{"rounding", &make_rounding},
      std::pair{"feasibility_jump", &make_feasibility_jump},
      std::pair{"core", &make_core},
      std::pair{"diving", &make_diving},
      std::pair{"feasibility_pump", &make_feasibility_pump},
      std::pair{"rens", &make_rens},
      std::pair{"rins", &make_rins},
      std::pair{"one_opt", &make_one_opt},
  };
  std::vector<Named<Heuristic>> heuristics;
  if (!options.is_on("heuristics")) return heuristics;
  Random seeds(static_cast<std::uint64_t>(options.integer("seed")));
  for (const auto& [name, make] : kMakers) {
    const std::uint64_t seed = seeds.bits();
    if (options.is_on(std::string("heuristics.") + name)) heuristics.push_back({name, make(seed)});
  }
  return heuristics;
}

}  // namespace weir
