// The paper's 30 robust-flow instances, regenerated with seed 1: the gap to the LP bound of `round` and of `search`.
//
//     bench-robust-flow [SECONDS] [CRITERION]...
//
// `search` gets SECONDS of processor time for each instance, 1 by default, and all criteria are run unless some are
// named. It runs with the gap 0, so that it does not stop at the default gap.

#include <algorithm>
#include <array>
#include <cstdio>
#include <stdexcept>
#include <string>

#include "bench/support/cpu_limit.hpp"
#include "core/text/format.hpp"
#include "models/robust_flow/kind.hpp"

namespace weir::robust_flow {
namespace {

/// The mean gaps of the paper's rounding on its own instances, in percent, by criterion.
constexpr std::array kPaperGaps{0.87, 1.85, 1.67};

Model instance(std::int32_t number) {
  const std::array settings{fmt::format("instance={}", number)};
  GenerateRequest request{.parameters = Parameters(settings)};
  std::string description;
  return generate(request, description);
}

Result search_for(const Model& model, double seconds) {
  const bench::CpuLimit limit(seconds);
  return solve(model, Options().set("gap", 0).set("patience", 0), {.stop = limit.token()});
}

double percent_above_lp(const Model& model, const Result& result) {
  if (const Verdict verdict = check(model, result); !verdict.passed()) throw std::runtime_error(verdict.fault);
  return 100 * (result.objective.value() / result.statistics["lp_bound"] - 1);
}

void run(std::size_t criterion, double seconds) {
  constexpr std::int32_t kCount = kLastInstance - kFirstInstance + 1;
  fmt::print("{}\n| instance | arcs | LP bound | round % | search % | status |\n", kCriterionNames.at(criterion));
  std::array<double, 2> means{};
  std::array<double, 2> worst{};
  for (std::int32_t number = kFirstInstance; number <= kLastInstance; ++number) {
    Model model = instance(number);
    model.criterion = static_cast<Criterion>(criterion);
    const Result searched = search_for(model, seconds);
    const std::array gaps{percent_above_lp(model, solve(model, Options().set("method", "round"))),
                          percent_above_lp(model, searched)};
    for (std::size_t at = 0; at < gaps.size(); ++at) {
      means[at] += gaps[at] / kCount;
      worst[at] = std::max(worst[at], gaps[at]);
    }
    fmt::print("| {} | {} | {:.7g} | {:.3f} | {:.3f} | {} |\n", number, model.arcs.size(),
               searched.statistics["lp_bound"], gaps[0], gaps[1], to_string(searched.status));
    std::fflush(stdout);
  }
  fmt::print("mean (worst): the paper {:.2f}, round {:.2f} ({:.1f}), search {:.3f} ({:.2f})\n", kPaperGaps[criterion],
             means[0], worst[0], means[1], worst[1]);
}

}  // namespace
}  // namespace weir::robust_flow

int main(int count, char** arguments) try {
  using weir::robust_flow::kCriterionNames;
  const double seconds = count > 1 ? std::stod(arguments[1]) : 1;
  for (std::size_t criterion = 0; criterion < kCriterionNames.size(); ++criterion) {
    const auto is_named = [&](const char* name) { return name == kCriterionNames[criterion]; };
    if (count <= 2 || std::any_of(arguments + 2, arguments + count, is_named))
      weir::robust_flow::run(criterion, seconds);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
