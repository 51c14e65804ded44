#include "engine/presolve/clique_table.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace weir {

Clique CliqueTable::add(std::span<const Literal> literals) {
  assert(literals.size() >= 2);
  const Clique clique{clique_count()};
  literals_.insert(literals_.end(), literals.begin(), literals.end());
  if (!std::ranges::is_sorted(literals)) std::sort(literals_.begin() + starts_.back(), literals_.end());
  starts_.push_back(count_of(literals_));
  for (const Literal member : literals) cliques_of_.push(member, clique);
  return clique;
}

bool CliqueTable::conflict(Literal first, Literal second) const {
  if (column_of(first) == column_of(second)) return first != second;
  std::span<const Clique> few = cliques_of(first);
  std::span<const Clique> many = cliques_of(second);
  if (few.size() > many.size()) std::swap(few, many);
  auto from = many.begin();
  for (const Clique clique : few) {
    from = std::lower_bound(from, many.end(), clique);
    if (from == many.end()) return false;
    if (*from == clique) return true;
  }
  return false;
}

}  // namespace weir
