#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <weir/shortest_paths.hpp>

namespace weir {

/// A graph with lengths, as a file gives it. Node i of a file is `Node{i - 1}`, and arcs are in file order.
struct PathNetwork {
  Digraph graph;
  /// Wide only for whole numbers whose sums a double might not hold exactly.
  std::variant<Array<Arc, double>, Array<Arc, WideLength>> lengths;
  std::int32_t zone_count = 0;  ///< the first so many nodes are zones; in a DIMACS file, all are
  Node first_thru_node{};       ///< no path passes through a node before this one
};

/// Reads DIMACS `p sp` or a TNTP network, whichever the content is. `weight` names the TNTP column to use, if that is
/// not `free_flow_time`. The file may be compressed, and "-" is standard input. Throws `InputError` for a bad one.
PathNetwork read_path_network(const std::string& path, std::string_view weight = {}, const LogSink& log = {});

struct NodePair {
  Node source{};
  Node target{};

  bool operator==(const NodePair&) const = default;
};

/// Reads a table of nodes, numbered from 1: either two columns, or any number under a header that names them `from` and
/// `to`, `origin` and `destination`, or `source` and `target`. Commas, semicolons, tabs or spaces separate the columns.
std::vector<NodePair> read_node_pairs(const std::string& path, const Digraph& graph);

struct PathQuery {
  std::vector<NodePair> pairs;
  bool all_zones = false;  ///< also every ordered pair of different zones
  std::int64_t k = 1;      ///< the most paths wanted for a pair
};

struct RankedPath {
  NodePair pair;
  std::int64_t rank = 1;  ///< 1 for the shortest
  std::variant<double, WideLength> length;
  std::span<const Arc> arcs;
};

/// The status is `kOptimal`, `kUnbounded` or, after a limit, `kUnknown`. There is no objective.
struct PathQueryResult : Outcome {
  std::int64_t pair_count = 0;  ///< of the pairs finished
  std::int64_t path_count = 0;
  std::vector<NodePair> unconnected;  ///< the pairs without a path
  std::vector<Arc> negative_cycle;    ///< if unbounded: one that a source reaches. No paths are given then.
};

/// Hands `take` the k shortest loopless paths of each pair, or all if there are fewer. Lengths may be negative. Pairs
/// come in the order of their targets, and those with one target share its tree of shortest paths.
PathQueryResult find_paths(const PathNetwork& network, PathQuery query,
                           const std::function<void(const RankedPath&)>& take, const Control& control = {});

}  // namespace weir
