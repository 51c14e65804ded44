// Dominated columns (Gamrath and others, 2015). A move is a column with a direction. One move dominates another if it
// costs no more and is no worse for any row. In some optimum the first column has then moved all the way to its bound,
// or the second has not moved from its own. So the second is fixed if the first has no such bound, or if both are
// binary and a clique forbids that both move.

#include <vector>

#include "engine/presolve/operations.hpp"
#include "engine/presolve/row_cliques.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// The work beyond the limit in which a column may finish its candidates. Each of them costs a pass over it.
constexpr std::int64_t kMaxDominanceOverrun = 10'000'000;

struct Move {
  Col column;
  double direction;
};

/// The rows that lock a column upward and downward, hashed into bits. A dominating move is locked by a subset.
struct Signature {
  std::uint64_t up = 0;
  std::uint64_t down = 0;

  std::uint64_t of(double direction) const { return direction > 0 ? up : down; }
};

class Dominance {
 public:
  explicit Dominance(Model& model)
      : model_(model),
        cliques_(row_cliques(model)),
        signatures_(model.columns().size()),
        effect_(model.rows().size()),
        work_limit_(model.work() + model.parameters().dominance_work_per_entry * model.entry_count()) {
    for (const Col column : model.columns()) {
      for (const auto& entry : model.scan(column)) {
        const std::uint64_t bit = std::uint64_t{1} << (static_cast<std::uint32_t>(entry.index) * 0x9e3779b9U >> 26);
        if (model[entry.index].locks(entry.value)) signatures_[column].up |= bit;
        if (model[entry.index].locks(-entry.value)) signatures_[column].down |= bit;
      }
    }
  }

  void run() {
    for (const Col column : model_.columns()) {
      if (model_.size(column) == 0 || model_[column].is_locked()) continue;
      if (model_.work() > work_limit_ || model_.halted()) return;
      const Interval needed = model_.needed_bounds(column);
      for (const double direction : {1.0, -1.0}) {
        const bool is_unbounded = std::isinf(needed.end(direction));
        const bool in_clique =
            model_[column].is_binary() && !cliques_.cliques_of(literal(column, direction > 0)).empty();
        if (is_unbounded || in_clique) fix_dominated_by({column, direction}, is_unbounded);
      }
    }
  }

 private:
  /// A move that this one dominates occurs in every row that locks this one.
  const Nonzero<Row>* shortest_locking_row(Move move) const {
    const Nonzero<Row>* shortest = nullptr;
    for (const auto& entry : model_.scan(move.column)) {
      if (!model_[entry.index].locks(move.direction * entry.value)) continue;
      if (shortest == nullptr || model_.size(entry.index) < model_.size(shortest->index)) shortest = &entry;
    }
    return shortest;
  }

  bool may_dominate(Move better, Move worse) const {
    const Signature& first = signatures_[better.column];
    const Signature& second = signatures_[worse.column];
    if ((first.of(better.direction) & ~second.of(worse.direction)) != 0) return false;
    if ((second.of(-worse.direction) & ~first.of(-better.direction)) != 0) return false;
    const ColumnState& state = model_[worse.column];
    return worse.column != better.column && !state.is_locked() && (state.integral || !model_[better.column].integral) &&
           better.direction * model_[better.column].cost <= worse.direction * state.cost &&
           is_moderate(state.bounds.end(-worse.direction));
  }

  /// Whether making the better move and undoing the worse is safe for every row.
  bool dominates(Move better, Move worse) {
    for (const Move move : {better, Move{worse.column, -worse.direction}}) {
      for (const auto& entry : model_.scan(move.column)) effect_[entry.index] += move.direction * entry.value;
    }
    bool safe = true;
    for (const Col column : {better.column, worse.column}) {
      for (const auto& entry : model_.entries(column)) {
        const double effect = std::exchange(effect_[entry.index], 0);
        if (effect != 0 && model_[entry.index].locks(effect)) safe = false;
      }
    }
    return safe;
  }

  void fix_dominated_by(Move better, bool is_unbounded) {
    const Nonzero<Row>* shortest = shortest_locking_row(better);
    if (shortest == nullptr) return;
    const double change = better.direction * shortest->value;
    candidates_.clear();
    for (const auto& entry : model_.scan(shortest->index)) {
      const Move worse{entry.index, change * entry.value > 0 ? 1.0 : -1.0};
      if (may_dominate(better, worse)) candidates_.push_back(worse);
    }
    for (const Move worse : candidates_) {
      if (model_.work() > work_limit_ + kMaxDominanceOverrun) return;
      const bool exclusive = is_unbounded || (model_[worse.column].is_binary() &&
                                              cliques_.conflict(literal(better.column, better.direction > 0),
                                                                literal(worse.column, worse.direction > 0)));
      if (!exclusive || !dominates(better, worse)) continue;
      const double bound = model_[worse.column].bounds.end(-worse.direction);
      model_.optimum().move(model_, worse.column, {bound, bound}, better.column, -better.direction * worse.direction);
      fix(model_, worse.column, bound);
      model_.count_reduction();
      work_limit_ += model_.parameters().dominance_work_per_success;
    }
  }

  Model& model_;
  CliqueTable cliques_;
  Array<Col, Signature> signatures_;
  Array<Row, double> effect_;
  std::vector<Move> candidates_;
  std::int64_t work_limit_;
};

}  // namespace

void dominated_columns(Model& model) { Dominance(model).run(); }

}  // namespace weir::reduction
