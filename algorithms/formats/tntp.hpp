#pragma once

#include <weir/tntp.hpp>

#include "core/text/text_file.hpp"

namespace weir {

/// Whether the first line that is not blank starts as TNTP's metadata or comments do.
bool looks_like_tntp(const TextFile& file);

TntpNetwork parse_tntp_network(const TextFile& file);
TntpTrips parse_tntp_trips(const TextFile& file, const LogSink& log = {});
Array<Node, NodePosition> parse_tntp_nodes(const TextFile& file, const Digraph& graph);

}  // namespace weir
