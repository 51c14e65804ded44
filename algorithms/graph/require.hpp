#pragma once

#include <cstdint>
#include <string_view>

#include <weir/graph.hpp>

namespace weir {

/// Throws `InputError` unless the graph has this node.
void require_node(const Digraph& graph, Node node);

/// Throws `InputError` unless the array called `name`, of this size, has one value for each arc.
void require_one_per_arc(const Digraph& graph, std::string_view name, std::int32_t size);

}  // namespace weir
