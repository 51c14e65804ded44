// The grids of instances of Matin Moghaddam's chapters 3 and 4, each solved by the default method.
//
//     bench-piecewise-models carbon [SECONDS [SEED [THREADS]]]
//     bench-piecewise-models transport
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "bench/support/seconds_of.hpp"
#include "models/carbon_network/kind.hpp"
#include "models/reliable_transport/kind.hpp"

namespace weir {
namespace {

struct Tally {
  int runs = 0;
  int proved = 0;
  int faults = 0;
  double slowest = 0;
  double widest_gap = 0;
};

std::string setting(const char* name, auto value) { return name + ("=" + std::to_string(value)); }

void run(auto generate, GenerateRequest&& request, double seconds, int threads, Tally& tally) {
  std::string description;
  const auto model = generate(request, description);
  decltype(solve(model)) result;
  const double busy = bench::cpu_seconds_of(
      [&] { result = solve(model, Options().set("threads", threads), {.limits = {.seconds = seconds}}); });
  const double taken = threads == 1 ? busy : result.seconds;
  const double gap = result.gap().value_or(kInfinity);
  const Verdict verdict = check(model, result);
  std::printf("%-95s %-8s %8.3f s %7.3f%% %s\n", description.c_str(), std::string(to_string(result.status)).c_str(),
              taken, 100 * gap, verdict.fault.c_str());
  std::fflush(stdout);
  ++tally.runs;
  tally.faults += verdict.passed() ? 0 : 1;
  tally.widest_gap = std::max(tally.widest_gap, gap);
  if (result.status != Status::kOptimal) return;
  ++tally.proved;
  tally.slowest = std::max(tally.slowest, taken);
}

void run_carbon(double seconds, std::uint64_t seed, int threads, Tally& tally) {
  for (const auto& [width, layers] : {std::pair(5, 10), {10, 5}, {5, 15}, {10, 10}, {10, 15}}) {
    for (const int pieces : {30, 60, 120}) {
      for (const char* share : {"share=0.3", "share=0.6", "share=0.9"}) {
        const std::vector<std::string> settings{setting("width", width), setting("layers", layers),
                                                setting("pieces", pieces), share};
        run(carbon_network::generate, {"layered", seed, Parameters(settings)}, seconds, threads, tally);
      }
    }
  }
}

void run_transport(Tally& tally) {
  for (int size = 1; size <= 5; ++size) {
    for (const int samples : {50, 100, 200, 300, 400, 500, 1000, 2000}) {
      const std::vector<std::string> settings{setting("suppliers", 3 * size), setting("customers", 4 * size),
                                              setting("samples", samples)};
      for (const std::uint64_t seed : {1, 2, 3})
        run(reliable_transport::generate, {"beta", seed, Parameters(settings)}, 10, 1, tally);
    }
  }
}

}  // namespace
}  // namespace weir

int main(int count, char** arguments) {
  const std::string grid = count > 1 ? arguments[1] : "";
  weir::Tally tally;
  if (grid == "carbon") {
    weir::run_carbon(count > 2 ? std::atof(arguments[2]) : 30, count > 3 ? std::strtoull(arguments[3], nullptr, 10) : 1,
                     count > 4 ? std::atoi(arguments[4]) : 1, tally);
  } else if (grid == "transport") {
    weir::run_transport(tally);
  } else {
    std::fputs("usage: bench-piecewise-models carbon [SECONDS [SEED [THREADS]]] | transport\n", stderr);
    return 2;
  }
  std::printf("proved %d of %d, the slowest in %.3f s; the widest gap is %.3f%%\n", tally.proved, tally.runs,
              tally.slowest, 100 * tally.widest_gap);
  return tally.faults == 0 ? 0 : 1;
}
