#include "engine/decomposition/tree/branching.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"

namespace weir::bcp {
namespace {

constexpr std::int64_t kTrialPivots = 100;
constexpr double kLeastGain = 1e-7;  // relative to the objective; keeps a product of gains above 0

double fractionality(double value) { return std::abs(value - std::round(value)); }

}  // namespace

std::vector<Candidate> Branching::candidates(std::span<const ValuedColumn> solution) const {
  std::map<Candidate::Key, double> values;
  const bool has_assignments = model_.subproblems().size() > 1 || !model_.has_paths;
  for (const ValuedColumn& column : solution) {
    const Subproblem subproblem = column.subproblem;
    // Without a limit, a path that covers nothing would make up any count, and the tree might never end.
    if (model_.max_columns[subproblem] < kInfinity) values[{Candidate::kCount, subproblem}] += column.value;
    for (const Element element : column.elements) {
      const Row item = model_.item(subproblem, element);
      if (has_assignments && item != kNo<Row>)
        values[{Candidate::kAssignment, subproblem, to_int(item)}] += column.value;
      if (model_.has_paths) {
        const auto [tail, head] = model_.source(subproblem).problem.graph.ends()[element];
        values[{Candidate::kEdge, subproblem, to_int(std::min(tail, head)), to_int(std::max(tail, head))}] +=
            column.value;
        values[{Candidate::kArc, subproblem, to_int(element)}] += column.value;
        continue;
      }
      for (const Element other : column.elements) {
        if (other < element) values[{Candidate::kPair, Subproblem{0}, to_int(other), to_int(element)}] += column.value;
      }
    }
  }
  std::vector<Candidate> found;
  for (const auto& [key, value] : values) {
    if (fractionality(value) <= kIntegrality) continue;
    if (key.kind != Candidate::kArc || found.empty() || found.back().key.kind == Candidate::kArc)
      found.push_back({key, value});
  }
  return found;
}

std::array<Decision, 2> Branching::sides_of(const Candidate& candidate) const {
  const auto [kind, subproblem, first, second] = candidate.key;
  if (kind == Candidate::kPair)
    return {RowPair{Row{first}, Row{second}, true}, RowPair{Row{first}, Row{second}, false}};
  std::vector<LinearRow::Term> terms;
  const Digraph& graph = model_.source(subproblem).problem.graph;
  if (kind == Candidate::kEdge) {
    for (const auto& [tail, head] : {ArcEnds{Node{first}, Node{second}}, ArcEnds{Node{second}, Node{first}}}) {
      for (const Arc arc : graph.out_arcs(tail)) {
        if (graph.head(arc) == head) terms.push_back({subproblem, arc, 1});
      }
      if (first == second) break;
    }
  } else if (kind == Candidate::kAssignment && model_.has_paths) {
    for (const auto& [owner, node] : model_.item_nodes[Row{first}]) {
      for (const Arc arc : owner == subproblem ? graph.in_arcs(node) : std::span<const Arc>())
        terms.push_back({subproblem, arc, 1});
    }
  } else {
    terms.push_back({subproblem, kind == Candidate::kCount ? kNo<Element> : Element{first}, 1});
  }
  return {std::make_shared<const LinearRow>(LinearRow{std::ceil(candidate.value), kInfinity, terms}),
          std::make_shared<const LinearRow>(LinearRow{-kInfinity, std::floor(candidate.value), terms})};
}

std::vector<Branching::Trial> Branching::shortlist(std::vector<Candidate> all) const {
  const auto old_score = [&](const Candidate& candidate) {
    const auto found = scores_.find(candidate.key);
    return found == scores_.end() ? -1 : found->second * fractionality(candidate.value);
  };
  std::ranges::stable_sort(all, std::greater(), old_score);
  const std::int32_t size = std::min(count_of(all), model_.parameters.candidates);
  const auto rest = std::ranges::find_if(all.begin(), all.begin() + size / 2,
                                         [&](const auto& known) { return old_score(known) < 0; });
  std::ranges::stable_sort(rest, all.end(), std::greater(), [&](const Candidate& candidate) {
    const bool is_count = candidate.key.kind == Candidate::kCount;
    return fractionality(candidate.value) * (old_score(candidate) < 0 ? 1 : 0.5) + (is_count ? 0.5 : 0);
  });
  std::vector<Trial> trials;
  for (const Candidate& candidate : std::span(all).first(size)) trials.push_back({candidate, sides_of(candidate)});
  return trials;
}

void Branching::rank(std::vector<Trial>& trials, double objective, double cutoff, std::int32_t threads, Budget& budget,
                     const std::function<double(const Decision&, const Control&, std::int64_t&)>& estimate) const {
  const double least = kLeastGain * std::max(1.0, std::abs(objective));
  const double most = std::max(least, std::min(2 * (cutoff - objective), least / kLeastGain));
  std::vector<double> gains(2 * trials.size(), least);
  std::vector<std::int64_t> works(gains.size(), 0);
  const Control control = job_control(budget);
  const Budget clock(control);
  run_jobs(count_of(gains), threads, [&](std::int32_t job) {
    Budget own = clock;
    own.poll();
    if (own.spent()) return;
    gains[job] =
        std::clamp(estimate(trials[job / 2].sides[job % 2], own.remaining(), works[job]) - objective, least, most);
  });
  for (const std::int64_t work : works) budget.charge(work);
  for (std::size_t k = 0; k < trials.size(); ++k) trials[k].score = gains[2 * k] * gains[2 * k + 1];
  std::ranges::stable_sort(trials, std::greater(), &Trial::score);
  budget.poll();
}

std::optional<std::array<Decision, 2>> Branching::choose(const NodeLp& lp, const NodeState& next, double cutoff,
                                                         Budget& budget) {
  const ScopedTimer timer(budget, "strong branching");
  std::vector<Trial> trials = shortlist(candidates(lp.solution()));
  if (trials.empty()) return std::nullopt;
  if (trials.size() == 1) return trials[0].sides;
  std::mutex copying;
  rank(trials, lp.objective(), cutoff, model_.threads, budget,
       [&](const Decision& side, Control control, std::int64_t& work) {
         std::unique_lock lock(copying);
         Master master = lp.master();
         lock.unlock();
         control.limits.iterations = kTrialPivots;
         return lp.estimate(side, std::move(master), control, work);
       });
  for (const Trial& trial : trials) scores_[trial.candidate.key] = trial.score / fractionality(trial.candidate.value);
  trials.erase(trials.begin() + std::min(count_of(trials), model_.parameters.priced_candidates), trials.end());
  if (trials.size() == 1 || budget.spent()) return trials[0].sides;
  rank(trials, lp.objective(), cutoff, model_.pricing_threads, budget,
       [&](const Decision& side, const Control& control, std::int64_t& work) {
         Budget own(control);
         NodeState child = next;
         child.apply(model_, side);
         NodeLp child_lp(model_, std::move(child), own);
         Pricer pricer(model_, 1);
         child_lp.solve(pricer, {.level = PricingLevel::kQuick, .cutoff = cutoff}, own);
         work = own.work();
         return child_lp.objective();
       });
  return trials[0].sides;
}

}  // namespace weir::bcp
