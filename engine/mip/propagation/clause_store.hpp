#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/propagation/domain.hpp"

namespace weir {

/// Learned clauses: sets of floors that no wanted solution reaches all at once. When all members but one hold, the last
/// must fail. Each clause watches its first two members, which do not hold unless it has propagated
/// (Moskewicz et al., 2001), so backtracking costs nothing.
class ClauseStore {
 public:
  ClauseStore(Domain& domain, Budget& budget);

  /// Takes two or more members, of distinct variables, those that were reached last in front.
  void add(std::span<const Floor> members);
  /// Propagates the clauses that watch a variable whose floor has risen. Returns a violated one, or -1.
  std::int32_t see(const Domain::Step& step);
  /// The same for the clauses added since the last call, whose watches may hold already.
  std::int32_t propagate_new();

  std::span<const Floor> members(std::int32_t clause) const {
    return {members_.data() + clauses_[clause].start, static_cast<std::size_t>(clauses_[clause].length)};
  }
  std::int32_t size() const { return count_of(clauses_); }
  /// With an empty trail: keeps and renumbers the clauses that were of use last.
  void rebuild(std::int32_t kept);

 private:
  struct Clause {
    std::int32_t start;
    std::int32_t length;
    std::int64_t last_use;
  };
  struct Watch {
    std::int32_t clause;
    double value;
  };
  enum class Visit : std::uint8_t { kWatchMoved, kWatchStays, kViolated };

  bool holds(const Floor& member) const { return domain_.floor(member.variable) >= member.value; }
  void watch(std::int32_t clause, const Floor& member) { watches_[member.variable].push_back({clause, member.value}); }
  Visit visit(std::int32_t clause, Signed risen);
  void deny(const Floor& member, std::int32_t clause);

  Domain& domain_;
  Budget& budget_;
  std::vector<Floor> members_;
  std::vector<Clause> clauses_;
  Array<Signed, std::vector<Watch>> watches_;
  std::int32_t first_new_ = 0;
};

/// The closed form of "not member": one less for a whole variable, else the same value from the other side.
inline Floor negation(const Floor& member, const Domain& domain) {
  return {opposite(member.variable), (domain.is_whole(member.variable) ? 1 : 0) - member.value};
}

}  // namespace weir
