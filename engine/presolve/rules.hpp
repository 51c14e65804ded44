#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "engine/presolve/model.hpp"

// The built-in rules. Each has a file of its name under rules/, which gives its maths, and the switch "presolve.NAME".

namespace weir::reduction {

using RowRule = void(Model&, Row);
using ColumnRule = void(Model&, Col);
using PassRule = void(Model&);

RowRule redundant_row, singleton_row, forcing_row, doubleton_equation, tighten_integer_bounds, divide_by_gcd,
    tighten_coefficients;
ColumnRule dual_fixing, singleton_column, shift_to_binary;
PassRule parallel_columns, substitution, parallel_rows, implied_rows, dual_bounds, implied_integers, unimodular_blocks,
    parity, sparsify, dominated_columns, tighten_continuous_bounds, dual_substitution, stuffing, probing, enumeration,
    merge_cliques, dependent_equations;

enum class Stage : std::uint8_t {
  kLinear,
  /// Only for problems with integer columns. These passes come after the linear ones, since bounds on continuous
  /// columns hinder those.
  kInteger,
  kFinal,  ///< one pass at the end
};

struct Rule {
  std::string_view name;
  Stage stage = Stage::kLinear;
  RowRule* on_row = nullptr;        ///< called for each row that has changed; must be cheap
  ColumnRule* on_column = nullptr;  ///< likewise for each column
  PassRule* pass = nullptr;         ///< called once in each round of the stage, for the whole problem
  bool is_slow = false;             ///< left out by `PresolveEffort::kQuick`
  bool waits = false;               ///< so costly that it skips a round whose earlier passes have removed much
};

/// In the order in which they are tried. A new rule needs a row here, the declaration of its function above, and its
/// switch in app/options/table.cpp.
inline constexpr auto kRules = std::to_array<Rule>({
    {.name = "parallel_columns", .pass = parallel_columns},
    {.name = "substitution", .pass = substitution},
    {.name = "parallel_rows", .pass = parallel_rows},
    {.name = "redundant_rows", .on_row = redundant_row, .pass = implied_rows},
    {.name = "dual_bounds", .pass = dual_bounds},
    {.name = "singleton_rows", .on_row = singleton_row},
    {.name = "forcing_rows", .on_row = forcing_row},
    {.name = "doubleton_equations", .on_row = doubleton_equation},
    {.name = "dual_fixing", .on_column = dual_fixing},
    {.name = "singleton_columns", .on_column = singleton_column},
    {.name = "implied_integers", .stage = Stage::kInteger, .pass = implied_integers},
    {.name = "unimodular_blocks", .stage = Stage::kInteger, .pass = unimodular_blocks, .is_slow = true},
    {.name = "parity", .stage = Stage::kInteger, .pass = parity, .is_slow = true},
    {.name = "sparsify", .stage = Stage::kInteger, .pass = sparsify, .is_slow = true},
    {.name = "dominated_columns", .stage = Stage::kInteger, .pass = dominated_columns, .is_slow = true},
    {.name = "bound_tightening",
     .stage = Stage::kInteger,
     .on_row = tighten_integer_bounds,
     .on_column = shift_to_binary,
     .pass = tighten_continuous_bounds},
    {.name = "gcd", .stage = Stage::kInteger, .on_row = divide_by_gcd},
    {.name = "coefficient_tightening", .stage = Stage::kInteger, .on_row = tighten_coefficients},
    {.name = "dual_substitution", .stage = Stage::kInteger, .pass = dual_substitution},
    {.name = "stuffing", .stage = Stage::kInteger, .pass = stuffing, .is_slow = true},
    {.name = "probing", .stage = Stage::kInteger, .pass = probing},
    {.name = "enumeration", .stage = Stage::kInteger, .pass = enumeration, .is_slow = true, .waits = true},
    {.name = "cliques", .stage = Stage::kInteger, .pass = merge_cliques, .is_slow = true},
    {.name = "dependent_equations", .stage = Stage::kFinal, .pass = dependent_equations, .is_slow = true},
});
static_assert(kRules.size() < 64);

constexpr std::size_t rule_index(std::string_view name) {
  return std::ranges::find(kRules, name, &Rule::name) - kRules.begin();
}

/// The rule's bit in `PresolveSettings::rules`.
constexpr std::uint64_t rule_bit(std::string_view name) { return std::uint64_t{1} << rule_index(name); }

}  // namespace weir::reduction
