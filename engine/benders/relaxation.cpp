// The L-shaped method (Van Slyke and Wets, 1969). In-out stabilisation (Ben-Ameur and Neto, 2007) takes the cuts at a
// point between the master's optimum and the last such point. As in Benders by batch (Blanchot et al., 2023), the
// master is solved again as soon as some of the subproblems show that its optimum is not the problem's.
#include <algorithm>
#include <cmath>

#include <weir/solve_lp.hpp>

#include "core/scoped_timer.hpp"
#include "engine/benders/run.hpp"
#include "engine/linalg/sparse/vectors.hpp"

namespace weir::benders {
namespace {

/// The master would not move for a cut that is violated by less.
constexpr double kMinViolation = 2e-7;
/// Further out along a ray of the master, cuts are lost in rounding.
constexpr double kMaxRayLength = 1e8;
/// The method gives up after so many rounds without a better bound, for each column of the first stage and each chunk.
constexpr std::int64_t kStallRoundsPerColumn = 20;

class CuttingPlanes {
 public:
  CuttingPlanes(Run& run, double gap) : run_(run), gap_(gap) {}

  End solve() {
    centre_ = first_point();
    if (!centre_.empty() && run_.continues()) {
      if (const End end = separate(centre_, Pass::kFull); end != End::kSolved) return end;
    }
    const std::int64_t max_stall = kStallRoundsPerColumn * std::int64_t{first_columns_ + chunk_count_ + 10};
    while (stalled_rounds_ < max_stall && run_.continues()) {
      const Status status = master_.solve(run_.budget);
      if (status == Status::kInfeasible) return End::kInfeasible;
      if (status != Status::kOptimal && status != Status::kUnbounded) break;
      if (const std::optional<End> end = status == Status::kOptimal ? cut_off_optimum() : cut_off_ray()) return *end;
    }
    return run_.budget.spent() ? End::kStopped : End::kFailed;
  }

 private:
  /// How far `separate` goes through the groups: all the way, until it has a cut, or for one batch.
  enum class Pass : std::uint8_t { kFull, kUntilCut, kOneBatch };

  /// The optimum for a few of the blocks, or nothing.
  std::vector<double> first_point() {
    constexpr std::int32_t kUsedOneIn = 60;  // this LP runs on one thread
    const ScopedTimer timer(run_.budget, "first point");
    const std::vector<Block>& blocks = run_.parts.blocks;
    const std::int32_t count = std::clamp(count_of(blocks) / kUsedOneIn, 1, run_.parameters.start_blocks);
    std::vector<Block> sample;
    double weight = 0;
    for (std::int64_t at = 0; at < count && !blocks.empty(); ++at) {
      weight += sample.emplace_back(blocks[(2 * at + 1) * count_of(blocks) / (2 * count)]).weight;
    }
    if (weight == 0) return {};
    const Problem problem(assemble(run_.parts, sample, total_weight_ / weight));
    const LpResult result = solve_lp(problem, serial_options(run_.options).set("relax", true), run_.budget.remaining());
    run_.budget.absorb(result);
    if (result.status != Status::kOptimal) return {};
    return {result.values.begin(), result.values.begin() + first_columns_};
  }

  bool is_closed(double gap) const { return best_ - run_.bound <= gap * std::max(1.0, std::abs(run_.bound)); }

  /// Returns nothing if the master has new cuts.
  std::optional<End> cut_off_optimum() {
    const LpSolver& lp = master_.lp();
    const bool has_moved = !std::ranges::equal(lp.values(), target_);
    target_.assign(lp.values().begin(), lp.values().end());
    const double last_bound = run_.bound;
    if (master_.is_relaxation()) run_.bound = lp.objective();
    if (master_.is_relaxation() && is_closed(gap_)) return End::kSolved;
    const bool has_risen = run_.bound > last_bound + gap_ * std::abs(run_.bound) / 100;
    stalled_rounds_ = has_risen ? 0 : stalled_rounds_ + 1;
    idle_rounds_ = has_moved ? 0 : idle_rounds_ + 1;
    if (idle_rounds_ > chunk_count_ + 1) return stuck();

    const bool is_due = !master_.is_relaxation() || !uses_batches_ ||
                        chunks_since_full_pass_ >= std::int64_t{run_.parameters.full_pass_interval} * chunk_count_;
    if (!centre_.empty() && step_ < 1 && stalled_rounds_ < run_.parameters.stall_rounds) {
      for (std::int32_t j = 0; j < first_columns_; ++j) centre_[j] += step_ * (target_[j] - centre_[j]);
      if (const End end = separate(centre_, is_due ? Pass::kFull : Pass::kOneBatch); end != End::kSolved) return end;
    }
    if (cuts_.empty()) {
      centre_.assign(target_.begin(), target_.begin() + first_columns_);
      if (const End end = separate(centre_, is_due ? Pass::kFull : Pass::kUntilCut); end != End::kSolved) return end;
    }
    if (master_.is_relaxation() && is_closed(gap_)) return End::kSolved;
    if (cuts_.empty()) return stuck();
    // Only after a rise, so that no cut can come and go for ever.
    if (has_risen) master_.remove_idle_cuts(run_.parameters.idle_rounds);
    add_cuts();
    return std::nullopt;
  }

  End stuck() const {
    return master_.is_relaxation() && (!is_whole_problem_ || is_closed(kAcceptedGap)) ? End::kSolved : End::kFailed;
  }

  /// Takes cuts ever further out along the ray, until some are violated there.
  std::optional<End> cut_off_ray() {
    const std::span<const double> ray = master_.lp().ray();
    ++stalled_rounds_;
    const double size = largest_magnitude(ray.first(first_columns_));
    for (; size > 0 && ray_length_ <= kMaxRayLength; ray_length_ *= 10) {
      target_.assign(master_.lp().values().begin(), master_.lp().values().end());
      for (std::size_t j = 0; j < target_.size(); ++j) target_[j] += ray_length_ / size * ray[j];
      if (const End end = separate(std::span(target_).first(first_columns_), Pass::kFull); end != End::kSolved) {
        return end;
      }
      if (cuts_.empty()) continue;
      add_cuts();
      return std::nullopt;
    }
    return End::kFailed;
  }

  /// Large enough to outweigh a solve of the master, which runs on one thread.
  std::int32_t batch_size() const {
    const double master_work = run_.parameters.batch_work * static_cast<double>(master_.lp().work());
    const double share = master_work / std::max(run_.subproblems.work_per_pass(), 1.0);
    return run_.subproblems.batch_size(std::max(share, run_.parameters.min_batch));
  }

  /// Evaluates chunks at the point, from where the last call ended, and collects the cuts that `target_` violates.
  End separate(std::span<const double> point, Pass pass) {
    const Query query{.point = {point.begin(), point.end()}};
    std::vector<Evaluation> all;
    bool is_feasible = true;
    std::int32_t left = chunk_count_;
    do {
      const std::int32_t count = pass == Pass::kFull ? left : std::min(batch_size(), left);
      for (Evaluation& evaluation : run_.subproblems.evaluate(query, next_chunk_, count, run_.budget)) {
        if (!evaluation.has_answer()) return evaluation.end;
        is_feasible = is_feasible && evaluation.end == End::kSolved;
        keep_if_violated(evaluation, point);
        all.push_back(std::move(evaluation));
      }
      next_chunk_ += count - (next_chunk_ + count >= chunk_count_ ? chunk_count_ : 0);
      left -= count;
    } while (left > 0 && pass == Pass::kUntilCut && cuts_.empty());
    chunks_since_full_pass_ = left > 0 ? chunks_since_full_pass_ + chunk_count_ - left : 0;
    if (left == 0 && is_feasible) {
      Solution solution = run_.solution_from(point, all);
      best_ = std::min(best_, solution.objective);
      if (is_whole_problem_) run_.submit(std::move(solution));
    }
    if (target_.empty()) add_cuts();
    return End::kSolved;
  }

  /// If no cut is kept at the master's optimum, the violations of all groups together are within half the gap.
  void keep_if_violated(Evaluation& evaluation, std::span<const double> point) {
    const bool is_feasible = evaluation.end == End::kSolved;
    Cut cut = master_.cut_from(evaluation, point);
    const double size = std::isfinite(run_.bound) ? std::max(1.0, std::abs(run_.bound)) : 1;
    const double allowed = is_feasible ? std::max(kMinViolation, gap_ * size / (2 * total_weight_)) : kMinViolation;
    const double reach = master_.lp().status() == Status::kUnbounded ? ray_length_ : 1;
    const bool is_first = target_.empty() || (is_feasible && !master_.has_cut(evaluation.group));
    if (!is_first && cut.violation(target_) <= allowed * reach) return;
    run_.statistics.add(is_feasible ? "optimality_cuts" : "feasibility_cuts", 1);
    cuts_.push_back(std::move(cut));
  }

  void add_cuts() {
    for (Cut& cut : cuts_) master_.add(std::move(cut));
    cuts_.clear();
  }

  double sum_of_weights() const {
    double sum = 0;
    for (const Block& block : run_.parts.blocks) sum += block.weight;
    return sum;
  }

  Run& run_;
  Master& master_ = run_.master;
  const double gap_;
  const std::int32_t first_columns_ = run_.parts.first_stage.column_count();
  const std::int32_t chunk_count_ = run_.subproblems.chunk_count();
  const double total_weight_ = sum_of_weights();
  const bool is_whole_problem_ = !run_.parts.has_integers();
  const bool uses_batches_ = run_.options.is_on("benders.batches");
  const double step_ = run_.options.real("benders.in_out");

  std::vector<double> centre_;  ///< the last point at which cuts were taken
  std::vector<double> target_;  ///< the master's point, with its thetas, that the cuts are to remove
  std::vector<Cut> cuts_;       ///< found, and not yet in the master
  double best_ = kInfinity;     ///< the least objective of a point that was evaluated in full
  double ray_length_ = 1;
  std::int32_t next_chunk_ = 0;
  std::int64_t chunks_since_full_pass_ = 0;
  std::int32_t stalled_rounds_ = 0;  ///< since the bound rose
  std::int32_t idle_rounds_ = 0;     ///< since the master's optimum moved
};

}  // namespace

End solve_relaxation(Run& run, double gap) { return CuttingPlanes(run, gap).solve(); }

}  // namespace weir::benders
