#include "engine/mip/propagation/clause_store.hpp"

#include <algorithm>
#include <utility>

namespace weir {

ClauseStore::ClauseStore(Domain& domain, Budget& budget)
    : domain_(domain), budget_(budget), watches_(2 * domain.column_count()) {}

void ClauseStore::add(std::span<const Floor> members) {
  watch(size(), members[0]);
  watch(size(), members[1]);
  clauses_.push_back({count_of(members_), count_of(members), budget_.work()});
  members_.insert(members_.end(), members.begin(), members.end());
}

std::int32_t ClauseStore::see(const Domain::Step& step) {
  std::vector<Watch>& watches = watches_[step.variable];
  budget_.charge(2 * count_of(watches));
  for (std::size_t k = 0; k < watches.size();) {
    const Watch watch = watches[k];
    const bool reached = step.old_floor < watch.value && watch.value <= step.floor;
    const Visit outcome = reached ? visit(watch.clause, step.variable) : Visit::kWatchStays;
    if (outcome == Visit::kViolated) return watch.clause;
    if (outcome == Visit::kWatchStays) {
      ++k;
    } else {
      watches[k] = watches.back();
      watches.pop_back();
    }
  }
  return -1;
}

ClauseStore::Visit ClauseStore::visit(std::int32_t clause, Signed risen) {
  Floor* const members = members_.data() + clauses_[clause].start;
  if (members[0].variable == risen) std::swap(members[0], members[1]);
  budget_.charge(25);  // a clause is seldom in the cache
  if (domain_.ceiling(members[0].variable) < members[0].value) return Visit::kWatchStays;

  Floor* const end = members + clauses_[clause].length;
  Floor* const other = std::find_if(members + 2, end, [this](const Floor& member) { return !holds(member); });
  budget_.charge(3 * (other - members));
  if (other != end) {
    std::swap(members[1], *other);
    watch(clause, members[1]);
    return Visit::kWatchMoved;
  }
  clauses_[clause].last_use = budget_.work();
  if (holds(members[0])) return Visit::kViolated;
  deny(members[0], clause);
  return Visit::kWatchStays;
}

void ClauseStore::deny(const Floor& member, std::int32_t clause) {
  const Floor denial = negation(member, domain_);
  if (denial.value <= domain_.floor(denial.variable)) return;
  domain_.raise(denial.variable, denial.value, {Reason::Kind::kClause, clause});
}

std::int32_t ClauseStore::propagate_new() {
  while (first_new_ < size()) {
    const std::int32_t clause = first_new_++;
    const std::span<const Floor> all = members(clause);
    const auto is_open = [this](const Floor& member) { return !holds(member); };
    const auto open = std::ranges::find_if(all, is_open);
    budget_.charge(count_of(all));
    if (open == all.end()) return clause;
    if (std::none_of(open + 1, all.end(), is_open)) deny(*open, clause);
  }
  return -1;
}

void ClauseStore::rebuild(std::int32_t kept) {
  const std::vector<Floor> old_members = std::exchange(members_, {});
  std::vector<Clause> old_clauses = std::exchange(clauses_, {});
  std::ranges::stable_sort(old_clauses, std::greater<>(), &Clause::last_use);
  old_clauses.resize(std::min<std::size_t>(old_clauses.size(), kept));
  for (const Floor& member : old_members) watches_[member.variable].clear();

  std::vector<Floor> open;
  for (const Clause& clause : old_clauses) {
    open.assign(old_members.begin() + clause.start, old_members.begin() + clause.start + clause.length);
    std::erase_if(open, [this](const Floor& member) { return holds(member); });
    const auto impossible = [this](const Floor& member) { return domain_.ceiling(member.variable) < member.value; };
    if (open.size() < 2 || std::ranges::any_of(open, impossible)) continue;
    add(open);
    clauses_.back().last_use = clause.last_use;
  }
  first_new_ = size();
  budget_.charge(4 * std::ssize(old_members));
}

}  // namespace weir
