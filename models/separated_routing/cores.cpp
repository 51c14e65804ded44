// The exact method for a maximum, which a few vehicles decide. A repair tries to fit everybody within the bound. Where
// it fails, the vehicles that quarrel are solved exactly, which raises the bound or shows the repair a way.

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "models/separated_routing/repair.hpp"
#include "models/separated_routing/subset.hpp"

namespace weir::separated_routing {
namespace {

constexpr std::int32_t kPatience = 20;            // evictions, and as many more for each round without a better bound
constexpr std::int32_t kPatiencePerMember = 3;    // in a trial of a subset
constexpr double kSolvedPrice = 6;                // of a route from an exact solve, against 1 to 2 for any other
constexpr std::int32_t kStallsBeforeMerging = 2;  // rounds without a better bound
constexpr std::int64_t kWorkAlone = 20'000'000;   // nearly all small fleets need less, and a rival starts from nothing
constexpr std::int64_t kWorkBetweenExchanges = 10'000'000;
constexpr std::int64_t kMostThreads = 8;  // more rivals mostly repeat each other
constexpr double kFirstNodes = 2000;      // of an anchor search; another subset is often easier than more nodes
constexpr double kNodeGrowth = 1.5;
constexpr double kSqueezeShare = 0.2;  // of the work on the proof

using Subset = std::vector<Vehicle>;

bool contains(const Subset& subset, Vehicle vehicle) { return std::ranges::find(subset, vehicle) != subset.end(); }

/// The vehicles of the evictions: first the pair that quarrels most, then always the one that quarrels most with those
/// before it.
Subset by_quarrels(std::span<const Repair::Eviction> evictions) {
  std::map<std::pair<Vehicle, Vehicle>, std::int32_t> counts;
  for (const auto& [intruder, victim] : evictions) ++counts[std::minmax(intruder, victim)];
  const auto count_in = [](const auto& entry) { return entry.second; };
  const auto [one, other] = std::ranges::max_element(counts, {}, count_in)->first;
  Subset order{one, other};
  while (true) {
    std::map<Vehicle, std::int32_t> ties;
    for (const auto& [pair, count] : counts) {
      const bool has_first = contains(order, pair.first);
      if (has_first != contains(order, pair.second)) ties[has_first ? pair.second : pair.first] += count;
    }
    if (ties.empty()) return order;
    order.push_back(std::ranges::max_element(ties, {}, count_in)->first);
  }
}

class Cores {
 public:
  explicit Cores(Progress& progress)
      : progress_(progress),
        budget_(progress.budget()),
        whole_(progress),
        part_(progress),
        squeeze_(progress),
        solved_(progress.fleet().size()) {
    whole_.reset(progress.fleet().everybody());
  }

  /// Whole rounds, until they have taken this much work or the solve is over.
  void run(std::int64_t work);

 private:
  bool fits_all();
  bool fits(const Subset& subset);
  Subset isolate();
  void merge_with_earlier(Subset& subset);
  void solve(const Subset& subset);
  void keep(const Subset& subset, std::span<const Route> routes);
  void squeeze();

  Progress& progress_;
  Budget& budget_;
  Repair whole_;
  Repair part_;
  Squeeze squeeze_;
  Plan solved_;                  ///< routes from exact solves, which keep clear of each other
  std::vector<Subset> earlier_;  ///< solved at the present bound, each with those whose routes it displaced
  FailureCounts failures_;
  std::int32_t stalls_ = 0;
  double nodes_ = kFirstNodes;
  std::int64_t proof_work_ = 0;
  std::int64_t squeeze_work_ = 0;
};

void Cores::run(std::int64_t work) {
  const std::int64_t last_work = budget_.work() + work;
  while (budget_.work() < last_work && !progress_.is_over()) {
    const std::int64_t before = budget_.work();
    if (fits_all() && !progress_.is_proved()) budget_.stop(StopReason::kNumerics);  // rounding exceeds the gap
    if (progress_.is_over()) return;
    progress_.statistics().add("rounds", 1);
    Subset subset = isolate();
    if (stalls_ >= kStallsBeforeMerging) merge_with_earlier(subset);
    solve(subset);
    proof_work_ += budget_.work() - before;
    squeeze();
  }
}

bool Cores::fits_all() {
  const ScopedTimer timer(budget_, "repair");
  if (!whole_.run(progress_.bound(), kPatience * (1 + stalls_))) return false;
  progress_.offer(whole_.plan());
  return true;
}

bool Cores::fits(const Subset& subset) {
  part_.reset(subset);
  for (const Vehicle vehicle : subset) {
    if (!solved_[vehicle].arcs.empty()) part_.impose(vehicle, solved_[vehicle], kSolvedPrice);
  }
  return part_.run(progress_.bound(), kPatiencePerMember * count_of(subset) + stalls_);
}

// Adds vehicles until the repair fails on them alone, and drops those without which it still fails.
Subset Cores::isolate() {
  const ScopedTimer timer(budget_, "choice of subsets");
  const Subset suspects = by_quarrels(whole_.evictions());
  Subset subset(suspects.begin(), suspects.begin() + 2);
  while (subset.size() < suspects.size() && fits(subset)) subset.push_back(suspects[subset.size()]);
  for (std::int32_t at = count_of(subset) - 2; at >= 0 && subset.size() > 2 && !budget_.spent(); --at) {
    Subset smaller = subset;
    smaller.erase(smaller.begin() + at);
    if (!fits(smaller)) subset = std::move(smaller);
  }
  return subset;
}

void Cores::merge_with_earlier(Subset& subset) {
  const Subset own = subset;
  std::erase_if(earlier_, [&](const Subset& earlier) {
    if (std::ranges::find_first_of(earlier, own) == earlier.end()) return false;
    for (const Vehicle vehicle : earlier) {
      if (!contains(subset, vehicle)) subset.push_back(vehicle);
    }
    return true;
  });
}

void Cores::solve(const Subset& subset) {
  const double floor = progress_.bound();
  const SubsetAnswer answer =
      solve_subset(progress_, {subset, floor, progress_.ceiling(), static_cast<std::int64_t>(nodes_), &failures_});
  progress_.raise_bound(answer.bound, subset);
  const bool rose = floor < progress_.proof_of(answer.bound);
  stalls_ = rose ? 0 : stalls_ + 1;
  if (rose || answer.routes.empty()) earlier_.clear();
  if (answer.routes.empty()) {
    nodes_ *= kNodeGrowth;
  } else {
    keep(subset, answer.routes);
  }
}

void Cores::keep(const Subset& subset, std::span<const Route> routes) {
  earlier_.push_back(subset);
  for (const Vehicle vehicle : subset) solved_[vehicle] = {};
  std::vector<Clash> clashes;
  for (const Vehicle other : solved_.indices()) {
    clashes.clear();
    for (std::size_t member = 0; member < subset.size(); ++member) {
      progress_.conflicts().find_clashes(subset[member], routes[member], other, solved_[other], clashes);
    }
    if (clashes.empty()) continue;
    solved_[other] = {};
    earlier_.back().push_back(other);
  }
  for (std::size_t member = 0; member < subset.size(); ++member) solved_[subset[member]] = routes[member];
  for (const Vehicle vehicle : solved_.indices()) {
    if (!solved_[vehicle].arcs.empty()) whole_.impose(vehicle, solved_[vehicle], kSolvedPrice);
  }
}

void Cores::squeeze() {
  while (static_cast<double>(squeeze_work_) < kSqueezeShare * static_cast<double>(proof_work_) &&
         !progress_.is_over()) {
    const std::int64_t before = budget_.work();
    squeeze_.attempt();
    squeeze_work_ += 1 + budget_.work() - before;
  }
}

/// The same method with another seed and caches of its own, for another thread. Times to a proof have a long tail,
/// which a second try cuts short.
struct Rival {
  Rival(const Progress& leader, Options own_options, Control own_control)
      : options(std::move(own_options)),
        control(std::move(own_control)),
        budget(control),
        fleet(leader.fleet().model(), budget),
        conflicts(fleet, budget),
        progress(conflicts, options),
        cores(progress) {}

  Options options;
  Control control;
  Budget budget;
  Fleet fleet;
  Conflicts conflicts;
  Progress progress;
  Cores cores;
  std::int64_t booked_work = 0;
};

void pass_on(const Progress& from, Progress& to) {
  if (from.value() < to.value()) to.offer(from.plan());
  to.raise_bound(from.bound(), from.critical());
}

/// Plans and bounds are exchanged after fixed amounts of work and in a fixed order, so a run repeats.
void race(Progress& progress, Cores& cores, std::int32_t threads) {
  Control control = job_control(progress.budget());
  for (std::int64_t* limit : {&control.limits.work, &control.limits.memory}) {
    if (*limit != kUnlimited) *limit /= threads;
  }
  std::deque<Rival> rivals;
  while (count_of(rivals) + 1 < threads && !progress.is_over()) {
    Options options = progress.options();
    rivals.emplace_back(progress, options.set("seed", progress.random().below(1 << 30)), control);
  }
  while (!progress.is_over()) {
    for (Rival& rival : rivals) pass_on(progress, rival.progress);
    run_jobs(threads, threads,
             [&](std::int32_t job) { (job == 0 ? cores : rivals[job - 1].cores).run(kWorkBetweenExchanges); });
    for (Rival& rival : rivals) {
      pass_on(rival.progress, progress);
      progress.budget().charge(rival.budget.work() - std::exchange(rival.booked_work, rival.budget.work()));
    }
  }
  for (Rival& rival : rivals) {
    for (const char* counter : {"rounds", "evictions", "subsets", "nodes"}) {
      progress.statistics().add(counter, rival.progress.statistics()[counter]);
    }
  }
}

}  // namespace

void solve_by_cores(Progress& progress) {
  Cores cores(progress);
  cores.run(kWorkAlone);
  const auto threads = static_cast<std::int32_t>(std::min(kMostThreads, progress.options().integer("threads")));
  const bool counts_nodes = progress.budget().control().limits.nodes != kUnlimited;
  race(progress, cores, counts_nodes ? 1 : threads);
}

}  // namespace weir::separated_routing
