#include "engine/presolve/congruences.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "engine/presolve/operations.hpp"

namespace weir::reduction {
namespace {

constexpr double kMaxCongruenceNumber = 1e7;  // products of two stay exact

std::int64_t modulo(std::int64_t value, std::int64_t modulus) { return (value % modulus + modulus) % modulus; }

/// The least t >= 0 with b t + c in [0, width] modulo g, if there is one. Like Euclid's algorithm, it recurses on b and
/// g modulo b.
std::optional<std::int64_t> least_solution(std::int64_t b, std::int64_t c, std::int64_t width, std::int64_t g) {
  b = modulo(b, g);
  c = modulo(c, g);
  if (c <= width) return 0;
  if (b == 0) return std::nullopt;
  // Find the least k >= 1 for which a multiple of b lies in [k g - c, k g - c + width].
  const std::optional<std::int64_t> laps = least_solution(g, g - c + width, width, b);
  if (!laps) return std::nullopt;
  return ((*laps + 1) * g - c + b - 1) / b;
}

bool is_short_row_of_wide_integers(const Model& model, Row row) {
  constexpr std::int32_t kMaxLength = 10;
  constexpr double kMinRange = 100;
  const Interval bounds = model[row].bounds;
  if (model.size(row) < 2 || model.size(row) > kMaxLength || !(bounds.width() < kMaxCongruenceNumber)) return false;
  if (std::abs(bounds.lower) > kMaxCongruenceNumber * kMaxCongruenceNumber) return false;
  return std::ranges::all_of(model.entries(row), [&](const Nonzero<Col>& entry) {
    const ColumnState& state = model[entry.index];
    return state.integer && state.is_removable() && state.bounds.width() >= kMinRange &&
           entry.value == std::rint(entry.value) && std::abs(entry.value) <= kMaxCongruenceNumber;
  });
}

/// b y + c lies in [0, width] modulo g.
struct Congruence {
  Col y;
  std::int64_t b;
  std::int64_t c;
  std::int64_t width;
  std::int64_t g = 0;
};

Congruence congruence_of(const Model& model, Row row, const Nonzero<Col>& own) {
  const Interval bounds = model[row].bounds;
  Congruence congruence{own.index, std::llround(own.value), -std::llround(bounds.lower), std::llround(bounds.width())};
  for (const auto& entry : model.scan(row)) {
    if (entry.index != own.index) congruence.g = std::gcd(congruence.g, std::llround(entry.value));
  }
  return congruence;
}

/// Takes the least stride, which keeps the numbers small. The row is then queued again.
void give_a_stride(Model& model, Row equation) {
  std::optional<Congruence> best;
  const auto stride = [](const Congruence& of) { return of.g / std::gcd(of.g, of.b); };
  for (const auto& entry : model.entries(equation)) {
    const Congruence congruence = congruence_of(model, equation, entry);
    // With a stride of 1, one column of a doubleton equation can be eliminated as it is.
    if (stride(congruence) == 1 && model.size(equation) == 2) return;
    if (stride(congruence) > 1 && (!best || stride(congruence) < stride(*best))) best = congruence;
  }
  if (!best) return;
  const std::optional<std::int64_t> first = least_solution(best->b, best->c, 0, best->g);
  if (!first) return;
  replace(model, best->y, static_cast<double>(*first), static_cast<double>(stride(*best)), best->y);
  model.count_reduction();
}

void move_bounds_to_solutions(Model& model, const Congruence& congruence) {
  const auto [y, b, c, width, g] = congruence;
  Interval bounds = model[y].bounds;
  for (const int inward : {1, -1}) {
    double& bound = bounds.end(-inward);
    if (!is_moderate(bound)) continue;
    const std::optional<std::int64_t> steps = least_solution(inward * b, b * std::llround(bound) + c, width, g);
    bound += inward * static_cast<double>(steps.value_or(0));
  }
  if (bounds == model[y].bounds || model.is_creeping(y, bounds)) return;
  model.set_bounds(y, bounds);
  model.count_reduction();
}

}  // namespace

void apply_congruences(Model& model, Row row) {
  if (!is_short_row_of_wide_integers(model, row)) return;
  if (model[row].is_equation()) return give_a_stride(model, row);
  for (const auto& entry : model.entries(row)) move_bounds_to_solutions(model, congruence_of(model, row, entry));
}

}  // namespace weir::reduction
