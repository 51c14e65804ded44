#pragma once

#include <weir/path_network.hpp>

#include "core/text/text_file.hpp"

namespace weir {

// `read_path_network` and `read_node_pairs`, for text that is already in memory.
PathNetwork parse_path_network(const TextFile& file, std::string_view weight = {}, const LogSink& log = {});
std::vector<NodePair> parse_node_pairs(const TextFile& file, const Digraph& graph);

}  // namespace weir
