// The k shortest loopless paths between random zones: Weir against Yen's method as textbooks give it.
//
//     bench-yen FILE K TARGETS SOURCES
//
// It draws TARGETS zones, and SOURCES zones for each. Weir's time includes its tree into each target. The two must
// agree on all lengths.

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>
#include <string>

#include "algorithms/paths/find_paths.hpp"
#include "bench/support/seconds_of.hpp"
#include "core/random.hpp"
#include "core/text/format.hpp"

namespace weir::bench {
namespace {

/// One search for each node of each path, by Weir's own Dijkstra with an early stop.
class TextbookYen {
 public:
  TextbookYen(const PathNetwork& network, NodePair pair)
      : graph_(network.graph), pair_(pair), given_(std::get<Array<Arc, double>>(network.lengths)), lengths_(given_) {
    for (const Node zone : IndexRange<Node>(to_int(network.first_thru_node))) {
      if (zone != pair.target) close_arcs_into(zone);
    }
    closed_.clear();
  }

  std::vector<double> run(std::size_t k) {
    std::vector<double> lengths;
    add_candidate({}, pair_.source);
    while (!candidates_.empty()) {
      auto [length, arcs] = std::move(candidates_.extract(candidates_.begin()).value());
      lengths.push_back(length);
      if (lengths.size() == k) break;
      found_.push_back(std::move(arcs));
      spur_from_each_node(found_.back());
    }
    return lengths;
  }

 private:
  void close(Arc arc) { closed_.emplace_back(arc, std::exchange(lengths_[arc], kInfinity)); }
  void close_arcs_into(Node node) {
    for (const Arc arc : graph_.in_arcs(node)) close(arc);
  }

  void spur_from_each_node(const std::vector<Arc>& path) {
    std::vector<Arc> root;
    for (const Arc arc : path) {
      close_arcs_into(graph_.tail(arc));
      for (const std::vector<Arc>& other : found_) {
        if (other.size() > root.size() && std::equal(root.begin(), root.end(), other.begin()))
          close(other[root.size()]);
      }
      add_candidate(root, graph_.tail(arc));
      root.push_back(arc);
    }
    for (; !closed_.empty(); closed_.pop_back()) lengths_[closed_.back().first] = closed_.back().second;
  }

  void add_candidate(std::vector<Arc> arcs, Node spur) {
    const std::optional<Path<double>> rest = search_.find(spur, pair_.target);
    if (!rest) return;
    arcs.insert(arcs.end(), rest->arcs.begin(), rest->arcs.end());
    double length = 0;
    for (const Arc arc : arcs) length += given_[arc];
    candidates_.emplace(length, std::move(arcs));
  }

  const Digraph& graph_;
  NodePair pair_;
  const Array<Arc, double>& given_;
  Array<Arc, double> lengths_;
  Dijkstra<double> search_{graph_, lengths_};
  std::vector<std::pair<Arc, double>> closed_;
  std::vector<std::vector<Arc>> found_;
  std::set<std::pair<double, std::vector<Arc>>> candidates_;
};

void compare(const PathNetwork& network, std::int32_t k, std::int32_t targets, std::int32_t sources) {
  Random random(1);
  double weir_seconds = 0;
  double textbook_seconds = 0;
  for (std::int32_t done = 0; done < targets; ++done) {
    PathQuery query{.pairs = std::vector(sources, NodePair{.target = Node{random.below(network.zone_count)}}), .k = k};
    for (NodePair& pair : query.pairs) pair.source = Node{random.below(network.zone_count)};
    std::vector<double> ours;
    std::vector<double> theirs;
    const auto take = [&](const RankedPath& path) { ours.push_back(std::get<double>(path.length)); };
    weir_seconds += seconds_of([&] { find_paths(network, query, take); });
    textbook_seconds += seconds_of([&] {
      for (const NodePair& pair : query.pairs) {
        for (const double length : TextbookYen(network, pair).run(k)) theirs.push_back(length);
      }
    });
    const auto agree = [](double one, double other) { return std::abs(one - other) <= 1e-9 * std::abs(one); };
    if (!std::ranges::equal(ours, theirs, agree)) throw std::runtime_error("the lengths differ");
  }
  const double scale = 1e3 / targets / sources;
  fmt::print("{} paths of a pair: Weir {:.3f} ms, textbook {:.1f} ms, ratio {:.0f}\n", k, scale * weir_seconds,
             scale * textbook_seconds, textbook_seconds / weir_seconds);
}

}  // namespace
}  // namespace weir::bench

int main(int count, char** arguments) try {
  if (count != 5) throw std::runtime_error("usage: bench-yen FILE K TARGETS SOURCES");
  weir::bench::compare(weir::read_path_network(arguments[1]), std::stoi(arguments[2]), std::stoi(arguments[3]),
                       std::stoi(arguments[4]));
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
