#include "core/options/table.hpp"

#include <vector>

namespace weir {

std::span<const OptionInfo> option_table() {
  static const std::vector<OptionInfo> table = [] {
    std::vector<OptionInfo> rows;
    for (const auto section : {
             general_options(),
             lp_options(),
             search_options(),
             column_generation_options(),
             dynamic_model_options(),
             robust_flow_options(),
             mip_options(),
             piecewise_model_options(),
             presolve_options(),
             heuristic_options(),
             analysis_options(),
         }) {
      rows.insert(rows.end(), section.begin(), section.end());
    }
    return rows;
  }();
  return table;
}

}  // namespace weir
