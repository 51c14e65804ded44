// The dissertation's 324 instances of separated routing, and larger fleets, on one thread:
//
//     bench-separated-routing paper NETWORK.tntp NODES.tntp [FIRST_SEED]
//     bench-separated-routing fleets
//
// The two files are those of Berlin Friedrichshain. Every plan is checked, and a fault makes the exit code 1.
// Times are those of the processor and limits are on work, so that a busy machine changes little.

#include <algorithm>
#include <cstdio>
#include <exception>
#include <stdexcept>
#include <string>
#include <vector>

#include "bench/support/peak_memory.hpp"
#include "bench/support/seconds_of.hpp"
#include "core/text/format.hpp"
#include "models/separated_routing/kind.hpp"

namespace weir::separated_routing {
namespace {

constexpr std::int64_t kPaperWork = 4'000'000'000;  // about 15 s
constexpr std::int64_t kFleetWork = 600'000'000;    // about 3 s

Model generated(const char* family, std::uint64_t seed, const std::vector<std::string>& parameters) {
  GenerateRequest request{family, seed, Parameters(parameters)};
  std::string description;
  return generate(request, description);
}

Model layered(std::int32_t side, std::int32_t vehicles, std::int32_t distance, std::uint64_t seed) {
  return generated(
      "layered", seed,
      {fmt::format("n={}", side), fmt::format("vehicles={}", vehicles), fmt::format("distance={}", distance)});
}

class Tally {
 public:
  void run(const Model& model, const char* method, const Limits& limits) {
    Result result;
    const auto action = [&] { result = solve(model, Options().set("method", method), {.limits = limits}); };
    const double start = bench::cpu_seconds();
    megabytes_ = std::max(megabytes_, bench::peak_megabytes_of(action));
    seconds_.push_back(bench::cpu_seconds() - start);
    if (const Verdict verdict = check(model, result); !verdict.passed()) throw std::runtime_error(verdict.fault);
    if (result.status == Status::kOptimal) ++proved_;
  }
  void print(const std::string& name) {
    std::ranges::sort(seconds_);
    std::printf("%-36s %3d of %3d proved  median %7.4f s  slowest %7.3f s  %5.0f MB\n", name.c_str(), proved_,
                count_of(seconds_), seconds_[seconds_.size() / 2], seconds_.back(), megabytes_);
  }

 private:
  std::vector<double> seconds_;
  std::int32_t proved_ = 0;
  double megabytes_ = 0;
};

void run_paper(const std::string& network, const std::string& nodes, std::uint64_t first_seed) {
  Tally berlin;
  for (const std::int32_t vehicles : {5, 10, 15, 20}) {
    for (const double thirds : {1, 2, 3}) {
      for (const std::int32_t distance : {105, 210, 420}) {
        const std::vector parameters{"network=" + network, "nodes=" + nodes, fmt::format("vehicles={}", vehicles),
                                     fmt::format("reach={}", thirds / 3), fmt::format("distance={}", distance)};
        for (std::uint64_t seed = first_seed; seed < first_seed + 5; ++seed) {
          berlin.run(generated("road", seed, parameters), "cores", {.work = kPaperWork});
        }
      }
    }
  }
  berlin.print("Berlin");
  Tally layers;
  for (std::int32_t side = 4; side <= 14; side += 2) {
    for (const std::int32_t vehicles : {10, 15, 20, 25}) {
      for (const std::int32_t distance : {2, 8}) {
        for (std::uint64_t seed = first_seed; seed < first_seed + 3; ++seed) {
          layers.run(layered(side, vehicles, distance, seed), "cores", {.work = kPaperWork});
        }
      }
    }
  }
  layers.print("layered");
}

void run_fleets() {
  for (const std::int32_t vehicles : {100, 150, 200}) {
    Tally first;
    Tally proof;
    for (std::uint64_t seed = 1; seed <= 8; ++seed) {
      const Model model = layered(20, vehicles, 1, seed);
      first.run(model, "cores", {.solutions = 1});
      proof.run(model, "cores", {.work = kFleetWork});
    }
    first.print(fmt::format("{} vehicles, first plan", vehicles));
    proof.print(fmt::format("{} vehicles", vehicles));
  }
  Tally large;
  large.run(layered(100, 1000, 1, 1), "prioritised", {});
  large.print("1,000 vehicles, prioritised");
}

int run(const std::vector<std::string>& arguments) {
  if (arguments.size() == 1 && arguments[0] == "fleets") {
    run_fleets();
  } else if ((arguments.size() == 3 || arguments.size() == 4) && arguments[0] == "paper") {
    run_paper(arguments[1], arguments[2], arguments.size() == 4 ? std::stoull(arguments[3]) : 1);
  } else {
    std::fputs("usage: bench-separated-routing (fleets | paper NETWORK.tntp NODES.tntp [FIRST_SEED])\n", stderr);
    return 2;
  }
  return 0;
}

}  // namespace
}  // namespace weir::separated_routing

int main(int count, char** words) {
  try {
    return weir::separated_routing::run({words + 1, words + count});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
