// Substitution of implied free columns (Andersen and Andersen, 1995), whose bounds the rows imply. An equation
// expresses such a column by others, and both are removed. An inequality serves as well if it is the column's only lock
// in the cheaper direction, since it is then tight at an optimum.

#include <optional>
#include <vector>

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// The minimum pivot as a share of the largest entry in its row or in its column, as in threshold LU.
constexpr double kSubstitutionThreshold = 0.01;
/// The minimum pivot as a share of the largest entry in its row, which bounds the growth of errors in postsolve.
constexpr double kMinRowShare = 1e-4;

template <class RowOrCol>
double largest_entry(const Model& model, RowOrCol index) {
  double largest = 0;
  for (const auto& entry : model.scan(index)) largest = std::max(largest, std::abs(entry.value));
  return largest;
}

bool fills_little(const Model& model, Row row, Col column) {
  const std::int64_t products = std::int64_t{model.size(row) - 1} * (model.size(column) - 1);
  std::int64_t room = (model.is_lp() ? model.parameters().lp_fill : model.parameters().mip_fill) + model.size(row) +
                      model.size(column) - 1;
  if (products <= room) return true;
  if (products > model.parameters().substitution_products) return false;
  for (const auto& target : model.entries(column)) {
    if (target.index == row) continue;
    for (const auto& entry : model.entries(row)) {
      if (model.coefficient(target.index, entry.index) == 0 && --room < 0) return false;
    }
  }
  return true;
}

/// Whether the column is the y of a variable bound x <= M y. Cuts need that row as it stands.
bool controls_a_bound(const Model& model, Col column) {
  const auto is_binary = [&](const Nonzero<Col>& entry) { return model[entry.index].is_binary(); };
  return model[column].is_binary() && std::ranges::any_of(model.scan(column), [&](const Nonzero<Row>& entry) {
           return model.size(entry.index) == 2 && !std::ranges::all_of(model.entries(entry.index), is_binary);
         });
}

bool can_pivot(const Model& model, const Nonzero<Row>& entry, Col column) {
  if (model.size(entry.index) > 2 && !model.settings().is_version_1_0 && controls_a_bound(model, column)) return false;
  if (!stays_integral(model, entry.index, column, entry.value)) return false;
  if (!model.is_accurate(entry.index, entry.value)) return false;
  const double pivot = std::abs(entry.value);
  const double row_share = pivot / largest_entry(model, entry.index);
  const bool stable = row_share >= kSubstitutionThreshold ||
                      (row_share >= kMinRowShare && pivot >= kSubstitutionThreshold * largest_entry(model, column));
  return stable && fills_little(model, entry.index, column);
}

/// The column's entry in its shortest equation, leaving out those up to `tried`.
const Nonzero<Row>* next_equation(const Model& model, Col column, const Nonzero<Row>* tried) {
  const auto rank = [&](const Nonzero<Row>& entry) { return std::pair(model.size(entry.index), entry.index); };
  const Nonzero<Row>* best = nullptr;
  for (const auto& entry : model.scan(column)) {
    if (!model[entry.index].is_equation() || (tried != nullptr && rank(entry) <= rank(*tried))) continue;
    if (best == nullptr || rank(entry) < rank(*best)) best = &entry;
  }
  return best;
}

const Nonzero<Row>* only_locking_row(const Model& model, Col column, double direction) {
  const Nonzero<Row>* only = nullptr;
  for (const auto& entry : model.scan(column)) {
    if (!model[entry.index].locks(direction * entry.value)) continue;
    if (only != nullptr) return nullptr;
    only = &entry;
  }
  return only;
}

void substitute(Model& model, Row equation, Col column, Interval needed) {
  eliminate(model, equation, column);
  absorb_slack(model, column, needed);
  model.count_reduction();
}

bool substitute_by_equation(Model& model, Col column) {
  const Nonzero<Row>* entry = nullptr;
  for (int tries = 0; tries < model.parameters().substitution_tries; ++tries) {
    entry = next_equation(model, column, entry);
    if (entry == nullptr) break;
    if (!can_pivot(model, *entry, column)) continue;
    substitute(model, entry->index, column, Interval());
    return true;
  }
  return false;
}

bool substitute_by_inequality(Model& model, Col column, Interval needed, double direction) {
  if (direction * model[column].cost > 0 || std::isfinite(needed.end(direction))) return false;
  const Nonzero<Row>* entry = only_locking_row(model, column, direction);
  if (entry == nullptr || model[entry->index].is_equation()) return false;
  const auto [row, twin, coefficient] = *entry;
  // If a column bound is not implied, the row stays, unless it becomes a singleton. Then no fill-in is worth it.
  const bool row_stays = !needed.is_everything() && model.size(row) > 2;
  if ((row_stays && model.size(column) > 1) || !can_pivot(model, *entry, column)) return false;
  if (row_stays && model.is_lp() && spoils_dual_start(model, row, model[column].cost / coefficient)) return false;
  if (model.optimum().is_followed()) {
    const double rest = activity_without(model.entries(row), column, model.optimum().point());
    const double tight = (model[row].bounds.end(direction * coefficient) - rest) / coefficient;
    model.optimum().move(model, column, {tight, tight});
  }
  make_equation(model, row, direction * coefficient);
  substitute(model, row, column, needed);
  return true;
}

/// The least Markowitz count of substituting the column, or nothing if it is no candidate.
std::optional<std::int64_t> markowitz_count(const Model& model, Col column, const SourcedBounds& implied) {
  if (model.size(column) == 0 || !model[column].is_removable()) return std::nullopt;
  const Interval needed = without_implied(model[column].bounds, implied.bounds);
  if (!needed.is_everything()) {
    if (needed.width() < kInfinity) return std::nullopt;
    const Row source = std::isinf(needed.upper) ? implied.upper_source : implied.lower_source;
    const bool by_doubleton = source != kNo<Row> && model.size(source) == 2;
    return model.size(column) == 1 || by_doubleton ? std::optional<std::int64_t>(model.size(column) - 1) : std::nullopt;
  }
  const Nonzero<Row>* entry = next_equation(model, column, nullptr);
  const std::int64_t length = entry != nullptr ? model.size(entry->index) : model.size(model.entries(column)[0].index);
  return (length - 1) * (model.size(column) - 1);
}

}  // namespace

void substitution(Model& model) {
  std::vector<std::pair<std::int64_t, Col>> candidates;
  const Array<Col, SourcedBounds> implied = model.implied_bounds();
  for (const Col column : model.columns()) {
    if (const auto products = markowitz_count(model, column, implied[column]))
      candidates.emplace_back(*products, column);
  }
  std::sort(candidates.begin(), candidates.end());
  for (const auto& [products, column] : candidates) {
    if (model.halted()) return;
    // Each substitution takes away a row that may have implied this column's bounds.
    const Interval needed = model.needed_bounds(column);
    if (needed.is_everything() && substitute_by_equation(model, column)) continue;
    if (!substitute_by_inequality(model, column, needed, -1)) substitute_by_inequality(model, column, needed, 1);
  }
}

}  // namespace weir::reduction
