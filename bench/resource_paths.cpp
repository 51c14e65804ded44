// Resource-constrained shortest paths on the rcsp files of OR-Library, beside Boost's r_c_shortest_paths.
//     bench-resource-paths FILE...
// For each file it prints the cost, and the least processor time of each solver over several runs, without building the
// graph. It fails unless both agree with the arc formulation, solved as a MIP.

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <sstream>
#include <vector>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>

#include <weir/error.hpp>
#include <weir/resource_paths.hpp>
#include <weir/solve_mip.hpp>

#include "bench/support/seconds_of.hpp"
#include "core/text/text_file.hpp"

namespace {

using namespace weir;

constexpr int kMaxResources = 10;

struct Instance {
  ResourcePathProblem problem;
  Array<Arc, double> costs;
  std::vector<int> limits;
};

/// The counts of nodes, arcs and resources; the lower limits; the upper limits; the uses of each node; then each arc's
/// tail, head, cost and uses. The path goes from the first node to the last.
Instance read_instance(const std::string& path) {
  std::istringstream words{std::string(TextFile::read(path).text())};
  const auto next = [&](int least, int most) {
    int number = 0;
    if (words >> number && least <= number && number <= most) return number;
    throw InputError(path, "",
                     "a number between " + std::to_string(least) + " and " + std::to_string(most) + " is missing");
  };
  const int nodes = next(2, 1'000'000);
  const int arc_count = next(0, kMaxResource);
  const int resources = next(1, kMaxResources);
  Instance instance;
  for (int k = 0; k < resources; ++k) next(0, 0);
  for (int k = 0; k < resources; ++k) {
    instance.limits.push_back(next(0, kMaxResource));
    instance.problem.resources.push_back({{}, Array<Node, ResourceWindow>(nodes, {0, instance.limits[k]})});
  }
  for (int k = 0; k < nodes * resources; ++k) next(0, 0);
  std::vector<ArcEnds> arcs;
  for (int arc = 0; arc < arc_count; ++arc) {
    arcs.push_back({Node{next(1, nodes) - 1}, Node{next(1, nodes) - 1}});
    instance.costs.push_back(next(0, kMaxResource));
    for (Resource& resource : instance.problem.resources) resource.uses.push_back(next(0, kMaxResource));
  }
  instance.problem.graph = Digraph(nodes, arcs);
  instance.problem.sink = Node{nodes - 1};
  return instance;
}

/// The cost, then the resources. A fixed size spares Boost an allocation for each label.
template <int kResources>
using Totals = std::array<int, kResources + 1>;

template <int kResources>
double time_boost(const Instance& instance, double& cost) {
  using Sums = Totals<kResources>;
  struct Edge {
    int number;
    Sums uses;
  };
  using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Edge>;
  using Descriptor = typename Graph::edge_descriptor;
  const ResourcePathProblem& problem = instance.problem;
  Graph graph(problem.graph.node_count());
  Sums limits{kMaxResource};
  std::ranges::copy(instance.limits, limits.begin() + 1);
  for (const Arc arc : problem.graph.arcs()) {
    Sums uses{static_cast<int>(instance.costs[arc])};
    for (int k = 0; k < count_of(problem.resources); ++k) uses[k + 1] = problem.resources[k].uses[arc];
    add_edge(to_int(problem.graph.tail(arc)), to_int(problem.graph.head(arc)), Edge{to_int(arc), uses}, graph);
  }
  const auto at_most = [](const Sums& a, const Sums& b) { return std::ranges::equal(a, b, std::less_equal()); };
  const auto extend = [&](const Graph& edges, Sums& after, const Sums& before, Descriptor edge) {
    std::ranges::transform(before, edges[edge].uses, after.begin(), std::plus());
    return at_most(after, limits);
  };
  return bench::least_cpu_seconds_of([&] {
    std::vector<std::vector<Descriptor>> paths;
    std::vector<Sums> sums;
    boost::r_c_shortest_paths(graph, get(boost::vertex_index, graph), get(&Edge::number, graph), 0,
                              to_int(problem.sink), paths, sums, Sums{}, extend, at_most);
    cost = sums.empty() ? kInfinity : std::ranges::min(sums)[0];
  });
}

/// With no negative cost or use, a cycle never helps, so the flow needs no further rows against them.
double cost_by_mip(const Instance& instance) {
  const ResourcePathProblem& problem = instance.problem;
  Problem mip;
  for (const Arc arc : problem.graph.arcs()) mip.set_cost(mip.add_binary(), instance.costs[arc]);
  for (const Node node : problem.graph.nodes()) {
    Expression outflow;
    for (const Arc arc : problem.graph.out_arcs(node)) outflow += Variable(Col{to_int(arc)});
    for (const Arc arc : problem.graph.in_arcs(node)) outflow -= Variable(Col{to_int(arc)});
    mip.add_row(outflow == (node == problem.source ? 1 : 0) - (node == problem.sink ? 1 : 0));
  }
  for (std::size_t k = 0; k < problem.resources.size(); ++k) {
    Expression use;
    for (const Arc arc : problem.graph.arcs()) use += problem.resources[k].uses[arc] * Variable(Col{to_int(arc)});
    mip.add_row(use <= instance.limits[k]);
  }
  return solve_mip(mip, Options().set("gap", 0)).objective.value_or(kInfinity);
}

}  // namespace

int main(int argc, char** argv) try {
  double weir_total = 0;
  double boost_total = 0;
  bool all_agree = true;
  std::printf("%-16s %8s %10s %10s\n", "file", "cost", "Weir ms", "Boost ms");
  for (int k = 1; k < argc; ++k) {
    const Instance instance = read_instance(argv[k]);
    ResourcePathsResult result;
    const double weir_seconds =
        bench::least_cpu_seconds_of([&] { result = solve_resource_paths(instance.problem, instance.costs); });
    double boost_cost = 0;
    const double boost_seconds =
        (instance.limits.size() == 1 ? time_boost<1> : time_boost<kMaxResources>)(instance, boost_cost);
    const double cost = result.objective.value_or(kInfinity);
    const bool agree =
        check(instance.problem, instance.costs, result).passed() && cost == boost_cost && cost == cost_by_mip(instance);
    std::printf("%-16s %8g %10.3f %10.3f%s\n", std::filesystem::path(argv[k]).filename().c_str(), cost,
                1e3 * weir_seconds, 1e3 * boost_seconds, agree ? "" : "  DISAGREE");
    weir_total += weir_seconds;
    boost_total += boost_seconds;
    all_agree = all_agree && agree;
  }
  std::printf("%-16s %8s %10.3f %10.3f\n", "total", "", 1e3 * weir_total, 1e3 * boost_total);
  return all_agree ? 0 : 1;
} catch (const InputError& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
