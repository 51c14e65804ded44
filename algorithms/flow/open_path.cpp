#include "algorithms/flow/open_path.hpp"

#include <algorithm>
#include <utility>

namespace weir::flow {

std::optional<std::vector<Arc>> open_path(std::int32_t node_count, const std::vector<OpenArc>& arcs, Node from,
                                          Node to) {
  std::vector<ArcEnds> ends;
  for (const OpenArc& arc : arcs) ends.push_back(arc.ends);
  const Digraph graph(node_count, std::move(ends));
  Array<Node, Arc> onward(node_count, kNo<Arc>);
  std::vector<Node> reached{to};
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const Arc arc : graph.in_arcs(reached[i])) {
      if (graph.tail(arc) == to || onward[graph.tail(arc)] != kNo<Arc>) continue;
      onward[graph.tail(arc)] = arc;
      reached.push_back(graph.tail(arc));
    }
  }
  if (from != to && onward[from] == kNo<Arc>) return std::nullopt;
  std::vector<Arc> path;
  for (Node at = from; at != to; at = graph.head(onward[at])) path.push_back(arcs[to_int(onward[at])].arc);
  return path;
}

}  // namespace weir::flow
