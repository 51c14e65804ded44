// Dual values can magnify any error of a cut, so no solution may violate a cut by even the last digit.

#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

#include <gtest/gtest.h>

#include <weir/extend/separator.hpp>
#include <weir/mip_solver.hpp>
#include <weir/problem.hpp>

#include "core/random.hpp"

namespace weir::testing {
namespace {

constexpr int kJobs = 4;

/// Jobs on one machine, with the least weighted tardiness. All numbers are integers.
class Sequencing {
 public:
  Sequencing(std::uint64_t seed, double unit) {
    Random random(seed);
    const double horizon = 200 * unit;
    for (int job = 0; job < kJobs; ++job) {
      const double release = unit * random.between(0, 20);
      const Variable start =
          seed % 2 == 0 ? problem.add_variable({}, release, kInfinity) : problem.add_integer({}, release, kInfinity);
      const Job next{start, problem.add_column(random.between(1, 5), 0, kInfinity), release,
                     unit * random.between(2, 15), unit * random.between(5, 25)};
      problem.add_row(start - next.delay <= next.due);
      for (int other = 0; other < job; ++other) {
        const Variable is_first = problem.add_binary();
        problem.add_row(start - jobs_[other].start + horizon * is_first <= horizon - next.length);
        problem.add_row(jobs_[other].start - start - horizon * is_first <= -jobs_[other].length);
        pairs_.push_back({is_first, start, jobs_[other].start});
      }
      jobs_.push_back(next);
    }
  }

  /// For each order of the jobs, the solution that starts each as early as it can.
  std::vector<Array<Col, double>> solutions() const {
    std::vector<Array<Col, double>> points;
    std::vector<int> order(kJobs);
    std::iota(order.begin(), order.end(), 0);
    do {
      Array<Col, double>& point = points.emplace_back(problem.column_count());
      double time = 0;
      for (const int index : order) {
        const Job& job = jobs_[index];
        time = point[job.start.column] = std::max(time, job.release);
        point[job.delay.column] = std::max(0.0, time - job.due);
        time += job.length;
      }
      for (const auto& [is_first, first, second] : pairs_)
        point[is_first.column] = point[first.column] < point[second.column] ? 1 : 0;
    } while (std::ranges::next_permutation(order).found);
    return points;
  }

  Problem problem;

 private:
  struct Job {
    Variable start;
    Variable delay;
    double release;
    double length;
    double due;
  };
  struct Pair {
    Variable is_first;
    Variable first;
    Variable second;
  };

  std::vector<Job> jobs_;
  std::vector<Pair> pairs_;
};

/// Measures the LP's cuts at the solutions, until an incumbent allows cutting some off.
struct CutInspector final : Separator {
  void separate(NodeView& node, CutSink& /*cuts*/) override {
    if (node.cutoff() < kInfinity) return;
    for (std::int32_t index = node.problem().row_count(); index < node.row_count(); ++index) {
      const RowView cut = node.row(Row{index});
      ++inspected;
      for (const Array<Col, double>& point : solutions) {
        long double excess = -cut.upper;
        for (std::size_t k = 0; k < cut.columns.size(); ++k)
          excess += static_cast<long double>(cut.coefficients[k]) * point[node.problem().original[Col{cut.columns[k]}]];
        violation = std::max(violation, static_cast<double>(excess));
      }
    }
  }

  std::vector<Array<Col, double>> solutions;
  std::int64_t inspected = 0;
  double violation = 0;
};

TEST(CutValidity, NoScheduleViolatesACutAtAll) {
  const Options options = Options().set("presolve", "off").set("heuristics", "off").set("threads", 1);
  std::int64_t inspected = 0;
  for (const double unit : {1.0, 60.0, 3600.0}) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      const Sequencing sequencing(seed, unit);
      const auto inspector = std::make_shared<CutInspector>();
      inspector->solutions = sequencing.solutions();
      MipSolver solver(sequencing.problem, options);
      solver.add_separator("inspector", inspector);
      solver.solve({.limits = {.nodes = 1}});
      EXPECT_EQ(inspector->violation, 0) << "seed " << seed << ", unit " << unit;
      inspected += inspector->inspected;
    }
  }
  EXPECT_GT(inspected, 3000);
}

}  // namespace
}  // namespace weir::testing
