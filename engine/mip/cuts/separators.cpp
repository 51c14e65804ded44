#include "engine/mip/cuts/separators.hpp"

#include <algorithm>

namespace weir {

std::vector<Named<Separator>> builtin_separators(const MipSettings& settings, const LpPoint& point,
                                                 const CliqueTable& cliques) {
  const CutSettings& cuts = settings.cuts;
  std::vector<Named<Separator>> all;
  if (cuts.implied_bound) all.push_back({"implied_bound", implied_bound_separator(point)});
  if (cuts.clique && cliques.clique_count() > 0) all.push_back({"clique", clique_separator(cliques, settings.seed)});
  if (cuts.mir || cuts.cover || cuts.flow_cover)
    all.push_back({"aggregation", aggregation_separator(point, cuts, settings.seed)});
  if (cuts.cut_set) all.push_back({"cut_set", cut_set_separator(point, settings.seed)});
  if (cuts.zero_half) all.push_back({"zero_half", zero_half_separator(point, settings.seed)});
  if (cuts.gomory) all.push_back({"gomory", gomory_separator(point, cuts, settings.seed)});
  return all;
}

bool add_cut(CutSink& cuts, const Inequality& cut) {
  std::vector<Col> columns(cut.columns.size());
  std::ranges::transform(cut.columns, columns.begin(), [](std::int32_t column) { return Col{column}; });
  return cuts.add(columns, cut.coefficients, cut.limit);
}

std::int64_t work_deadline(const NodeView& node, std::int32_t passes) {
  // A small problem gets more passes, since they cost nothing, and a huge one fewer.
  constexpr std::int64_t kLeastPass = 3'000;
  constexpr std::int64_t kGreatestPass = 50'000;
  constexpr std::int64_t kTreeDivisor = 4;
  const std::int64_t entries = node.problem().rows.entry_count();
  const std::int64_t work = passes * std::clamp(entries, kLeastPass, kGreatestPass) + 4 * entries;
  return node.work() + (node.depth() == 0 ? work : work / kTreeDivisor);
}

}  // namespace weir
