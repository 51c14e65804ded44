// Branch-cut-and-price with one's own pricing, cuts and branching, on `ColumnGeneration` and `Search`.
//
// An oven bakes jobs in batches. A batch must fit the oven, may not hold two jobs that conflict, and takes as long as
// its longest job. The least total time is wanted. The master has a row for each job and a column for each batch.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <map>
#include <optional>
#include <random>
#include <set>
#include <span>
#include <vector>

#include <weir/column_generation.hpp>
#include <weir/search.hpp>
#include <weir/solve_mip.hpp>

namespace {

constexpr int kJobs = 14;
constexpr int kOvenSize = 100;
constexpr double kTolerance = 1e-6;

using JobSet = std::uint32_t;  // a bit for each job
using Solution = std::span<const weir::ColumnValue>;

constexpr JobSet only(int job) { return JobSet{1} << job; }

struct Job {
  int minutes = 0;
  int size = 0;
  JobSet conflicts = 0;  // among the jobs before it
};

/// The longest comes first, so the first job of a batch gives its time.
std::vector<Job> random_jobs(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](unsigned limit) { return static_cast<int>(random() % limit); };
  std::vector<Job> jobs;
  for (int job = 0, minutes = 90; job < kJobs; ++job, minutes -= below(8)) {
    jobs.push_back({minutes, 18 + below(35)});
    for (int other = 0; other < job; ++other) jobs[job].conflicts |= below(4) == 0 ? only(other) : 0;
  }
  return jobs;
}

/// The branching decisions that lead to a node.
struct Decisions {
  double fewest_batches = 0;
  double most_batches = kJobs;
  std::vector<JobSet> together, apart;  // pairs of jobs

  bool allow(JobSet batch) const {
    return std::ranges::none_of(together, [&](JobSet pair) { return std::popcount(batch & pair) == 1; }) &&
           std::ranges::none_of(apart, [&](JobSet pair) { return std::popcount(batch & pair) == 2; });
  }
};

class OvenSolver {
 public:
  explicit OvenSolver(const std::vector<Job>& jobs) : jobs_(jobs) {
    for (int job = 0; job < kJobs; ++job) master_.add_row(1, 1);
    count_row_ = master_.add_row(0, kJobs);
  }

  weir::Outcome solve() {
    search_.set_objective_step(1);
    search_.push({});
    while (const auto node = search_.next()) solve_node(node->data, node->bound);
    weir::Outcome outcome;
    search_.report(outcome);
    return outcome;
  }

  const std::set<JobSet>& best_batches() const { return best_batches_; }
  std::size_t cut_count() const { return cuts_.size(); }

 private:
  struct Candidate {
    double reduced_cost = 0;
    JobSet batch = 0;
  };

  void solve_node(const Decisions& node, double parent_bound) {
    for (const weir::Col column : master_.columns()) master_.set_enabled(column, node.allow(batches_.at(column)));
    master_.set_bounds(count_row_, node.fewest_batches, node.most_batches);
    master_.set_cutoff(search_.cutoff());
    const weir::ColumnOracle oracle{[&](weir::PricingRequest& pricing) { return price(node, pricing); },
                                    [&](Solution solution) { separate(solution); }};
    const weir::ColumnGenerationResult lp = master_.solve(oracle, search_.remaining());
    search_.absorb(lp);

    const double bound = std::max(parent_bound, lp.bound.value_or(parent_bound));
    if (lp.status == weir::Status::kInfeasible || search_.prunes(bound)) return;
    if (lp.status != weir::Status::kOptimal) {
      search_.abandon(bound, lp.stop_reason);  // or the node would count as solved
      return;
    }
    const std::vector<Decisions> children = branch(node, lp.values);
    for (const Decisions& child : children) search_.push(child, bound);
    if (children.empty() && search_.improve(std::round(*lp.objective))) keep(lp.values);
  }

  void keep(Solution solution) {
    best_batches_.clear();
    for (const auto [column, value] : solution) {
      if (value > kTolerance) best_batches_.insert(batches_.at(column));
    }
  }

  double minutes(JobSet batch) const { return jobs_[std::countr_zero(batch)].minutes; }

  /// The rows in which a batch has a 1. A new column needs its entries in the cuts too.
  std::vector<weir::Row> rows_of(JobSet batch) const {
    std::vector<weir::Row> rows{count_row_};
    for (int job = 0; job < kJobs; ++job) {
      if ((batch & only(job)) != 0) rows.push_back(weir::Row{job});
    }
    for (const auto& [row, triple] : cuts_) {
      if (std::popcount(batch & triple) >= 2) rows.push_back(row);
    }
    return rows;
  }

  /// Offers the best batch that starts with each job. Returns the Lagrangian term that `ColumnOracle::price` asks for.
  double price(const Decisions& node, weir::PricingRequest& pricing) {
    double least = 0;
    for (int first = 0; first < kJobs; ++first) {
      Candidate best;
      extend(node, pricing, only(first), jobs_[first].size, best);
      least = std::min(least, best.reduced_cost);
      if (best.batch == 0) continue;
      const std::vector<weir::Row> rows = rows_of(best.batch);
      const auto column = pricing.offer(minutes(best.batch), rows, std::vector<double>(rows.size(), 1));
      if (column) batches_[*column] = best.batch;
    }
    return node.most_batches * least;
  }

  /// Tries the batch, and all that add later jobs to it. That is quick, since few jobs fit the oven.
  void extend(const Decisions& node, weir::PricingRequest& pricing, JobSet batch, int size, Candidate& best) const {
    if (!pricing.spend(kJobs + std::ssize(cuts_))) return;
    double reduced_cost = pricing.cost_weight() * minutes(batch);
    for (const weir::Row row : rows_of(batch)) reduced_cost -= pricing.duals()[row];
    if (reduced_cost < best.reduced_cost && node.allow(batch)) best = {reduced_cost, batch};
    for (auto job = static_cast<int>(std::bit_width(batch)); job < kJobs; ++job) {
      if (size + jobs_[job].size > kOvenSize || (jobs_[job].conflicts & batch) != 0) continue;
      extend(node, pricing, batch | only(job), size + jobs_[job].size, best);
    }
  }

  /// The total value of the batches that hold at least two of these jobs.
  double value_with_two_of(JobSet jobs, Solution solution) const {
    double sum = 0;
    for (const auto [column, value] : solution) sum += std::popcount(batches_.at(column) & jobs) >= 2 ? value : 0;
    return sum;
  }

  /// Subset-row cuts: at most one batch holds two or more of any three jobs. Adds the first that is far from met.
  void separate(Solution solution) {
    constexpr double kMinViolation = 0.25;
    for (JobSet triple = 0; triple < only(kJobs); ++triple) {
      if (std::popcount(triple) != 3 || value_with_two_of(triple, solution) < 1 + kMinViolation) continue;
      std::vector<weir::Col> columns = master_.columns();  // with those that are off, which other nodes use
      std::erase_if(columns, [&](weir::Col column) { return std::popcount(batches_.at(column) & triple) < 2; });
      cuts_[master_.add_row(-weir::kInfinity, 1, columns, std::vector<double>(columns.size(), 1))] = triple;
      return;
    }
  }

  /// On the number of batches, or else on a pair of jobs (Ryan and Foster). An integer solution has no children.
  std::vector<Decisions> branch(const Decisions& node, Solution solution) const {
    const auto is_fractional = [](double value) { return std::abs(value - std::round(value)) > kTolerance; };
    Decisions first = node, second = node;
    double count = 0;
    for (const weir::ColumnValue& entry : solution) count += entry.value;
    if (is_fractional(count)) {
      first.fewest_batches = std::ceil(count);
      second.most_batches = std::floor(count);
      return {first, second};
    }
    for (JobSet pair = 0; pair < only(kJobs); ++pair) {
      if (std::popcount(pair) != 2 || !is_fractional(value_with_two_of(pair, solution))) continue;
      first.together.push_back(pair);
      second.apart.push_back(pair);
      return {first, second};
    }
    return {};
  }

  std::vector<Job> jobs_;
  weir::ColumnGeneration master_;
  weir::Search<Decisions> search_;
  weir::Row count_row_{};
  std::map<weir::Col, JobSet> batches_;
  std::map<weir::Row, JobSet> cuts_;
  std::set<JobSet> best_batches_;
};

/// The compact MIP, in which joins[job] says that the job is in the batch that starts with `first`.
std::optional<double> compact_optimum(const std::vector<Job>& jobs) {
  weir::Problem problem;
  weir::Expression minutes;
  std::vector<weir::Expression> batches_of(kJobs);
  for (int first = 0; first < kJobs; ++first) {
    std::vector<weir::Variable> joins(kJobs);
    weir::Expression size;
    for (int job = first; job < kJobs; ++job) {
      joins[job] = problem.add_binary();
      batches_of[job] += joins[job];
      size += jobs[job].size * joins[job];
      for (int other = first; other < job; ++other) {
        if ((jobs[job].conflicts & only(other)) != 0) problem.add_row(joins[job] + joins[other] <= joins[first]);
      }
    }
    problem.add_row(size <= kOvenSize * joins[first]);
    minutes += jobs[first].minutes * joins[first];
  }
  for (const weir::Expression& batches : batches_of) problem.add_row(batches == 1);
  problem.minimize(minutes);
  return weir::solve_mip(problem).objective;
}

}  // namespace

int main() {
  for (unsigned seed = 1; seed <= 10; ++seed) {
    const std::vector<Job> jobs = random_jobs(seed);
    OvenSolver solver(jobs);
    const weir::Outcome best = solver.solve();
    const std::optional<double> wanted = compact_optimum(jobs);
    if (best.status != weir::Status::kOptimal || !wanted) return 1;
    std::printf("%g minutes in %zu batches, after %g nodes and %zu cuts; the compact MIP gives %g\n", *best.objective,
                solver.best_batches().size(), best.statistics["nodes"], solver.cut_count(), *wanted);
    if (std::abs(*best.objective - *wanted) > kTolerance) return 1;
  }
  return 0;
}
