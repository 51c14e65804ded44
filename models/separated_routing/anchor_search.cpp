#include "models/separated_routing/anchor_search.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include <weir/search.hpp>

#include "core/scoped_timer.hpp"
#include "models/separated_routing/anchor_times.hpp"

namespace weir::separated_routing {
namespace {

constexpr double kFirstStep = 0.02;  // of a vehicle's score
constexpr double kStepGrowth = 1.5;
constexpr double kTieBreak = 1e-12;  // of the bound, for each fault
// The next five were tuned on crowded road networks. Together they halve the work on the hard ones.
constexpr std::size_t kClashesPerPair = 3;
constexpr double kLeastSize = 0.3;  // of a child's subtree, however little slack it has
constexpr double kPairWeight = 30;
constexpr double kMemberWeight = 10;
constexpr double kPriorFailures = 10;  // keeps the first few failures from deciding everything
constexpr double kMemory = 0.5;        // of the failures, from one search to the next
constexpr std::int64_t kWorkPerNode = 200;
constexpr std::int64_t kMostBytes = 400'000'000;  // of one search; the next subset may well be easier

/// Arcs of the trial plan that cannot all stay as they are.
struct Flaw {
  enum class Kind : std::uint8_t { kClash, kLoop, kLongWait };
  struct Place {
    std::int32_t member;
    std::int32_t position;
  };

  Kind kind = Kind::kClash;
  std::array<Place, AnchorTimes::kNewAnchors> places{};
  std::int32_t place_count = 0;
  std::array<Order, 2> ways_out;  ///< of a clash

  std::array<std::int32_t, 2> members() const { return {places[0].member, places[place_count - 1].member}; }
};

class AnchorSearch {
 public:
  AnchorSearch(Progress& progress, const SubsetRequest& request);

  SubsetAnswer run();

 private:
  bool search_below(double cap, SubsetAnswer& answer);
  void find_flaws(const Commitments& node);
  void find_clashes(std::int32_t first, std::int32_t second);
  std::size_t pair_of(std::int32_t one, std::int32_t other) const {
    return std::max(one, other) * trial_.size() + std::min(one, other);
  }
  double weight(const Flaw& flaw) const;
  void blame(std::int32_t one, std::int32_t other, double failures);
  void recall_failures();
  void pass_on_failures() const;
  const Flaw& choose_flaw(Commitments& node);
  double unavoidable_cost(Commitments& node);
  template <class Visit>
  void branch(Commitments& node, const Flaw& flaw, const Visit& on_child);
  std::int64_t bytes() const;

  Progress& progress_;
  const Fleet& fleet_;
  SubsetRequest request_;
  Options options_;
  Array<Vehicle, std::int32_t> member_of_;
  std::deque<Itineraries> itineraries_;
  AnchorTimes times_;
  AnchorTimes child_times_;
  std::vector<Route> trial_;
  Route next_trial_;
  std::vector<std::uint8_t> has_changed_;  ///< the trial route, since the node before
  std::vector<Clash> clashes_;
  std::vector<std::vector<Flaw>> pair_flaws_;
  std::vector<double> pair_failures_;  ///< how often a flaw of this pair, or of this member, has closed a node
  std::vector<double> member_failures_;
  double failures_ = kPriorFailures;
  std::vector<Flaw> flaws_;
  std::int32_t quarrels_ = 0;  ///< pairs that clash in the trial plan, and routes that are flawed by themselves
  std::int64_t nodes_ = 0;
};

std::int64_t bytes_of(const Commitments& node) {
  return static_cast<std::int64_t>(sizeof(void*) * node.itineraries.size() +
                                   sizeof(Precedence) * node.precedences.size());
}

AnchorSearch::AnchorSearch(Progress& progress, const SubsetRequest& request)
    : progress_(progress),
      fleet_(progress.fleet()),
      request_(request),
      member_of_(fleet_.size(), -1),
      times_(fleet_, progress.budget(), request.members),
      child_times_(times_),
      trial_(request.members.size()),
      has_changed_(trial_.size()),
      pair_flaws_(trial_.size() * trial_.size()),
      pair_failures_(pair_flaws_.size()),
      member_failures_(trial_.size()) {
  options_.set("search.order", "best-estimate").set("gap", 0).set("absolute_gap", 0);
  const double score = fleet_.greatest_score(request.ceiling, count_of(request.members));
  for (const Vehicle vehicle : request.members) {
    member_of_[vehicle] = count_of(itineraries_);
    itineraries_.emplace_back(fleet_, progress.budget(), vehicle, fleet_.deadline(vehicle, score));
  }
}

SubsetAnswer AnchorSearch::run() {
  if (request_.failures != nullptr) recall_failures();
  SubsetAnswer answer{.bound = request_.floor};
  double step = kFirstStep * (fleet_.sums_scores() ? 1 : request_.floor);
  for (double cap = request_.floor; search_below(cap, answer) && cap < request_.ceiling; step *= kStepGrowth) {
    cap = std::min(cap + step, request_.ceiling);
  }
  if (request_.failures != nullptr) pass_on_failures();
  progress_.statistics().add("nodes", nodes_);
  return answer;
}

// Returns whether it has proved that no plan is within the cap.
bool AnchorSearch::search_below(double cap, SubsetAnswer& answer) {
  Budget& budget = progress_.budget();
  const auto nodes_left = budget.control().limits.nodes - static_cast<std::int64_t>(progress_.statistics()["nodes"]);
  times_.set_cap(cap);
  child_times_.set_cap(cap);
  Search<Commitments> search(options_);
  Commitments root;
  for (Itineraries& tree : itineraries_) root.itineraries.push_back(tree.root());
  search.push(std::move(root), answer.bound);
  while (auto node = search.next()) {
    answer.bound = std::min(cap, search.bound());
    if (nodes_ >= nodes_left) budget.stop(StopReason::kNodes);
    const std::int64_t memory = bytes() + search.memory();
    if (!budget.fits(memory) || memory > kMostBytes || nodes_ >= request_.nodes || progress_.is_over()) return false;
    ++nodes_;
    budget.charge(kWorkPerNode);
    Commitments& data = node->data;
    search.count_memory(-bytes_of(data));
    if (!times_.solve(data)) continue;
    find_flaws(data);
    if (flaws_.empty()) {
      answer.routes = trial_;
      return false;
    }
    const double least =
        fleet_.sums_scores() ? std::max(node->bound, times_.value() + unavoidable_cost(data)) : node->bound;
    const Flaw& flaw = choose_flaw(data);
    if (fleet_.sums_scores() && least > cap) continue;
    branch(data, flaw, [&] {
      const double bound = std::max(least, child_times_.value());
      const double doubt = quarrels_ - child_times_.slack_share(times_);
      search.count_memory(bytes_of(data));
      search.push(data, bound, bound * (1 + kTieBreak * doubt));
      return true;
    });
  }
  answer.bound = cap;
  return true;
}

void AnchorSearch::find_flaws(const Commitments& node) {
  flaws_.clear();
  const std::int32_t count = count_of(trial_);
  for (std::int32_t member = 0; member < count; ++member) {
    const Itinerary& itinerary = *node.itineraries[member];
    const std::optional<std::int32_t> overfull = times_.trial_route(member, itinerary, next_trial_);
    has_changed_[member] = next_trial_ != trial_[member];
    std::swap(next_trial_, trial_[member]);
    if (const auto& loop = itinerary.loop) {
      flaws_.push_back({Flaw::Kind::kLoop, {{{member, loop->first}, {member, loop->second}}}, 2});
    } else if (overfull) {
      flaws_.push_back({Flaw::Kind::kLongWait, {{{member, *overfull}}}, 1});
    }
  }
  quarrels_ = count_of(flaws_);
  for (std::int32_t second = 1; second < count; ++second) {
    for (std::int32_t first = 0; first < second; ++first) {
      if (has_changed_[first] != 0 || has_changed_[second] != 0) find_clashes(first, second);
      const std::vector<Flaw>& found = pair_flaws_[pair_of(first, second)];
      flaws_.insert(flaws_.end(), found.begin(), found.end());
      if (!found.empty()) ++quarrels_;
    }
  }
}

// Keeps a few, evenly spread: neighbours along a road differ little.
void AnchorSearch::find_clashes(std::int32_t first, std::int32_t second) {
  clashes_.clear();
  progress_.conflicts().find_clashes(request_.members[first], trial_[first], request_.members[second], trial_[second],
                                     clashes_);
  std::vector<Flaw>& found = pair_flaws_[pair_of(first, second)];
  found.clear();
  const std::size_t count = std::min(clashes_.size(), kClashesPerPair);
  for (std::size_t part = 0; part < count; ++part) {
    const auto& [mover, other, stands, ways_out] = clashes_[(2 * part + 1) * clashes_.size() / (2 * count)];
    const std::int32_t member = member_of_[other.vehicle];
    found.push_back(
        {Flaw::Kind::kClash,
         {{{member_of_[mover.vehicle], mover.position}, {member, other.position}, {member, other.position - 1}}},
         stands ? 3 : 2,
         ways_out});
  }
}

double AnchorSearch::weight(const Flaw& flaw) const {
  const auto [one, other] = flaw.members();
  return 1 + (kPairWeight * pair_failures_[pair_of(one, other)] +
              kMemberWeight * (member_failures_[one] + member_failures_[other])) /
                 failures_;
}

void AnchorSearch::blame(std::int32_t one, std::int32_t other, double failures) {
  pair_failures_[pair_of(one, other)] += failures;
  member_failures_[one] += failures;
  member_failures_[other] += failures;
  failures_ += failures;
}

void AnchorSearch::recall_failures() {
  for (const auto& [pair, count] : *request_.failures) {
    const std::int32_t one = member_of_[pair.first];
    const std::int32_t other = member_of_[pair.second];
    if (one >= 0 && other >= 0) blame(one, other, kMemory * count);
  }
}

void AnchorSearch::pass_on_failures() const {
  for (std::int32_t one = 0; one < count_of(trial_); ++one) {
    for (std::int32_t other = 0; other <= one; ++other) {
      const double count = pair_failures_[pair_of(one, other)];
      if (count > 0) (*request_.failures)[std::minmax(request_.members[one], request_.members[other])] = count;
    }
  }
}

// The size of a subtree grows steeply with the slack at its root, so the flaw to take leaves its children the least.
// Vehicles whose flaws have closed nodes are preferred (after Boussemart et al., 2004): otherwise the search would
// prove one hard quarrel hopeless again under every solution of the easy ones.
const Flaw& AnchorSearch::choose_flaw(Commitments& node) {
  const Flaw* best = &flaws_.front();
  double least = kInfinity;
  for (const Flaw& flaw : flaws_) {
    double size = 0;
    const double scale = 1 / weight(flaw);
    branch(node, flaw, [&] {
      const double share = child_times_.slack_share(times_);
      size += (share * share + kLeastSize) * scale;
      return size < least;
    });
    if (size < least) {
      least = size;
      best = &flaw;
    }
    if (least == 0) break;
  }
  if (least == 0) blame(best->members()[0], best->members()[1], 1);
  return *best;
}

// Of a sum. A flaw costs its two vehicles at least what it does in its cheapest child, and the costs of flaws that
// share no vehicle add up (after Li et al., 2019). The dearest are taken first.
double AnchorSearch::unavoidable_cost(Commitments& node) {
  std::vector<std::pair<double, std::array<std::int32_t, 2>>> costs;
  for (const Flaw& flaw : flaws_) {
    const auto [one, other] = flaw.members();
    const auto own_part = [one = one, other = other](const AnchorTimes& times) {
      return times.score(one) + (one == other ? 0 : times.score(other));
    };
    double cheapest = kInfinity;
    branch(node, flaw, [&] {
      cheapest = std::min(cheapest, own_part(child_times_) - own_part(times_));
      return cheapest > 0;
    });
    if (cheapest == kInfinity) return kInfinity;
    costs.emplace_back(cheapest, flaw.members());
  }
  std::ranges::sort(costs, std::greater());
  std::vector<bool> is_charged(trial_.size(), false);
  double total = 0;
  for (const auto& [cost, members] : costs) {
    if (is_charged[members[0]] || is_charged[members[1]]) continue;
    is_charged[members[0]] = is_charged[members[1]] = true;
    total += cost;
  }
  return total;
}

// Turns the node into each child in turn, and back. A child within the cap is shown to `on_child`, with its times in
// `child_times_`, for as long as that returns true.
template <class Visit>
void AnchorSearch::branch(Commitments& node, const Flaw& flaw, const Visit& on_child) {
  const std::array members = flaw.members();
  const std::array before{node.itineraries[members[0]], node.itineraries[members[1]]};
  bool goes_on = true;
  const auto try_child = [&] { goes_on = !child_times_.solve(node, times_, members) || on_child(); };
  const auto anchor_of = [&](Step step) {
    const std::int32_t member = member_of_[step.vehicle];
    return AnchorId{member, node.itineraries[member]->stages[step.position].slot};
  };

  for (std::int32_t at = 0; at < flaw.place_count && goes_on; ++at) {
    const auto [member, position] = flaw.places[at];
    Itinerary& parent = *node.itineraries[member];
    if (parent.stages[position].slot >= 0) continue;
    node.itineraries[member] = itineraries_[member].without(parent, position);
    try_child();
    if (goes_on) node.itineraries[member] = itineraries_[member].with(parent, position);
  }
  if (flaw.kind == Flaw::Kind::kLongWait && goes_on) try_child();
  for (const Order& order : flaw.ways_out) {
    if (flaw.kind != Flaw::Kind::kClash || !goes_on) break;
    node.precedences.push_back({anchor_of(order.earlier), anchor_of(order.later), order.gap});
    try_child();
    node.precedences.pop_back();
  }
  node.itineraries[members[0]] = before[0];
  node.itineraries[members[1]] = before[1];
}

std::int64_t AnchorSearch::bytes() const {
  std::int64_t total = 0;
  for (const Itineraries& tree : itineraries_) total += tree.bytes();
  return total;
}

}  // namespace

SubsetAnswer solve_subset(Progress& progress, const SubsetRequest& request) {
  const ScopedTimer timer(progress.budget(), "anchor search");
  Statistics& statistics = progress.statistics();
  statistics.add("subsets", 1);
  statistics.set("largest_subset", std::max<double>(statistics["largest_subset"], count_of(request.members)));
  return AnchorSearch(progress, request).run();
}

}  // namespace weir::separated_routing
