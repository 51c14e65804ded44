// Meet in the middle (Horowitz and Sahni, 1974), for a few dozen binary columns in dense equations, where the LP says
// nothing. A row is *narrow* if its activity can take only a few integer values, by its sides or by its dual value and
// the cutoff. The sums of one part of the columns go into a hash table, in which each sum of the other part looks up
// what it lacks to each of those values. That lists all better solutions, and so ends the search.

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/mip/domain/reduced_cost_fixing.hpp"
#include "engine/mip/heuristics/builtin.hpp"
#include "engine/problem/huge_bounds.hpp"
#include "engine/problem/objective.hpp"

namespace weir {
namespace {

constexpr std::int32_t kMaxListedColumns = 52;
constexpr std::int32_t kMaxHashedColumns = 20;
constexpr double kWorkPerLookup = 8;
constexpr double kWorkOverrun = 4;  // times the estimate, after which the listing is given up

/// The activity of a row lies in least, ..., least + count - 1.
struct NarrowRow {
  std::int32_t row;
  double least;
  double count;
  double density;  ///< the chance that a random point has such an activity
};

class MeetInTheMiddle final : public BuiltinHeuristic {
 public:
  using BuiltinHeuristic::BuiltinHeuristic;

  void start(const WorkingProblem& problem) override {
    applies_ = problem.column_count() <= kMaxListedColumns &&
               std::ranges::all_of(problem.columns(), [&](Col column) { return is_binary(problem, column); });
    duals_.assign(problem.row_count(), 0);
  }

  void search(NodeView& node, HeuristicTools& tools) override {
    NodeContext& context = context_of(node);
    if (!applies_ || context.task().lazy_constraints != nullptr || context.task().disjunctions != nullptr) return;
    if (tools.timing() == HeuristicTiming::kFirstLp && context.relaxation().objective_error() == 0) {
      std::ranges::copy(node.lp().duals().first(duals_.size()), duals_.begin());
      lp_bound_ = node.objective();
    }
    if (node.work() < next_try_ || tools.nesting() > 0) return;
    next_try_ = node.work() + node.work() / 4;
    const double work = choose_rows(node);
    if (work > static_cast<double>(node.work())) return;
    applies_ = false;
    if (list_all(context, node.work() + std::llround(kWorkOverrun * work))) context.propagation().add_clause({});
  }

 private:
  /// The count is infinite unless the row has integer coefficients.
  NarrowRow narrowed(const NodeView& node, std::int32_t index) const {
    const RowView row = row_of(node.problem(), index);
    if (!std::ranges::all_of(row.coefficients, [](double a) { return a == std::rint(a) && !is_huge(a); }))
      return {index, 0, kInfinity, kInfinity};
    double lower = row.lower;
    double upper = row.upper;
    if (const double dual = duals_[index]; std::abs(dual) > tolerances_.feasibility && node.cutoff() < kInfinity) {
      const double slack = room_below(node.cutoff(), lp_bound_, tolerances_) / std::abs(dual);
      if (dual > 0 && lower > -kInfinity) upper = std::min(upper, lower + slack);
      if (dual < 0 && upper < kInfinity) lower = std::max(lower, upper - slack);
    }
    const double count = std::max(0.0, tolerances_.floor(upper) - tolerances_.ceil(lower) + 1);
    const double squares =
        std::inner_product(row.coefficients.begin(), row.coefficients.end(), row.coefficients.begin(), 0.0);
    return {index, tolerances_.ceil(lower), count, count / std::sqrt(1 + squares)};
  }

  /// Each further row multiplies the lookups, and thins out the matches. Returns the work to be expected.
  double choose_rows(NodeView& node) {
    const WorkingProblem& problem = node.problem();
    rows_.clear();
    for (std::int32_t row = 0; row < problem.row_count(); ++row) rows_.push_back(narrowed(node, row));
    node.charge(4 * problem.rows.entry_count());
    std::ranges::stable_sort(rows_, {}, &NarrowRow::density);
    hashed_ = std::min(kMaxHashedColumns, (problem.column_count() + 1) / 2);
    double lookups = kWorkPerLookup * std::exp2(std::max(hashed_, problem.column_count() - hashed_));
    double checks = std::exp2(problem.column_count()) * problem.rows.entry_count();
    double least_work = kInfinity;
    std::size_t used = 0;
    for (; used < rows_.size() && rows_[used].density < 1; ++used) {
      lookups *= std::max(1.0, rows_[used].count);
      checks *= rows_[used].density;
      if (lookups + checks >= least_work) break;
      least_work = lookups + checks;
    }
    rows_.resize(used);
    return least_work;
  }

  /// A key is a random linear function of the narrow rows' activities, modulo 2^64.
  void make_keys(const WorkingProblem& problem) {
    const auto wrapped = [](double integer) { return static_cast<std::uint64_t>(std::llround(integer)); };
    keys_.assign(problem.column_count(), 0);
    targets_.assign(1, 0);
    for (const NarrowRow& narrow : rows_) {
      const std::uint64_t factor = random_.bits();
      const RowView row = row_of(problem, narrow.row);
      for (std::size_t k = 0; k < row.columns.size(); ++k)
        keys_[row.columns[k]] += factor * wrapped(row.coefficients[k]);
      for (const std::uint64_t target : std::exchange(targets_, {})) {
        for (std::uint64_t step = 0; step < wrapped(narrow.count); ++step)
          targets_.push_back(target + factor * (wrapped(narrow.least) + step));
      }
    }
  }

  /// Returns whether no better solution is left.
  bool list_all(NodeContext& context, std::int64_t work_limit) {
    const auto gives_up = [&] { return context.work() > work_limit || context.budget().spent(); };
    make_keys(context.problem());
    if (targets_.empty()) return true;
    // A subset of the hashed columns is the bits of its index, and lies in the chain of its key's leading bits.
    const int shift = 62 - hashed_;
    std::vector<std::uint64_t> sums(std::size_t{1} << hashed_);
    std::vector<std::int32_t> heads(4 * sums.size(), -1);
    std::vector<std::int32_t> next(sums.size());
    for (std::uint32_t subset = 0; subset < sums.size(); ++subset) {
      if (subset > 0) sums[subset] = sums[subset & (subset - 1)] + keys_[std::countr_zero(subset)];
      next[subset] = std::exchange(heads[sums[subset] >> shift], static_cast<std::int32_t>(subset));
    }
    // The subsets of the others come in the order of the Gray code, which changes one column at a time.
    std::uint64_t others = 0;
    std::uint64_t sum = 0;
    for (std::uint64_t step = 1;; ++step) {
      for (const std::uint64_t target : targets_) {
        for (std::int32_t subset = heads[(target - sum) >> shift]; subset >= 0; subset = next[subset]) {
          if (sums[subset] != target - sum) continue;
          if (gives_up() || !settle(others | static_cast<std::uint64_t>(subset), context)) return false;
        }
      }
      context.charge(std::llround(kWorkPerLookup) * std::ssize(targets_));
      const int column = hashed_ + std::countr_zero(step);
      if (column >= count_of(keys_)) return true;
      if (gives_up()) return false;
      others ^= std::uint64_t{1} << column;
      sum += (others >> column & 1) != 0 ? keys_[column] : 0 - keys_[column];
    }
  }

  /// Submits the point with these columns at 1 if it is a better solution. Returns false if the pool disagrees.
  bool settle(std::uint64_t ones, NodeContext& context) {
    const WorkingProblem& problem = context.problem();
    point_.resize(keys_.size());
    for (std::size_t j = 0; j < point_.size(); ++j) point_[j] = static_cast<double>(ones >> j & 1);
    context.charge(problem.rows.entry_count());
    const double objective = objective_value(problem.arrays, point_);
    if (objective > context.cutoff()) return true;
    for (std::int32_t index = 0; index < problem.row_count(); ++index) {
      const RowView row = row_of(problem, index);
      const double value = activity(row, point_);
      const double tolerance = tolerances_.feasibility * std::max(1.0, largest_magnitude(row.coefficients));
      if (value < row.lower - tolerance || value > row.upper + tolerance) return true;
    }
    context.submit(point_, "meet_in_the_middle");
    return objective > context.cutoff();
  }

  bool applies_ = false;
  std::int64_t next_try_ = parameters_.warm_up_work / 10;
  std::vector<double> duals_;  ///< of the first LP
  double lp_bound_ = -kInfinity;
  std::vector<NarrowRow> rows_;
  std::int32_t hashed_ = 0;             ///< the first so many columns go into the table
  std::vector<std::uint64_t> keys_;     ///< by column
  std::vector<std::uint64_t> targets_;  ///< the keys of all activities that the narrow rows allow
  std::vector<double> point_;
};

}  // namespace

std::shared_ptr<Heuristic> make_meet_in_the_middle_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<MeetInTheMiddle>(setup);
}

}  // namespace weir
