// Vehicle routing with time windows on Solomon's files, through the installed interface alone.
//     bench-solomon [--time-limit S] [--cpu] [--option NAME=VALUE]... [--verbose] FILE...
// It prints a line for each file: name, status, cost, bound, seconds. With --cpu, the limit and the seconds are
// processor time, for a machine that is busy. --verbose adds each round of cuts, and a profile.
// The cost is the distance alone. Distances and travel times are Euclidean, cut off after one decimal.

#include <cmath>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include <weir/branch_and_price.hpp>
#include <weir/error.hpp>
#include <weir/profile.hpp>

#include "bench/support/cpu_limit.hpp"

namespace {

using weir::Arc;
using weir::Node;
using weir::bench::cpu_seconds;

constexpr int kTenths = 10;

struct Site {
  int x, y, demand, ready, due, service;
};

struct Instance {
  int vehicles = 0;
  int capacity = 0;
  std::vector<Site> sites;  // the depot comes first

  int distance(int from, int to) const {
    const double dx = sites[from].x - sites[to].x;
    const double dy = sites[from].y - sites[to].y;
    return static_cast<int>(std::sqrt(kTenths * kTenths * (dx * dx + dy * dy)));
  }
};

struct Settings {
  double seconds = weir::kInfinity;
  bool counts_cpu = false;
  bool is_verbose = false;
  weir::Options options = weir::Options().set("gap", 0);
};

/// The line with two numbers gives the fleet, and each line with seven a site.
Instance read_instance(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw weir::InputError(path, "", "cannot be opened");
  Instance instance;
  int line_number = 0;
  for (std::string line; std::getline(file, line);) {
    ++line_number;
    std::istringstream words(line);
    std::vector<int> numbers;
    for (int number = 0; words >> number && std::abs(number) <= 1'000'000;) numbers.push_back(number);
    if (numbers.empty() || line_number == 1) continue;
    if (numbers.size() == 2 && instance.vehicles == 0) {
      instance.vehicles = numbers[0];
      instance.capacity = numbers[1];
    } else if (numbers.size() == 7) {
      instance.sites.push_back({numbers[1], numbers[2], numbers[3], numbers[4], numbers[5], numbers[6]});
    } else {
      throw weir::InputError(path, "line " + std::to_string(line_number), "a site needs 7 integers of up to a million");
    }
  }
  if (instance.vehicles <= 0 || instance.sites.empty()) throw weir::InputError(path, "", "is not in Solomon's format");
  return instance;
}

/// Drives each route anew from the file's data, and returns the total distance.
int verified_distance(const Instance& instance, const weir::Digraph& graph, const weir::BranchAndPriceResult& result) {
  std::vector<int> visits(instance.sites.size());
  int total = 0;
  bool is_valid = std::ssize(result.columns) <= instance.vehicles;
  for (const weir::ChosenColumn& route : result.columns) {
    int at = 0, load = 0, time = kTenths * instance.sites[0].ready;
    for (const Arc arc : route.arcs) {
      const int next = weir::to_int(graph.head(arc));
      const Site& site = instance.sites[next];
      time = std::max(time + kTenths * instance.sites[at].service + instance.distance(at, next), kTenths * site.ready);
      load += site.demand;
      total += instance.distance(at, next);
      is_valid = is_valid && time <= kTenths * site.due && load <= instance.capacity;
      visits[at = next] += route.count;
    }
    is_valid = is_valid && at == 0;
  }
  for (std::size_t site = 1; site < visits.size(); ++site) is_valid = is_valid && visits[site] == 1;
  if (!is_valid || total != result.objective) throw std::logic_error("the routes are not a solution of this cost");
  return total;
}

weir::BranchAndPriceResult solve(const Instance& instance, const weir::Options& options, const weir::Control& control) {
  const int count = weir::count_of(instance.sites);
  std::vector<weir::ArcEnds> arcs;
  weir::Array<Arc, double> costs;
  weir::Resource time, load;
  for (int from = 0; from < count; ++from) {
    const Site& site = instance.sites[from];
    time.windows.push_back({kTenths * site.ready, kTenths * site.due});
    load.windows.push_back({0, instance.capacity});
    for (int to = 0; to < count; ++to) {
      if (to == from) continue;
      arcs.push_back({Node{from}, Node{to}});
      costs.push_back(instance.distance(from, to));
      time.uses.push_back(kTenths * site.service + instance.distance(from, to));
      load.uses.push_back(instance.sites[to].demand);
    }
  }
  const weir::Digraph graph(count, arcs);
  weir::BranchAndPrice routing(options);
  const weir::Subproblem fleet =
      routing.add_paths({graph, Node{0}, Node{0}, {time, load}}, costs, {.most = instance.vehicles});
  for (int customer = 1; customer < count; ++customer) routing.add_visit(routing.add_row(1, 1), fleet, Node{customer});
  weir::BranchAndPriceResult result = routing.solve(control);
  if (result.has_solution()) verified_distance(instance, graph, result);
  return result;
}

void run(const std::string& path, const Settings& settings) {
  const Instance instance = read_instance(path);
  const double start = cpu_seconds();
  const weir::bench::CpuLimit limit(settings.counts_cpu ? settings.seconds : weir::kInfinity);
  weir::Profile profile;
  weir::Control control{.stop = limit.token()};
  if (!settings.counts_cpu) control.limits.seconds = settings.seconds;
  if (settings.is_verbose) {
    control.log = [&](weir::LogLevel, std::string_view line) {
      std::fprintf(stderr, "%6.2f %s\n", cpu_seconds() - start, std::string(line).c_str());
    };
    control.log_level = weir::LogLevel::kDetail;
    control.profile = &profile;
  }
  const weir::BranchAndPriceResult result = solve(instance, settings.options, control);
  std::printf("%s %s %.1f %.1f %.2f\n", std::filesystem::path(path).stem().c_str(),
              std::string(to_string(result.status)).c_str(), result.objective.value_or(weir::kInfinity) / kTenths,
              result.bound.value_or(-weir::kInfinity) / kTenths,
              settings.counts_cpu ? cpu_seconds() - start : result.seconds);
  std::fflush(stdout);
  if (settings.is_verbose) std::fputs(profile.report().c_str(), stderr);
}

}  // namespace

int main(int argc, char** argv) try {
  Settings settings;
  std::vector<std::string> paths;
  for (int k = 1; k < argc; ++k) {
    const std::string word = argv[k];
    const std::string value = k + 1 < argc ? argv[k + 1] : "";
    if (word == "--time-limit") {
      if (!(std::istringstream(value) >> settings.seconds)) throw weir::InputError(word, "needs a number of seconds");
      ++k;
    } else if (word == "--option") {
      settings.options.set(value.substr(0, value.find('=')), value.substr(value.find('=') + 1));
      ++k;
    } else if (word == "--cpu" || word == "--verbose") {
      (word == "--cpu" ? settings.counts_cpu : settings.is_verbose) = true;
    } else {
      paths.push_back(word);
    }
  }
  if (paths.empty())
    throw weir::InputError(
        "usage: bench-solomon [--time-limit S] [--cpu] [--option NAME=VALUE]... [--verbose] FILE...");
  for (const std::string& path : paths) run(path, settings);
} catch (const weir::InputError& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
