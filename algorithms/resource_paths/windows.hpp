#pragma once

#include <weir/resource_paths.hpp>

namespace weir {

/// Narrows each window to the amounts with which the node can be reached from the source, and from which the sink can
/// be reached. A node on no path gets an empty window. Paths pass through neither end, and the two differ.
void tighten_windows(const Digraph& graph, Node source, Node sink, Resource& resource);

/// Lowers the upper ends to the most that an elementary path can use.
void cap_windows(const Digraph& graph, Resource& resource);

}  // namespace weir
