#include "engine/exact/proof/proved_model.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/text/words.hpp"
#include "engine/exact/proof/splits.hpp"
#include "engine/linalg/sparse/vectors.hpp"

namespace weir::exact {
namespace {

constexpr double kMaxPlainCoefficient = 1e6;  // up to here, the search gets an integer row in its integer form
constexpr double kMaxUsefulBound = 1e9;
constexpr double kMinBoundShrink = 0.05;
constexpr std::int32_t kPresolveRounds = 4;
constexpr std::int64_t kWorkPerPresolvedTerm = 20;

/// The entries of each row. Their `row` is a column.
std::vector<Column> rows_of(const RationalLp& lp) {
  std::vector<Column> rows(lp.row_count);
  for (std::int32_t column = 0; column < lp.column_count(); ++column) {
    for (const auto& [row, value] : lp.variables[column].entries) {
      if (value != 0) rows[row].push_back({column, value});
    }
  }
  return rows;
}

bool is_equation(const LpVariable& logical) { return logical.lower && logical.lower == logical.upper; }

std::int32_t count_constraints(std::span<const LpVariable> variables, bool has_equations) {
  std::int32_t count = 0;
  for (const LpVariable& variable : variables)
    count += has_equations && is_equation(variable) ? 1 : (variable.lower ? 1 : 0) + (variable.upper ? 1 : 0);
  return count;
}

std::int32_t bound_count(const RationalLp& lp) {
  return count_constraints(std::span(lp.variables).first(lp.column_count()), false);
}

void append_vector(std::string& text, const Column& entries) {
  append_number(text, std::ssize(entries));
  for (const auto& [index, value] : entries) {
    append_number(text, index);
    append_number(text, value);
  }
  text += '\n';
}

/// A name in VIPR is one word, and % may start a comment. If one name does not fit, all are replaced.
std::string variables_text(const Problem& problem) {
  std::vector<std::string> names;
  for (const Col column : IndexRange<Col>(problem.column_count())) names.emplace_back(problem.name(column));
  const bool are_words = std::ranges::all_of(names, [](const std::string& name) {
    return !name.empty() && std::ranges::none_of(name, [](char letter) { return is_blank(letter) || letter == '%'; });
  });
  std::string text = "VAR " + std::to_string(names.size()) + "\n";
  std::string integers;
  for (std::int32_t j = 0; j < count_of(names); ++j) {
    text += (are_words ? names[j] : 'x' + std::to_string(j)) + '\n';
    if (problem.arrays().is_integer(j)) integers += std::to_string(j) + '\n';
  }
  return text + "INT " + std::to_string(std::ranges::count(integers, '\n')) + "\n" + integers;
}

}  // namespace

std::int32_t constraint_count(const RationalLp& lp) {
  return bound_count(lp) + count_constraints(std::span(lp.variables).last(lp.row_count), true);
}

void write_model(const ExactData& data, OutputFile& file) {
  const RationalLp& lp = data.lp;
  Column costs;
  for (std::int32_t j = 0; j < lp.column_count(); ++j) {
    if (lp.variables[j].cost != 0) costs.push_back({j, lp.variables[j].cost});
  }
  // The format's reference checker knows the rule `sol` only for a minimisation.
  std::string text = data.sense() > 0 ? "" : "% The model maximises, so the objective below is its negative.\n";
  text += "VER 1.1\n" + variables_text(data.problem) + "OBJ min\n";
  append_vector(text, costs);
  file.write(text + "CON " + std::to_string(constraint_count(lp)) + " " + std::to_string(bound_count(lp)) + "\n");
  std::int32_t index = 0;
  const auto write = [&](const char* sense, const std::optional<Rational>& side, const Column& entries) {
    if (!side) return;
    text = 'C' + std::to_string(index++) + sense;
    append_number(text, *side);
    append_vector(text, entries);
    file.write(text);
  };
  for (std::int32_t j = 0; j < lp.column_count(); ++j) {
    write(" G", lp.variables[j].lower, {{j, 1}});
    write(" L", lp.variables[j].upper, {{j, 1}});
  }
  const std::vector<Column> rows = rows_of(lp);
  for (std::int32_t i = 0; i < lp.row_count; ++i) {
    write(is_equation(lp.logical(i)) ? " E" : " G", lp.logical(i).lower, rows[i]);
    if (!is_equation(lp.logical(i))) write(" L", lp.logical(i).upper, rows[i]);
  }
}

Rational make_integral(const Column& entries, IntegerRow& row) {
  Integer multiple = 1;
  Integer divisor = 0;
  for (const Entry& entry : entries) {
    if (entry.value.get_den() != 1) multiple = lcm(multiple, entry.value.get_den());
    if (divisor != 1) divisor = gcd(divisor, entry.value.get_num());
  }
  const Rational factor(multiple, entries.empty() ? one() : divisor);
  for (const auto& [column, value] : entries)
    row.push(column, factor == 1 ? value.get_num() : Rational(value * factor).get_num());
  return factor;
}

ProvedModel::ProvedModel(const ExactData& data, RowAdder& adder, BoundTrail& trail, ProofLog& log)
    : data_(data), adder_(adder), trail_(trail), log_(log) {
  const RationalLp& lp = data.lp;
  std::int32_t index = 0;
  for (std::int32_t j = 0; j < lp.column_count(); ++j) {
    if (const auto& lower = lp.variables[j].lower) add_bound(plus(j), *lower, {index++, false});
    if (const auto& upper = lp.variables[j].upper) add_bound(minus(j), -*upper, {index++, true});
  }
  for (const Column& entries : rows_of(lp)) {
    const LpVariable& logical = lp.logical(row_count());
    IntegerRow row;
    const Rational factor = make_integral(entries, row);
    Sides& sides = rows_.emplace_back();
    if (logical.lower) {
      row.rhs = *logical.lower * factor;
      sides.lower = make_side(row, factor, {is_equation(logical) ? index : index++, false});
    }
    if (logical.upper) sides.upper = make_side(negated(row, -*logical.upper * factor), factor, {index++, true});
  }
}

void ProvedModel::add_bound(Signed variable, Rational value, Ref ref) {
  if (trail_.is_integer(column_index(variable)) && value.get_den() != 1) {
    value = ceiling(value);
    ref = log_.derive(statement_of(variable, value), ref, 1, true);
  }
  trail_.set_initial(variable, {ref, std::move(value)});
}

std::shared_ptr<ProvedRow> ProvedModel::make_side(IntegerRow row, const Rational& factor, Ref given) {
  const bool is_integral = trail_.has_only_integers(row);
  const bool rounds = is_integral && row.size() > 0 && row.rhs.get_den() != 1;
  // VIPR rounds only inequalities, so an equation that could be rounded by itself is first weakened to one.
  const bool is_usable = factor == 1 && !rounds && row.size() > 1;
  row.ref = is_usable ? given : log_.derive(statement_of(row), given, factor);
  if (rounds) {
    row.rhs = ceiling(row.rhs);
    row.ref = log_.derive(statement_of(row), row.ref, 1, true);
  }
  const auto side = std::make_shared<ProvedRow>();
  static_cast<IntegerRow&>(*side) = std::move(row);
  side->set_scale(nearest_double(factor));
  if (is_integral && side->largest <= kMaxPlainCoefficient) side->scale = 1;
  return side;
}

Ref ProvedModel::find_contradiction() {
  const auto contradiction = [this](Ref lower, Ref upper) {
    return log_.derive(absurdity(), std::array<Citation, 2>{{{lower, &one()}, {upper, &one()}}}, 1);
  };
  for (std::int32_t j = 0; j < data_.lp.column_count(); ++j) {
    const ProvedBound* const lower = trail_.bound(plus(j), trail_.size());
    const ProvedBound* const upper = trail_.bound(minus(j), trail_.size());
    if (lower != nullptr && upper != nullptr && lower->value > -upper->value)
      return contradiction(lower->ref, upper->ref);
  }
  for (const auto& [lower, upper] : rows_) {
    if (lower && upper && lower->rhs > -upper->rhs) return contradiction(lower->ref, upper->ref);
  }
  return {};
}

void ProvedModel::presolve(Budget& budget) {
  const auto visit = [&](const std::shared_ptr<ProvedRow>& side) {
    if (side) budget.charge(kWorkPerPresolvedTerm * side->size());
    return side && !budget.spent();
  };
  bool has_changed = true;
  for (std::int32_t round = 0; round < kPresolveRounds && std::exchange(has_changed, false); ++round) {
    for (const auto& [lower, upper] : rows_) {
      if (visit(lower)) has_changed |= tighten_bounds(lower);
      if (visit(upper)) has_changed |= tighten_bounds(upper);
    }
  }
  for (const Sides& sides : rows_) {
    if (!visit(sides.lower) || !sides.upper || sides.lower->size() != 2 || sides.lower->rhs != -sides.upper->rhs)
      continue;
    if (!trail_.has_only_integers(*sides.lower)) continue;
    for (const std::int32_t column : sides.lower->columns) {
      for (const Signed variable : {plus(column), minus(column)}) round_to_lattice(sides, variable);
    }
  }
  trail_.make_global();
  for (Sides& sides : rows_) {
    std::shared_ptr<ProvedRow>& side = sides.lower ? sides.lower : sides.upper;
    if ((sides.lower && sides.upper) || !visit(side)) continue;
    side = std::make_shared<ProvedRow>(*side);  // the old row may be the reason for a bound
    tighten_coefficients(*side);
  }
}

/// Only the bounds that let coefficients shrink are sought here. The search propagates the rest.
bool ProvedModel::tighten_bounds(const std::shared_ptr<ProvedRow>& row) {
  const std::int32_t before = trail_.size();
  double deficit = row->rhs.get_d();
  std::int32_t unbounded = 0;
  for (std::int32_t k = 0; k < row->size(); ++k) {
    const double bound = trail_.claimed(row->cancelling(k), before);
    if (std::isinf(bound)) ++unbounded;
    if (!std::isinf(bound)) deficit += std::abs(row->coefficients[k].get_d()) * bound;
  }
  for (std::int32_t k = 0; k < row->size() && unbounded < 2; ++k) {
    const Signed variable = opposite(row->cancelling(k));
    const double lower = trail_.claimed(variable, before);
    const double upper = -trail_.claimed(opposite(variable), before);
    if (unbounded > 0 && upper < kInfinity) continue;
    const double implied = deficit / std::abs(row->coefficients[k].get_d()) + (unbounded > 0 ? 0 : upper);
    const double range = upper < kInfinity ? upper - lower : std::max(1.0, std::abs(lower));
    const bool is_binary = trail_.is_integer(row->columns[k]) && range <= 1;
    if (is_binary || !(std::abs(implied) < kMaxUsefulBound && implied < upper)) continue;
    if (lower > -kInfinity && !(implied - lower > kMinBoundShrink * range)) continue;
    trail_.push({variable, implied}, row);
  }
  return trail_.size() > before;
}

/// In a x + b y = c with coprime a and b, let a u = 1 modulo b. Then x - u (a x + b y) has coefficients that b divides,
/// so a bound of x can be rounded to the next value that solves the equation.
void ProvedModel::round_to_lattice(const Sides& equation, Signed variable) {
  const IntegerRow& row = *equation.lower;
  const std::size_t own = row.columns[0] == column_index(variable) ? 0 : 1;
  const Integer modulus = abs(row.coefficients[1 - own]);
  const ProvedBound* const bound = modulus > 1 ? trail_.bound(variable, trail_.size()) : nullptr;
  if (bound == nullptr) return;
  IntegerRow given{.rhs = bound->value, .ref = bound->ref};
  given.push(column_index(variable), sign_of(variable));
  Integer inverse = row.coefficients[own] * given.coefficients[0];
  mpz_invert(inverse.get_mpz_t(), inverse.get_mpz_t(), modulus.get_mpz_t());
  const Combination divisible = adder_.add({}, 0, {{&given, 1}, {equation.upper.get(), inverse}});
  IntegerRow rounded = divisible.sum;
  for (Integer& coefficient : rounded.coefficients) coefficient /= modulus;
  rounded.rhs = ceiling(rounded.rhs / modulus);
  const Rational value = rounded.rhs * modulus + row.rhs * inverse;
  if (value == bound->value || abs(value) > kMaxSummableInteger) return;
  rounded.ref = log_.derive(statement_of(rounded), divisible.citations(), Rational(one(), modulus), true);
  const std::array<Citation, 2> back{{{rounded.ref, &modulus}, {row.ref, &inverse}}};
  trail_.push({{variable, value.get_d()}, log_.derive(statement_of(variable, value), back, 1)});
}

/// If the row's least activity misses its side by d, no integer column needs a coefficient above d. The proof splits on
/// whether any of those columns leaves the bound at which its term is least.
void ProvedModel::tighten_coefficients(ProvedRow& row) {
  double estimate = row.rhs.get_d();
  for (std::int32_t k = 0; k < row.size(); ++k)
    estimate -= std::abs(row.coefficients[k].get_d()) * trail_.claimed(opposite(row.cancelling(k)), trail_.size());
  if (!(estimate > 0 && estimate < row.largest)) return;
  std::vector<const ProvedBound*> bounds;
  Rational deficit = row.rhs;
  for (std::int32_t k = 0; k < row.size(); ++k) {
    bounds.push_back(trail_.bound(opposite(row.cancelling(k)), trail_.size()));
    if (bounds.back() == nullptr) return;
    deficit -= abs(row.coefficients[k]) * bounds.back()->value;
  }
  if (deficit <= 0) return;
  const Integer limit = ceiling(deficit);
  IntegerRow tightened = row;
  IntegerRow leaves{.rhs = 1};
  Integer excess;
  for (std::int32_t k = 0; k < row.size(); ++k) {
    if (!trail_.is_integer(row.columns[k]) || abs(row.coefficients[k]) <= limit) continue;
    excess = std::max<Integer>(excess, abs(row.coefficients[k]) - limit);
    tightened.coefficients[k] = sgn(row.coefficients[k]) * limit;
    leaves.push(row.columns[k], sgn(row.coefficients[k]));
    leaves.rhs += bounds[k]->value;
  }
  if (leaves.size() == 0) return;
  const Split split(std::move(leaves), log_);
  const IntegerRow head = negated(tightened, 0);
  const Combination below = adder_.add(head, 1, {{&row, 1}, {split.below.get(), excess}});
  const Combination above = adder_.add(head, 1, {{split.above.get(), limit}});
  if (!prove_by_cases(tightened, split, below, above, trail_, log_)) return;
  static_cast<IntegerRow&>(row) = std::move(tightened);
  row.set_scale(row.scale);
}

ProblemArrays ProvedModel::rounded() const {
  ProblemArrays arrays = data_.problem.arrays();
  for (std::int32_t j = 0; j < arrays.column_count(); ++j) {
    const auto rounded_bound = [&](Signed variable) {
      const ProvedBound* const bound = trail_.bound(variable, trail_.size());
      return bound == nullptr ? -kInfinity : to_double(bound->value);
    };
    arrays.column_lower[j] = rounded_bound(plus(j));
    arrays.column_upper[j] = 0.0 - rounded_bound(minus(j));
  }
  SparseMatrix by_rows;
  for (std::int32_t i = 0; i < row_count(); ++i) {
    const auto& [lower, upper] = rows_[i];
    const ProvedRow* const side = lower ? lower.get() : upper.get();
    const Rational scale = side != nullptr && side->scale > 0 ? side->scale : 1;
    const auto unscaled = [&](const auto& number) { return to_double(number / scale); };
    arrays.row_lower[i] = lower ? unscaled(lower->rhs) : -kInfinity;
    arrays.row_upper[i] = upper ? 0.0 - unscaled(upper->rhs) : kInfinity;
    for (std::int32_t k = 0; side != nullptr && k < side->size(); ++k) {
      const double value = side->scale == 1 ? side->coefficients[k].get_d() : unscaled(side->coefficients[k]);
      if (value == 0) continue;
      by_rows.indices.push_back(side->columns[k]);
      by_rows.values.push_back(lower ? value : -value);
    }
    by_rows.starts.push_back(count_of(by_rows.indices));
  }
  arrays.matrix = transposed(by_rows, arrays.column_count());
  return arrays;
}

}  // namespace weir::exact
