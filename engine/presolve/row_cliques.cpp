#include "engine/presolve/row_cliques.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "core/interruption.hpp"

namespace weir::reduction {
namespace {

/// For storing a literal in its clique, and the clique in the literal's list.
constexpr std::int64_t kWorkPerLiteral = 4;

struct Item {
  double weight;
  Literal literal;
};

class Extractor {
 public:
  Extractor(const Model& model, CliqueTable& table) : model_(model), table_(table) {}

  /// Two literals conflict if together they raise the row's minimum activity above its bound.
  void extract(Row row, double direction) {
    const RowState& state = model_[row];
    const double room = direction * (state.bounds.end(direction) - state.activity.range().end(-direction));
    if (room == kInfinity) return;
    const double capacity = room + model_.tolerances().feasibility * std::max(1.0, room);
    if (!collect_items(row, direction, capacity)) return;
    std::size_t heavy = 1;
    while (heavy < items_.size() && items_[heavy - 1].weight + items_[heavy].weight > capacity) ++heavy;
    add(heavy - 1, heavy - 1);
    std::size_t allowance = model_.parameters().clique_entries_per_item * items_.size();
    for (std::size_t light = heavy; light < items_.size(); ++light) {
      while (heavy > 0 && items_[heavy - 1].weight + items_[light].weight <= capacity) --heavy;
      if (heavy == 0 || heavy >= allowance) return;
      allowance -= heavy;
      add(heavy, light);
    }
  }

 private:
  /// Collects the row's binary columns, heaviest first. Returns false if no two conflict.
  bool collect_items(Row row, double direction, double capacity) {
    items_.clear();
    double heaviest = 0;
    double second = 0;
    for (const auto& entry : model_.scan(row)) {
      if (!model_[entry.index].is_binary()) continue;
      const double weight = std::abs(entry.value);
      items_.push_back({weight, literal(entry.index, direction * entry.value > 0)});
      second = std::max(second, std::min(weight, heaviest));
      heaviest = std::max(heaviest, weight);
    }
    if (items_.size() < 2 || heaviest + second <= capacity) return false;
    const auto heavier = [](const Item& left, const Item& right) { return left.weight > right.weight; };
    if (!std::ranges::is_sorted(items_, heavier)) std::ranges::stable_sort(items_, heavier);
    return true;
  }

  /// Adds the clique of the first `count` items and the item `last`.
  void add(std::size_t count, std::size_t last) {
    literals_.assign(1, items_[last].literal);
    for (std::size_t k = 0; k < count; ++k) literals_.push_back(items_[k].literal);
    std::rotate(literals_.begin(), literals_.begin() + 1, literals_.end());
    model_.charge(kWorkPerLiteral * count_of(literals_));
    table_.add(literals_);
  }

  const Model& model_;
  CliqueTable& table_;
  std::vector<Item> items_;
  std::vector<Literal> literals_;
};

void add_probed_pairs(const Model& model, CliqueTable& table) {
  const auto is_unchanged_binary = [&](Col column) {
    return model[column].alive && model[column].is_binary() && !model[column].redefined;
  };
  for (const Literal cause : IndexRange<Literal>(model.implications().list_count())) {
    if (model.implications().size(cause) == 0 || !is_unchanged_binary(column_of(cause))) continue;
    for (const ImpliedBound& effect : model.implications()[cause]) {
      if (!is_unchanged_binary(effect.column) || effect.value != (effect.is_upper ? 0 : 1)) continue;
      const Literal excluded = literal(effect.column, effect.is_upper);
      model.charge(std::min(count_of(table.cliques_of(cause)), count_of(table.cliques_of(excluded))) + 1);
      if (!table.conflict(cause, excluded)) table.add(std::array{cause, excluded});
    }
  }
}

}  // namespace

CliqueTable row_cliques(const Model& model) {
  CliqueTable table(model.columns().size());
  if (!model.settings().runs("cliques")) return table;
  Extractor extractor(model, table);
  for (const Row row : model.rows()) {
    if (model.size(row) < 2) continue;
    throw_if_halted(model.budget());
    extractor.extract(row, 1);
    extractor.extract(row, -1);
  }
  table.close_rows();
  add_probed_pairs(model, table);
  return table;
}

}  // namespace weir::reduction
