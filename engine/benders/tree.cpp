// Branch-and-Benders-cut: one search of the master as a MIP, in which the cuts are lazy constraints.
//
// With integer recourse, the MIPs of a point u are solved only if the cuts of their LPs do not remove it (Angulo, Ahmed
// and Dey, 2016). If they then cost d more than the LPs, the integer L-shaped cut (Laporte and Louveaux, 1993) is
//     theta >= the LP's cut + d * (1 - Hamming distance from u).
// A short search with the LPs alone first finds a point that is worth the MIPs, so that few others are.
#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

#include <weir/extend/heuristic.hpp>
#include <weir/mip_solver.hpp>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "engine/benders/run.hpp"
#include "engine/linalg/sparse/growth.hpp"
#include "engine/mip/model/feasibility.hpp"
#include "engine/mip/model/lazy_constraints.hpp"

namespace weir::benders {
namespace {

/// The shares of the allowed gap that go to the master's search, and to the integer subproblems.
constexpr double kMasterShareOfGap = 0.7;
constexpr double kBlockShareOfGap = 0.2;
/// Relative. Objectives that are this close count as equal.
constexpr double kSameObjective = 1e-9;
constexpr std::int64_t kMaxRememberedTerms = 20'000'000;

/// Ends the master's search from within a callback.
struct Abort {
  End end;
};

/// The master's search rejects a point whose thetas are too low. This offers it again with the true ones.
class IncumbentHeuristic final : public Heuristic {
 public:
  explicit IncumbentHeuristic(const Solution& best) : best_(best) {}

  void search(NodeView& node, HeuristicTools& tools) override {
    if (tools.nesting() > 0 || best_.objective >= offered_) return;
    offered_ = best_.objective;
    std::vector<double> values;
    for (const Col column : node.problem().original) values.push_back(best_.point[to_int(column)]);
    tools.submit(values);
  }

 private:
  const Solution& best_;
  double offered_ = kInfinity;
};

class Tree {
 public:
  explicit Tree(Run& run) : run_(run) {}

  End solve() {
    try {
      if (!run_.parts.has_integer_recourse()) return search(kUnlimited);
      is_relaxed_ = true;
      if (const End end = search(run_.parameters.relaxed_nodes); end == End::kInfeasible) return end;
      is_relaxed_ = false;
      mip_gap_ = kBlockShareOfGap * run_.options.real("gap");
      if (!relaxed_.point.empty()) {
        const std::vector<double> point = first_stage_of(relaxed_.point);
        solve_mips(point, record_at(point));
      }
      const End end = search(kUnlimited);
      if (end != End::kFailed || mip_gap_ == 0) return end;
      // The gaps of the blocks add up to more than allowed if their objectives cancel.
      mip_gap_ = 0;
      records_.clear();
      return search(kUnlimited);
    } catch (const Abort& abort) {
      return abort.end;
    }
  }

 private:
  /// What is known of a point of the first stage.
  struct PointRecord {
    std::vector<Cut> cuts;
    std::int32_t next_chunk = 0;  ///< the first whose LPs were not solved at the point
    bool has_lps = false;         ///< all LPs were solved at the point, and the last cuts are theirs
    bool is_settled = false;      ///< the point needs no more
  };

  const Solution& best() const { return is_relaxed_ ? relaxed_ : run_.incumbent; }

  End search(std::int64_t node_limit) {
    const ScopedTimer timer(run_.budget, "tree");
    Options options = serial_options(run_.options);
    for (const char* gap : {"gap", "absolute_gap"}) options.set(gap, kMasterShareOfGap * options.real(gap));
    MipSolver solver(run_.master.as_mip(), options);
    solver.add_lazy_rows([this](const Array<Col, double>& values) { return cuts_at(values); });
    solver.add_heuristic("benders", std::make_shared<IncumbentHeuristic>(best()));
    if (!best().point.empty()) solver.add_start(best().point);
    const std::int64_t earlier_nodes = run_.nodes;
    std::int64_t charged = 0;
    solver.set_callback([&](const SearchProgress& progress, const Array<Col, double>& /*incumbent*/) {
      run_.nodes = earlier_nodes + progress.nodes;
      run_.bound = std::max(run_.bound, progress.bound.value_or(-kInfinity));
      run_.budget.charge(std::max<std::int64_t>(0, progress.work - charged));
      charged = std::max(charged, progress.work);
      run_.log_progress();
      return !run_.budget.spent();
    });
    Control control = job_control(run_.budget);
    const std::int64_t nodes_left = run_.budget.control().limits.nodes - earlier_nodes;
    control.limits.nodes = std::clamp<std::int64_t>(nodes_left, 0, node_limit);
    const MipResult result = solver.solve(control);
    run_.nodes = earlier_nodes + static_cast<std::int64_t>(result.statistics["nodes"]);
    run_.bound = std::max(run_.bound, result.bound.value_or(-kInfinity));
    run_.budget.charge(std::max<std::int64_t>(0, static_cast<std::int64_t>(result.statistics["work"]) - charged));
    run_.budget.poll();
    if (result.stop_reason == StopReason::kMemory || (result.stop_reason == StopReason::kNodes && !is_relaxed_)) {
      run_.budget.stop(result.stop_reason);
    }
    return verdict(result.status);
  }

  End verdict(Status status) {
    const double objective = best().objective;
    if (objective == kInfinity) {
      if (status == Status::kInfeasible) return End::kInfeasible;
    } else if (objective - run_.bound <=
               std::max(run_.allowed_gap(objective), kAcceptedGap * std::max(1.0, std::abs(objective)))) {
      return End::kSolved;
    }
    return run_.budget.spent() ? End::kStopped : End::kFailed;
  }

  std::vector<double> first_stage_of(std::span<const double> values) const {
    const ProblemArrays& first_stage = run_.parts.first_stage;
    std::vector<double> point(values.begin(), values.begin() + first_stage.column_count());
    for (std::int32_t j = 0; j < count_of(point); ++j) {
      if (first_stage.is_integer(j)) point[j] = std::rint(point[j]) + 0.0;
    }
    return point;
  }

  /// The search may take a point that is no better than the best for a solution, since that loses nothing.
  bool can_improve(std::span<const double> values) const {
    const double objective = run_.master.objective_at(values);
    return objective + kSameObjective * std::max(1.0, std::abs(objective)) < best().objective;
  }

  /// Solves subproblems until their cuts show that the point cannot improve, or it is evaluated in full.
  std::vector<Constraint> cuts_at(std::span<const double> values) {
    if (!can_improve(values)) return {};
    const std::vector<double> point = first_stage_of(values);
    PointRecord& record = record_at(point);
    if (!record.has_lps) solve_lps(point, record, values);
    std::vector<Constraint> rows = violated(record.cuts, values);
    if (!rows.empty() || is_relaxed_ || record.is_settled) return rows;
    solve_mips(point, record);
    return violated(record.cuts, values);
  }

  /// Whether the cuts remove the point, and with the thetas that they allow it cannot improve.
  bool is_cut_off(const PointRecord& record, std::span<const double> values) const {
    std::vector<double> raised(values.begin(), values.end());
    for (const Cut& cut : record.cuts) {
      const double violation = cut.violation(raised);
      if (violation > 0 && cut.theta != kNo<Col>) raised[to_int(cut.theta)] += violation;
    }
    return !can_improve(raised) && !violated(record.cuts, values).empty();
  }

  /// By the search's own test, since it takes the point unless it finds a returned row violated.
  std::vector<Constraint> violated(std::span<const Cut> cuts, std::span<const double> values) const {
    std::vector<Constraint> rows;
    for (const Cut& cut : cuts) {
      if (cut.violation(values) <= 0) continue;
      Constraint row = cut.constraint();
      row.expression.combine_terms();
      Inequality terms;
      for (const auto [column, coefficient] : row.expression.terms) terms.push(to_int(column), coefficient);
      if (satisfies({terms.columns, terms.coefficients, cut.lower, kInfinity}, values, feasibility_)) continue;
      rows.push_back(std::move(row));
    }
    return rows;
  }

  std::vector<Evaluation> evaluate(const Query& query, std::int32_t first, std::int32_t count) {
    if (!run_.continues()) throw Abort{End::kStopped};
    std::vector<Evaluation> evaluations = run_.subproblems.evaluate(query, first, count, run_.budget);
    for (const Evaluation& evaluation : evaluations) {
      if (!evaluation.has_answer()) throw Abort{evaluation.end};
    }
    return evaluations;
  }

  PointRecord& record_at(const std::vector<double>& point) {
    if (remembered_terms_ > kMaxRememberedTerms) {
      records_.clear();
      remembered_terms_ = 0;
    }
    return records_[point];
  }

  /// Solves the LPs at the point batch by batch. It stops early if that cuts off `values`, which may be empty.
  void solve_lps(const std::vector<double>& point, PointRecord& record, std::span<const double> values) {
    const Query query{.point = point, .is_integral = true};
    std::vector<Evaluation> all;
    for (std::int32_t done = 0; done < chunk_count_; done += batch_) {
      if (record.is_settled || (!values.empty() && is_cut_off(record, values))) return;
      const std::int32_t count = std::min(batch_, chunk_count_ - done);
      for (Evaluation& evaluation : evaluate(query, record.next_chunk, count)) {
        run_.statistics.add(evaluation.end == End::kSolved ? "optimality_cuts" : "feasibility_cuts", 1);
        record.is_settled = record.is_settled || evaluation.end == End::kInfeasible;
        record.cuts.push_back(run_.master.cut_from(evaluation, point));
        remembered_terms_ += std::ssize(point) + kTermsPerCut;
        all.push_back(std::move(evaluation));
      }
      record.next_chunk = (record.next_chunk + count) % chunk_count_;
    }
    if (record.is_settled) return;
    record.has_lps = true;
    std::ranges::sort(std::span(record.cuts).last(all.size()), {}, &Cut::theta);
    Solution solution = run_.solution_from(point, all);
    if (!run_.parts.has_integer_recourse()) {
      record.is_settled = true;
      run_.submit(std::move(solution));
    } else if (solution.objective < relaxed_.objective) {
      relaxed_ = std::move(solution);
    }
  }

  /// Solves the MIPs at the point batch by batch, until it proves infeasible or no better than the incumbent.
  void solve_mips(const std::vector<double>& point, PointRecord& record) {
    if (!record.has_lps) solve_lps(point, record, {});
    if (std::exchange(record.is_settled, true)) return;
    const std::size_t first_cut = record.cuts.size() - run_.subproblems.groups().size();
    std::vector<double> bounds = point;
    bounds.resize(run_.master.lp().column_count());
    for (const Cut& cut : std::span(record.cuts).subspan(first_cut)) bounds[to_int(cut.theta)] = cut.violation(bounds);
    std::vector<Evaluation> all;
    for (std::int32_t done = 0; done < chunk_count_; done += batch_) {
      if (run_.master.objective_at(bounds) >= run_.incumbent.objective) return;
      for (Evaluation& evaluation :
           evaluate({.point = point, .mip_gap = mip_gap_}, done, std::min(batch_, chunk_count_ - done))) {
        if (evaluation.end == End::kInfeasible) return record.cuts.push_back(integer_cut(point, {}, 1));
        double& bound = bounds[to_int(run_.master.theta(evaluation.group))];
        if (evaluation.bound > bound) {
          record.cuts.push_back(
              integer_cut(point, record.cuts[first_cut + evaluation.group], evaluation.bound - bound));
          bound = evaluation.bound;
        }
        all.push_back(std::move(evaluation));
      }
    }
    run_.submit(run_.solution_from(point, all));
  }

  /// The cut with rise * (1 - Hamming distance from the point) added to its right side.
  Cut integer_cut(std::span<const double> point, Cut cut, double rise) {
    run_.statistics.add("integer_cuts", 1);
    cut.lower += rise;
    for (const Col column : linking_) {
      const bool is_one = point[to_int(column)] == 1;
      append_entry(cut.terms, column, is_one ? -rise : rise);
      if (is_one) cut.lower -= rise;
    }
    return cut;
  }

  static constexpr std::int64_t kTermsPerCut = 12;  // the memory of an empty cut, counted in terms

  Run& run_;
  const std::int32_t chunk_count_ = run_.subproblems.chunk_count();
  const std::int32_t batch_ =
      run_.subproblems.batch_size(run_.options.is_on("benders.batches") ? run_.parameters.min_batch : 1);
  const std::vector<Col> linking_ = run_.parts.linking_columns();
  const double feasibility_ = run_.options.real("mip.feasibility_tolerance");
  bool is_relaxed_ = false;  ///< the blocks count as LPs
  double mip_gap_ = 0;
  Solution relaxed_;  ///< the best with the blocks as LPs
  std::map<std::vector<double>, PointRecord> records_;
  std::int64_t remembered_terms_ = 0;
};

}  // namespace

End search_tree(Run& run) {
  run.master.remove_idle_cuts(1, /*always=*/true);
  return Tree(run).solve();
}

}  // namespace weir::benders
