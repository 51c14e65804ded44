#include "engine/mip/domain/clique_propagator.hpp"

namespace weir {

bool CliquePropagator::propagate() {
  constexpr std::int64_t kWorkPerClique = 6;
  if (table_.clique_count() == 0) seen_ = domain_.trail_size();
  while (seen_ < domain_.trail_size()) {
    const Literal cause = literal_of(domain_.change(seen_++).variable);
    const std::span<const Clique> cliques = table_.cliques_of(cause);
    // The cliques of the rows come first in the list.
    for (auto clique = cliques.rbegin(); clique != cliques.rend() && !table_.is_from_row(*clique); ++clique) {
      budget_.charge(kWorkPerClique);
      if (!exclude_others(cause, *clique)) return false;
    }
  }
  return true;
}

bool CliquePropagator::exclude_others(Literal cause, Clique clique) {
  for (const Literal other : table_.literals(clique)) {
    const BoundLiteral excluded = bound_of(negated(other));
    if (other == cause || domain_.is_true(excluded)) continue;
    if (domain_.is_false(excluded)) {
      violated_ = {cause, other};
      return false;
    }
    domain_.tighten(excluded.variable, excluded.value, {this, to_int(cause)});
  }
  return true;
}

}  // namespace weir
