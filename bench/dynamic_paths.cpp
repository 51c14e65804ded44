// Pricing on a 30 x 30 grid over 100 steps: a sweep in each direction, and a guided search for one pair.

#include <benchmark/benchmark.h>

#include <weir/dynamic_paths.hpp>

#include "core/random.hpp"

namespace weir::bench {
namespace {

constexpr int kSide = 30;
constexpr StepWindow kWindow{0, 99};
constexpr Node kSource{5 * kSide + 5};
constexpr Node kSink{20 * kSide + 20};

Digraph grid() {
  std::vector<ArcEnds> ends;
  const auto join = [&](Node one, Node other) { ends.insert(ends.end(), {{one, other}, {other, one}}); };
  for (int node = 0; node < kSide * kSide; ++node) {
    if (node % kSide > 0) join(Node{node}, Node{node - 1});
    if (node >= kSide) join(Node{node}, Node{node - kSide});
  }
  return {kSide * kSide, std::move(ends)};
}

/// Each value is 0, or with the given chance one of 1, ..., most.
template <class Index, class T>
StepTable<Index, T> table(std::int32_t count, int most, double chance = 1) {
  Random random(most);
  StepTable<Index, T> values(count, kWindow.last);
  for (T& value : values.values()) value = static_cast<T>(random.chance(chance) ? random.between(1, most) : 0);
  return values;
}

struct Instance {
  Digraph graph = grid();
  TimeExpansion network{graph, kWindow.last, table<Arc, std::int32_t>(graph.arc_count(), 3)};
  StepTable<Arc, double> arc = table<Arc, double>(graph.arc_count(), 14);
  StepTable<Arc, double> price = table<Arc, double>(graph.arc_count(), 10, 0.05);
  StepTable<Node, double> wait = table<Node, double>(graph.node_count(), 5);
  TimedCosts costs{arc, wait, &price};
};

void sweep_forwards(benchmark::State& state) {
  const Instance instance;
  DynamicPaths paths(instance.network);
  while (state.KeepRunning()) paths.sweep_from(kSource, kWindow, instance.costs);
  state.SetItemsProcessed(paths.work());
}

void sweep_backwards(benchmark::State& state) {
  const Instance instance;
  DynamicPaths paths(instance.network);
  while (state.KeepRunning()) paths.sweep_to(kSink, kWindow, instance.costs);
  state.SetItemsProcessed(paths.work());
}

void guided_search(benchmark::State& state) {
  const Instance instance;
  DynamicPaths guide(instance.network);
  guide.sweep_to(kSink, kWindow, {instance.arc, instance.wait});
  DynamicSearch search(instance.network);
  while (state.KeepRunning()) benchmark::DoNotOptimize(search.find(kSource, kWindow, instance.costs, guide).value());
  state.SetItemsProcessed(search.work());
}

BENCHMARK(sweep_forwards);
BENCHMARK(sweep_backwards);
BENCHMARK(guided_search);

}  // namespace
}  // namespace weir::bench

BENCHMARK_MAIN();
