#include <bit>
#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/lp_solver.hpp>
#include <weir/problem.hpp>

#include "core/random.hpp"
#include "models/reliable_transport/kind.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/models.hpp"

namespace weir::reliable_transport {
namespace {

Options exact(const char* method) { return Options().set("method", method).set("gap", 1e-8); }

void expect_optimum(const Model& model, const Options& options, double optimum) {
  SCOPED_TRACE(options.text("method"));
  const Result result = solve(model, options);
  ASSERT_EQ(result.status, optimum < kInfinity ? Status::kOptimal : Status::kInfeasible)
      << to_string(result.stop_reason);
  EXPECT_EQ(check(model, result, options).fault, "");
  if (!result.objective) return;
  EXPECT_NEAR(*result.objective, optimum, 1e-5 + 1e-7 * optimum);
}

/// In tenths, with ties, weights of 0 and missing routes. Its epsilon is often at, or just short of, an exact product.
Model random_model(Random& random) {
  Model model;
  for (std::int32_t count = random.between(1, 3); count > 0; --count)
    model.suppliers.push_back({"s", random.chance(0.2) ? kInfinity : random.between(2, 16) / 10.0});
  double product = 1;
  for (std::int32_t to = 0, count = random.between(1, 4); to < count; ++to) {
    Customer customer;
    const bool has_weights = random.chance(0.5);
    for (std::int32_t sample = 0, samples = random.between(1, 5); sample < samples; ++sample) {
      customer.samples.push_back(random.between(0, 8) / 10.0);
      if (has_weights) customer.weights.push_back(random.between(sample == 0 ? 1 : 0, 4));
    }
    product *= coverage(customer, customer.samples[0]);
    model.customers.push_back(customer);
    for (std::int32_t from = 0; from < count_of(model.suppliers); ++from) {
      if (random.chance(0.85))
        model.routes.push_back(
            {from, to, 10.0 * random.between(0, 9), random.chance(0.8) ? kInfinity : random.between(0, 6) / 10.0});
    }
  }
  model.epsilon =
      random.chance(0.3) ? random.uniform() : std::max(0.0, 1 - product * (random.chance(0.5) ? 1 : 1 + 1e-7));
  return model;
}

/// Tries every sample for the customers from `next` on. The row of a customer has its number.
double enumerated(const Model& model, std::int32_t next, double probability, LpSolver& shipping) {
  if (probability < (1 - model.epsilon) * (1 - 1e-9)) return kInfinity;
  if (next == count_of(model.customers))
    return shipping.solve_in_place() == Status::kOptimal ? shipping.objective() : kInfinity;
  double best = kInfinity;
  for (const double amount : model.customers[next].samples) {
    shipping.set_bounds(Row{next}, amount, kInfinity);
    best = std::min(best, enumerated(model, next + 1, probability * coverage(model.customers[next], amount), shipping));
  }
  return best;
}

double enumerated(const Model& model) {
  LpSolver shipping;
  const std::int32_t customers = count_of(model.customers);
  while (shipping.row_count() < customers) shipping.add_row(0, kInfinity);
  for (const Supplier& supplier : model.suppliers) shipping.add_row(0, supplier.capacity);
  for (const Route& route : model.routes) {
    shipping.add_column(route.cost, 0, route.capacity, std::vector{Row{route.to}, Row{customers + route.from}},
                        std::vector{1.0, 1.0});
  }
  return enumerated(model, 0, 1, shipping);
}

Model generated(const char* family, std::uint64_t seed, const std::vector<std::string>& settings) {
  return testing::generated_by(generate, family, seed, settings);
}

TEST(ReliableTransport, AllMethodsAgreeWithEnumeration) {
  std::int32_t feasible = 0;
  for (unsigned seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Model model = random_model(random);
    const double optimum = enumerated(model);
    feasible += optimum < kInfinity ? 1 : 0;
    for (const char* method : {"reduced", "strong", "mip", "ira"}) {
      expect_optimum(model, exact(method).set("as_published", seed % 2 == 0), optimum);
    }
  }
  EXPECT_GT(feasible, 150);
}

TEST(ReliableTransport, JointDaysAgreeWithEnumeration) {
  constexpr std::uint32_t kDays = 6;
  Random random(3);
  std::int32_t feasible = 0;
  for (std::int32_t round = 0; round < 100; ++round) {
    Model model = random_model(random);
    for (Customer& customer : model.customers) {
      customer = {};
      while (customer.samples.size() < kDays) customer.samples.push_back(random.between(0, 8) / 10.0);
    }
    const std::int32_t skipped = random.between(0, 4);
    double best = kInfinity;
    for (std::uint32_t kept = 0; kept < 1U << kDays; ++kept) {
      if (std::popcount(kept) + skipped != kDays) continue;
      Model certain = model;
      for (Customer& customer : certain.customers) {
        for (std::uint32_t day = 0; day < kDays; ++day) customer.samples[day] *= (kept >> day) % 2;
        customer.samples = {std::ranges::max(customer.samples)};
      }
      best = std::min(best, enumerated(certain));
    }
    model.joint = true;
    model.epsilon = (skipped + 0.5 * random.below(2)) / kDays;
    expect_optimum(model, exact("auto"), best);
    feasible += best < kInfinity ? 1 : 0;
  }
  EXPECT_GT(feasible, 30);
}

/// The demands are exponential, and either independent or all the same multiple of their means. So the true reliability
/// of a plan is known.
TEST(ReliableTransport, TheReliabilityHoldsOnNewDemandsAtTheConfidence) {
  constexpr std::int32_t kRounds = 400;
  Random random(5);
  for (const bool joint : {false, true}) {
    std::array<std::int32_t, 2> held{};
    for (std::int32_t round = 0; round < kRounds; ++round) {
      Model model{.epsilon = 0.2, .suppliers = {{}}, .customers = std::vector<Customer>(4), .joint = joint};
      for (std::int32_t day = 0; day < 45; ++day) {
        const double common = random.uniform();
        for (std::int32_t to = 0; to < 4; ++to) {
          model.customers[to].samples.push_back(-(to + 1) * std::log1p(joint ? -common : -random.uniform()));
          if (day == 0) model.routes.push_back({0, to, 1});
        }
      }
      for (const bool is_confident : {false, true}) {
        if (joint && !is_confident) continue;
        if (is_confident) model.confidence = 0.85;
        const Result result = solve(model);
        ASSERT_EQ(check(model, result).fault, "");
        double truth = 1;
        for (std::int32_t to = 0; to < 4; ++to) {
          const double own = -std::expm1(-result.delivered[to] / (to + 1));
          truth = joint ? std::min(truth, own) : truth * own;
        }
        held[is_confident ? 1 : 0] += truth >= 0.8 ? 1 : 0;
      }
    }
    // With 30 days and 3 misses the exact confidence is 87.7%, with a standard error of 1.6% here.
    EXPECT_NEAR(held[1], 0.877 * kRounds, 0.05 * kRounds);
    EXPECT_LT(held[0], kRounds / 4);
  }
}

TEST(ReliableTransport, AnInfeasibleModelGetsItsBestReliabilityAndWhatItLacks) {
  Random random(7);
  std::int32_t remedied = 0;
  for (std::int32_t round = 0; round < 200; ++round) {
    Model model = random_model(random);
    const Result result = solve(model);
    if (result.status != Status::kInfeasible) continue;
    Model helped = model;
    for (std::int32_t to = 0; to < count_of(model.customers); ++to)
      helped.routes.push_back({count_of(model.suppliers), to});
    helped.suppliers.push_back({"more", *result.lacking + 1e-6});
    EXPECT_LT(enumerated(helped), kInfinity);
    helped.suppliers.back().capacity -= 0.01;
    EXPECT_EQ(enumerated(helped), kInfinity);
    model.epsilon = 1 - result.best_reliability.value_or(0) - 0.002;
    EXPECT_EQ(enumerated(model), kInfinity);
    if (!result.best_reliability) continue;
    model.epsilon = 1 - *result.best_reliability;
    EXPECT_LT(enumerated(model), kInfinity);
    ++remedied;
  }
  EXPECT_GT(remedied, 10);
}

TEST(ReliableTransport, ScoresAPlanAndRefusesTooFewDays) {
  Model model{0.25, {{"mill", 5}}, {{"a", {1, 2, 3, 4}}, {"b", {4, 3, 2, 1}}}, {{0, 0, 1}, {0, 1, 2}}};
  const std::string plan = "from,to,amount\nmill,a,3\nmill,b,3\n";
  EXPECT_THAT(testing::score_of(model, plan),
              ::testing::HasSubstr("costs 9 with a reliability of 56.25% on the samples, and breaks 2 rules"));
  model.joint = true;
  EXPECT_THAT(testing::score_of(model, plan), ::testing::HasSubstr("reliability of 50%"));
  model.confidence = 0.9;
  EXPECT_THAT(testing::input_error_of([&] { validate(model); }),
              ::testing::HasSubstr("this epsilon and confidence need 14"));
}

TEST(ReliableTransport, ReducedAgreesWithStrongAndItsLp) {
  for (unsigned seed = 0; seed < 12 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model model =
        generated(seed % 2 == 0 ? "beta" : "regional", seed,
                  {"suppliers=4", "customers=6", "samples=30", seed % 3 == 0 ? "slack=0.99" : "slack=1.1"});
    expect_optimum(model, exact("reduced"), solve(model, exact("strong")).objective.value_or(kInfinity));
    const Result hull = solve(model, exact("reduced").set("relax", true));
    const Result lp = solve(model, exact("strong").set("relax", true));
    ASSERT_EQ(hull.status, lp.status);
    EXPECT_NEAR(hull.objective.value_or(0), lp.objective.value_or(0), 1e-7 * lp.objective.value_or(0));
  }
}

TEST(ReliableTransport, ALimitLeavesAValidPlanAndBound) {
  const Model model = generated("beta", 1, {"suppliers=9", "customers=12", "samples=100"});
  const Result whole = solve(model, exact("reduced"));
  for (std::int64_t work = 100; work < static_cast<std::int64_t>(whole.statistics["work"]) / 2; work *= 2) {
    const Result result = solve(model, exact("reduced"), {.limits = {.work = work}});
    EXPECT_EQ(result.stop_reason, StopReason::kWork) << work;
    EXPECT_LE(result.bound.value_or(0), *whole.objective + 1e-6);
    EXPECT_EQ(check(model, result).fault, "");
  }
}

TEST(ReliableTransport, ThreadsAgreeWithOneAndRepeat) {
  const Model model = generated("regional", 1, {"suppliers=10", "customers=60", "samples=200"});
  const Options three = exact("reduced").set("threads", 3);
  const Result first = solve(model, three);
  const Result second = solve(model, three);
  EXPECT_EQ(first.statistics["threads"], 3);
  EXPECT_EQ(first.status, Status::kOptimal);
  EXPECT_EQ(check(model, first, three).fault, "");
  EXPECT_EQ(first.statistics["work"], second.statistics["work"]);
  EXPECT_EQ(first.shipments, second.shipments);
  expect_optimum(model, exact("reduced"), first.objective.value_or(0));
}

TEST(ReliableTransport, SolvesInTinyUnits) {
  const Model model{0.4,
                    {{"s0", 40e-9}, {"s1", 60e-9}},
                    {{"c0", {10e-9, 20e-9, 30e-9, 40e-9}}, {"c1", {20e-9, 25e-9, 25e-9, 50e-9}}},
                    {{0, 0, 1e9}, {0, 1, 2e9}, {1, 0, 4e9}, {1, 1, 3e9}}};
  for (const char* method : {"reduced", "strong", "mip", "ira"}) expect_optimum(model, exact(method), 115);
  Model cheap = model;
  for (Route& route : cheap.routes) route.cost *= 1e-9;
  for (const char* method : {"reduced", "strong", "mip", "ira"}) {
    EXPECT_NEAR(solve(cheap, Options().set("method", method)).objective.value_or(0), 115e-9, 1e-15) << method;
  }

  Result result = solve(cheap);
  EXPECT_EQ(check(cheap, result).fault, "");
  result.objective = result.bound = 114e-9;
  EXPECT_THAT(check(cheap, result).fault, ::testing::HasSubstr("worth"));
  const Result nothing{{.status = Status::kFeasible, .objective = 0}, {0, 0, 0, 0}, {0, 0}, 1};
  EXPECT_THAT(check(cheap, nothing).fault, ::testing::HasSubstr("is required"));
}

TEST(ReliableTransport, NamesWhyThereIsNoPlan) {
  Model model{0.3, {{"s", 25}}, {{"near", {10, 20}}, {"far", {0, 15}}}, {{0, 0, 2}}};
  EXPECT_THAT(summarise(model, solve(model)), ::testing::HasSubstr("far"));
  model.routes.push_back({0, 1, 2});
  EXPECT_THAT(summarise(model, solve(model)), ::testing::HasSubstr("need at least 35 together, but can get only 25"));
}

TEST(ReliableTransport, CheckFindsEachFault) {
  const Model model{0.3, {{"s", 35}}, {{"c", {10, 20, 30, 40}}}, {{0, 0, 2}}};
  const auto fault = [&](double amount, double objective, double reliability) {
    return check(model, {{.status = Status::kFeasible, .objective = objective}, {amount}, {amount}, reliability}).fault;
  };
  EXPECT_EQ(fault(30, 60, 0.75), "");
  EXPECT_THAT(fault(30, 59, 0.75), ::testing::HasSubstr("worth 60"));
  EXPECT_THAT(fault(30, 60, 1), ::testing::HasSubstr("the reliability is 0.75"));
  EXPECT_THAT(fault(29, 58, 0.5), ::testing::HasSubstr("is required"));
  EXPECT_THAT(fault(40, 80, 1), ::testing::HasSubstr("capacity"));
}

}  // namespace
}  // namespace weir::reliable_transport
