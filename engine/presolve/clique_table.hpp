#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <weir/expression.hpp>

#include "engine/presolve/list_pool.hpp"

namespace weir {

/// The statement that a binary column is 1, or that it is 0. A problem of n columns has the literals 0, ..., 2n - 1.
enum class Literal : std::int32_t {};

constexpr Literal literal(Col column, bool value) { return Literal{2 * to_int(column) + (value ? 1 : 0)}; }
constexpr Col column_of(Literal literal) { return Col{to_int(literal) >> 1}; }
constexpr bool value_of(Literal literal) { return (to_int(literal) & 1) != 0; }
constexpr Literal negated(Literal literal) { return Literal{to_int(literal) ^ 1}; }

enum class Clique : std::int32_t {};

/// Sets of literals of which at most one is true (Atamtürk, Nemhauser and Savelsbergh, 2000). They are kept as sets,
/// never as edges, so that memory is linear in their sizes. `add` invalidates all spans.
class CliqueTable {
 public:
  explicit CliqueTable(std::int32_t column_count = 0) : cliques_of_(2 * column_count) {}

  /// Takes two or more literals of distinct columns.
  Clique add(std::span<const Literal> literals);

  /// Says that each clique so far follows from a single row, and no later one does.
  void close_rows() { row_clique_count_ = clique_count(); }
  bool is_from_row(Clique clique) const { return to_int(clique) < row_clique_count_; }

  std::int32_t clique_count() const { return count_of(starts_) - 1; }
  std::int64_t entry_count() const { return starts_.back(); }
  /// In rising order.
  std::span<const Literal> literals(Clique clique) const {
    return {literals_.data() + starts_[to_int(clique)], literals_.data() + starts_[to_int(clique) + 1]};
  }
  /// In rising order.
  std::span<const Clique> cliques_of(Literal literal) const { return cliques_of_[literal]; }
  /// Whether two different literals are adjacent in the conflict graph: they share a clique, or one negates the other.
  /// Costs at most a binary search for each clique of the literal that is in fewer.
  bool conflict(Literal first, Literal second) const;

 private:
  std::int32_t row_clique_count_ = 0;
  std::vector<std::int32_t> starts_{0};
  std::vector<Literal> literals_;
  ListPool<Literal, Clique> cliques_of_;
};

/// A bound on a column that is not binary, which holds whenever some literal is true.
struct ImpliedBound {
  Col column = kNo<Col>;
  bool is_upper = false;
  double value = 0;
};

/// `implications[literal]` is a span of the bounds that the literal implies.
using Implications = ListPool<Literal, ImpliedBound>;

}  // namespace weir
