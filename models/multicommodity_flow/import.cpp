// Models from TNTP trips, and from the files of the public benchmarks.

#include "core/text/format.hpp"
#include "models/common/generation.hpp"
#include "models/common/roads.hpp"
#include "models/multicommodity_flow/kind.hpp"

namespace weir::multicommodity_flow {
namespace {

Model import_trips(ImportRequest& request, std::string& description) {
  constexpr double kUsualShare = 0.25;  // the trips of a peak hour overload most networks
  RoadNetwork network =
      read_roads(road_files(request.sources, request.log), request.parameters, kUsualShare, request.log);
  if (network.trips.empty()) throw InputError("trips", "a TNTP trip file is needed");
  network.keep_largest_trips(request.parameters);
  request.parameters.refuse_unknown();
  Model model{.nodes = network.nodes};
  for (const Arc arc : network.graph.arcs()) {
    const Road& road = network.roads[arc];
    model.arcs.push_back({network.graph.tail(arc), network.graph.head(arc), road.minutes, road.hourly_capacity});
  }
  for (const auto& [origin, destination, amount] : network.trips) {
    model.commodities.push_back({origin, network.entrance[destination], rounded(amount, 9)});
  }
  network.assumptions.emplace_back(
      "The trips are those of one hour, and share the hourly capacities. The cost is the minutes at free flow.");
  description = network.report(request.log);
  return model;
}

}  // namespace

Model import_files(ImportRequest& request, std::string& description) {
  if (request.format == "tntp") return import_trips(request, description);
  if (request.sources.size() != 1) throw InputError("SOURCE", fmt::format("{} takes one file", request.format));
  request.parameters.refuse_unknown();
  return read_benchmark(TextFile::read(request.sources.front()), request.format == "dow");
}

}  // namespace weir::multicommodity_flow
