// Clique merging (Achterberg and others, 2020). A set-packing row says that at most one of its literals is true. It is
// extended by literals that conflict with all of them, and then replaces the set-packing rows that it contains.

#include <vector>

#include "engine/presolve/row_cliques.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// +1 if the row is a set-packing inequality as it stands, -1 if its negative is, and otherwise 0.
double packing_direction(const Model& model, Row row) {
  const RowState& state = model[row];
  const double direction = state.only_side();
  if (model.size(row) < 2 || direction == 0) return 0;
  if (direction * (state.bounds.end(direction) - state.activity.range().end(-direction)) != 1) return 0;
  const bool packs = std::ranges::all_of(model.scan(row), [&](const Nonzero<Col>& entry) {
    return std::abs(entry.value) == 1 && model[entry.index].is_binary();
  });
  return packs ? direction : 0;
}

class CliqueMerger {
 public:
  explicit CliqueMerger(Model& model)
      : model_(model),
        directions_(model.rows().size()),
        shared_(model.rows().size()),
        seen_(2 * model.columns().size()) {}

  void run() {
    std::vector<std::pair<std::int32_t, Row>> rows;
    for (const Row row : model_.rows()) {
      directions_[row] = packing_direction(model_, row);
      if (directions_[row] != 0) rows.emplace_back(-model_.size(row), row);
    }
    if (rows.size() < 2) return;
    std::sort(rows.begin(), rows.end());
    table_ = row_cliques(model_);
    work_limit_ = model_.work() + model_.parameters().clique_work +
                  model_.parameters().clique_work_per_entry * model_.entry_count();
    for (const auto& [length, row] : rows) {
      if (model_.work() > work_limit_ || model_.halted()) return;
      if (model_[row].alive) merge_into(row);
    }
  }

 private:
  /// The literals of other columns that share a clique with the member that is in the fewest.
  void list_candidates() {
    ++stamp_;
    for (const Literal member : members_) seen_[member] = seen_[negated(member)] = stamp_;
    candidates_.clear();
    for (const Clique clique : table_.cliques_of(members_.front())) {
      model_.charge(count_of(table_.literals(clique)));
      for (const Literal other : table_.literals(clique)) {
        if (std::exchange(seen_[other], stamp_) != stamp_) candidates_.push_back(other);
      }
    }
  }

  /// Most candidates fail at one of the first members, since those are in the fewest cliques.
  void extend() {
    const auto degree = [&](Literal member) { return std::pair(count_of(table_.cliques_of(member)), member); };
    std::ranges::sort(members_, {}, degree);
    list_candidates();
    for (const Literal candidate : candidates_) {
      if (model_.work() > work_limit_) return;
      const bool joins = std::ranges::all_of(members_, [&](Literal member) {
        model_.charge(std::min(degree(member), degree(candidate)).first + 1);
        return member != negated(candidate) && table_.conflict(member, candidate);
      });
      if (joins) members_.push_back(candidate);
    }
  }

  void find_contained_rows(Row row) {
    contained_.clear();
    for (const Literal member : members_) {
      for (const auto& entry : model_.scan(column_of(member))) {
        const double signed_value = directions_[entry.index] * entry.value;
        if (entry.index == row || signed_value != (value_of(member) ? 1 : -1)) continue;
        if (++shared_[entry.index] == model_.size(entry.index)) contained_.push_back(entry.index);
      }
    }
    for (const Literal member : members_) {
      for (const auto& entry : model_.entries(column_of(member))) shared_[entry.index] = 0;
    }
  }

  void merge_into(Row row) {
    const double direction = directions_[row];
    members_.clear();
    for (const auto& entry : model_.scan(row)) members_.push_back(literal(entry.index, direction * entry.value > 0));
    extend();
    find_contained_rows(row);
    // An extension that replaces no row is left to the clique separator.
    if (contained_.empty()) return;
    Interval row_bounds = model_[row].bounds;
    for (const Literal member : std::span(members_).subspan(model_.size(row))) {
      model_.add_to_entry(row, column_of(member), value_of(member) ? direction : -direction);
      if (!value_of(member)) row_bounds.end(direction) -= direction;
    }
    model_.set_bounds(row, row_bounds);
    for (const Row other : contained_) {
      model_.drop(other);
      model_.count_reduction();
    }
  }

  Model& model_;
  CliqueTable table_;
  Array<Row, double> directions_;
  Array<Row, std::int32_t> shared_;  ///< the number of literals in common with `members_`
  Array<Literal, std::int64_t> seen_;
  std::int64_t stamp_ = 0;
  std::int64_t work_limit_ = 0;
  std::vector<Literal> members_;
  std::vector<Literal> candidates_;
  std::vector<Row> contained_;
};

}  // namespace

void merge_cliques(Model& model) { CliqueMerger(model).run(); }

}  // namespace weir::reduction
