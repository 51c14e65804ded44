// Verifies a certificate in the format VIPR 1.1 (Cheung, Gleixner and Steffy, 2017). It shares only the reader of the
// model with the solver, and forgets each derivation after its last use.

#include "engine/exact/checker/verify.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <memory>
#include <optional>
#include <queue>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "engine/exact/certifiable.hpp"
#include "engine/exact/rational_lp.hpp"

namespace weir::vipr {
namespace {

constexpr std::int64_t kMaxCount = std::numeric_limits<std::int64_t>::max() / 4;

using Terms = std::vector<std::pair<std::int32_t, mpq_class>>;

/// A vector as integers over their least common denominator, by rising index and without zeros. So equal vectors have
/// equal members.
struct Vector {
  bool operator==(const Vector&) const = default;

  std::vector<std::pair<std::int32_t, mpz_class>> numerators;
  mpz_class denominator = 1;
};

struct Constraint {
  bool is_absurd() const { return lhs->numerators.empty() && rhs != 0 && sense * sgn(rhs) >= 0; }
  /// Given that the left sides are equal.
  bool has_side_within(const Constraint& other) const {
    if (other.sense == 0) return sense == 0 && rhs == other.rhs;
    return sense != -other.sense && other.sense * sgn(rhs - other.rhs) >= 0;
  }
  bool dominates(const Constraint& other) const {
    return is_absurd() || ((lhs == other.lhs || *lhs == *other.lhs) && has_side_within(other));
  }

  int sense = 0;  ///< 1 for G, 0 for E, -1 for L
  mpq_class rhs;
  std::shared_ptr<const Vector> lhs;
  std::vector<std::int64_t> assumptions;  ///< rising
  std::int64_t last_citer = -1;
};

/// Something in a well-formed certificate is false.
struct Fault {
  std::string cause;
};

void require(bool holds, const char* otherwise) {
  if (!holds) throw Fault{otherwise};
}

/// The indices must rise.
std::shared_ptr<const Vector> vector_of(const Terms& terms) {
  Vector vector;
  for (const auto& [index, value] : terms) {
    if (value.get_den() != 1) vector.denominator = lcm(vector.denominator, value.get_den());
  }
  for (const auto& [index, value] : terms) {
    if (value == 0) continue;
    mpz_class& numerator = vector.numerators.emplace_back(index, value.get_num()).second;
    if (value.get_den() != vector.denominator) numerator *= vector.denominator / value.get_den();
  }
  return std::make_shared<const Vector>(std::move(vector));
}

class Checker {
 public:
  Checker(const ExactData& model, Words& words)
      : model_(model), words_(words), columns_(model.lp.column_count()), sums_(columns_), is_summed_(columns_) {}

  Verdict run() try {
    words_.expect("VER");
    if (const std::string_view version = words_.next(); version != "1.0" && version != "1.1")
      words_.fail("the version is " + in_quotes(version) + ", not 1.0 or 1.1");
    check_variables();
    check_objective();
    check_constraints();
    read_relation();
    check_solutions();
    check_derivations();
    if (!words_.at_end()) words_.fail("text follows the last derivation");
    return {.proved = summary()};
  } catch (const Fault& fault) {
    return {.fault = fmt::format("line {}, {}: {}", words_.line(), place_, fault.cause)};
  }

 private:
  bool is_integer(std::int32_t column) const { return model_.problem.arrays().is_integer(column); }
  /// Whether it is an integer at every solution.
  bool is_integral(const Vector& vector) const {
    return vector.denominator == 1 &&
           std::ranges::all_of(vector.numerators, [this](const auto& term) { return is_integer(term.first); });
  }

  std::int64_t read_section(const char* keyword) {
    words_.expect(keyword);
    place_ = keyword;
    return words_.next_integer(0, kMaxCount);
  }

  std::shared_ptr<const Vector> read_vector(bool may_be_objective) {
    const std::string_view first = words_.next();
    if (may_be_objective && first == "OBJ") return objective_;
    Terms terms(words_.integer_in(first, 0, columns_));
    for (auto& [index, value] : terms) {
      index = static_cast<std::int32_t>(words_.next_integer(0, columns_ - 1));
      words_.value_in(words_.next(), value);
    }
    std::ranges::sort(terms, {}, &Terms::value_type::first);
    if (std::ranges::adjacent_find(terms, {}, &Terms::value_type::first) != terms.end())
      words_.fail("a variable occurs twice");
    return vector_of(terms);
  }

  Constraint read_constraint(const char* kind) {
    place_.assign(kind).append(in_quotes(words_.next()));
    const std::string_view sense = words_.next();
    if (sense != "G" && sense != "E" && sense != "L") words_.fail("expected G, E or L, but found " + in_quotes(sense));
    Constraint constraint{.sense = sense == "G" ? 1 : sense == "E" ? 0 : -1};
    words_.value_in(words_.next(), constraint.rhs);
    constraint.lhs = read_vector(true);
    return constraint;
  }

  // The head of the file must state the model.

  void check_variables() {
    require(read_section("VAR") == columns_, "the model has another number of columns");
    for (std::int32_t j = 0; j < columns_; ++j) words_.next();
    std::vector<bool> is_listed(columns_);
    for (std::int64_t left = read_section("INT"); left > 0; --left)
      is_listed[words_.next_integer(0, columns_ - 1)] = true;
    for (std::int32_t j = 0; j < columns_; ++j)
      require(is_listed[j] == is_integer(j), "the model has other integer columns");
  }

  /// To maximise an objective is to minimise its negative, and the file may state either.
  void check_objective() {
    words_.expect("OBJ");
    place_ = "OBJ";
    const std::string_view sense = words_.next();
    if (sense != "min" && sense != "max") words_.fail("expected min or max, but found " + in_quotes(sense));
    direction_ = sense == "min" ? 1 : -1;
    Terms costs;
    for (std::int32_t j = 0; j < columns_; ++j) costs.emplace_back(j, direction_ * model_.lp.variables[j].cost);
    objective_ = vector_of(costs);
    require(*read_vector(false) == *objective_, "the model has another objective or sense");
  }

  /// Each column's finite bounds, and then each row as an equation or as its finite sides, the lower first.
  void check_constraints() {
    std::vector<Terms> rows(model_.lp.row_count);
    std::vector<std::int32_t> origins;
    const auto add = [&](std::int32_t origin, const Terms& terms) {
      const exact::LpVariable& limits = model_.lp.variables[origin];
      const bool is_equation = origin >= columns_ && limits.lower && limits.lower == limits.upper;
      const std::shared_ptr<const Vector> lhs = vector_of(terms);
      if (limits.lower) given_.push_back({is_equation ? 0 : 1, *limits.lower, lhs});
      if (limits.upper && !is_equation) given_.push_back({-1, *limits.upper, lhs});
      origins.resize(given_.size(), origin);
    };
    for (std::int32_t j = 0; j < columns_; ++j) {
      add(j, {{j, 1}});
      for (const auto& [row, value] : model_.lp.variables[j].entries) rows[row].emplace_back(j, value);
    }
    const std::int64_t bound_count = std::ssize(given_);
    for (std::int32_t i = 0; i < count_of(rows); ++i) add(columns_ + i, std::exchange(rows[i], {}));

    require(read_section("CON") == std::ssize(given_), "the model has another number of constraints");
    require(words_.next_integer(0, kMaxCount) == bound_count, "the model has another number of bounds");
    for (std::size_t k = 0; k < given_.size(); ++k) {
      const Constraint stated = read_constraint("constraint ");
      if (stated.sense == given_[k].sense && stated.rhs == given_[k].rhs && *stated.lhs == *given_[k].lhs) continue;
      throw Fault{origins[k] < columns_
                      ? "it is not the model's bound of " + in_quotes(model_.problem.name(Col{origins[k]}))
                      : "it is not the model's row " + in_quotes(model_.problem.name(Row{origins[k] - columns_}))};
    }
  }

  void read_relation() {
    words_.expect("RTP");
    const std::string_view kind = words_.next();
    if (kind != "infeas" && kind != "range") words_.fail("expected infeas or range, but found " + in_quotes(kind));
    claims_infeasible_ = kind == "infeas";
    if (claims_infeasible_) return;
    for (const bool is_lower : {true, false}) {
      const std::string_view word = words_.next();
      std::optional<mpq_class>& end = is_lower == (direction_ > 0) ? dual_bound_ : primal_bound_;
      if (word != (is_lower ? "-inf" : "inf")) words_.value_in(word, end.emplace());
    }
  }

  void check_solutions() {
    for (std::int64_t left = read_section("SOL"); left > 0; --left) {
      place_ = "solution " + in_quotes(words_.next());
      const std::shared_ptr<const Vector> point = read_vector(false);
      std::vector<mpz_class> values(columns_);
      for (const auto& [column, numerator] : point->numerators) {
        require(!is_integer(column) || numerator % point->denominator == 0, "an integer column is fractional");
        values[column] = numerator;
      }
      const auto activity = [&](const Vector& row) -> mpq_class {
        mpz_class sum;
        for (const auto& [column, numerator] : row.numerators) sum += numerator * values[column];
        return mpq_class(sum) / (row.denominator * point->denominator);
      };
      for (std::size_t k = 0; k < given_.size(); ++k) {
        if (!Constraint{0, activity(*given_[k].lhs)}.has_side_within(given_[k]))
          throw Fault{fmt::format("it violates the constraint with index {}", k)};
      }
      const mpq_class value = activity(*objective_);
      if (!best_ || is_better(value, *best_)) best_ = value;
    }
    // With these, a step may assume that only better solutions are wanted.
    require(!best_ || !claims_infeasible_, "there is a solution, but the claim is that there is none");
    require(!best_ || !dual_bound_ || !is_better(*best_, *dual_bound_), "a solution is better than the claimed bound");
    require(!primal_bound_ || (best_ && !is_better(*primal_bound_, *best_)), "no solution has the claimed objective");
  }

  bool is_better(const mpq_class& value, const mpq_class& other) const { return direction_ * sgn(value - other) < 0; }

  // The derivations.

  void check_derivations() {
    const std::int64_t end = std::ssize(given_) + read_section("DER");
    using Expiry = std::pair<std::int64_t, std::int64_t>;
    std::priority_queue<Expiry, std::vector<Expiry>, std::greater<>> expiries;
    const Constraint* last = nullptr;
    for (index_ = std::ssize(given_); index_ < end; ++index_) {
      for (; !expiries.empty() && expiries.top().first < index_; expiries.pop()) derived_.erase(expiries.top().second);
      Constraint claim = read_constraint("step ");
      check_reason(claim);
      if (const std::int64_t last_use = words_.next_integer(-1, kMaxCount); last_use >= 0)
        expiries.emplace(last_use, index_);
      last = &(derived_[index_] = std::move(claim));
    }
    if (!claims_infeasible_ && !dual_bound_) return;
    require(last != nullptr, "there is no step");
    require(last->assumptions.empty(), "the last step rests on an assumption");
    require(claims_infeasible_ ? last->is_absurd() : last->dominates({direction_, *dual_bound_, objective_}),
            "the last step does not give what is to be proved");
  }

  void check_reason(Constraint& claim) {
    words_.expect("{");
    const std::string_view rule = words_.next();
    if (rule == "asm") {
      claim.assumptions = {index_};
    } else if (rule == "lin" || rule == "rnd") {
      check_combination(claim, rule == "rnd");
    } else if (rule == "uns") {
      check_unsplit(claim);
    } else if (rule == "sol") {
      require(best_.has_value(), "there is no solution");
      const Constraint cutoff{-direction_, *best_ - (is_integral(*objective_) ? direction_ : 0), objective_};
      require(cutoff.dominates(claim), "it does not follow from the best solution");
    } else {
      words_.fail("expected asm, lin, rnd, uns or sol, but found " + in_quotes(rule));
    }
    words_.expect("}");
  }

  Constraint& earlier(std::int64_t index) {
    if (index < std::ssize(given_)) return given_[index];
    const auto found = derived_.find(index);
    if (found == derived_.end()) throw Fault{fmt::format("it cites {} after the last use stated for that", index)};
    return found->second;
  }

  /// Reads the multipliers, and returns the sum's sense, right side and assumptions. Its left side is then `sums_` over
  /// `denominator_`.
  Constraint read_sum() {
    const std::string_view count = words_.next();
    if (count == "weak" || count == "incomplete") words_.fail("the step is a draft, which must be completed first");
    Constraint sum;
    mpz_class whole_rhs;
    denominator_ = 1;
    for (std::int64_t left = words_.integer_in(count, 0, index_); left > 0; --left) {
      Constraint& term = earlier(words_.next_integer(0, index_ - 1));
      require(std::exchange(term.last_citer, index_) != index_, "it cites a constraint twice");
      words_.value_in(words_.next(), multiplier_);
      const int sense = term.sense * sgn(multiplier_);
      require(sense * sum.sense >= 0, "its multipliers mix the senses");
      if (sense != 0) sum.sense = sense;
      if (term.rhs.get_den() == 1 && multiplier_.get_den() == 1) {
        mpz_addmul(whole_rhs.get_mpz_t(), term.rhs.get_num_mpz_t(), multiplier_.get_num_mpz_t());
      } else if (term.rhs != 0) {
        sum.rhs += term.rhs * multiplier_;
      }
      add_to_sums(*term.lhs);
      if (std::ranges::includes(sum.assumptions, term.assumptions)) continue;
      std::ranges::set_union(std::exchange(sum.assumptions, {}), term.assumptions, std::back_inserter(sum.assumptions));
    }
    sum.rhs += whole_rhs;
    return sum;
  }

  /// Adds `multiplier_` times a vector.
  void add_to_sums(const Vector& vector) {
    mpz_class& factor = multiplier_.get_num();
    mpz_class& divisor = multiplier_.get_den();
    if (vector.denominator != 1) divisor *= vector.denominator;
    if (divisor != denominator_) {
      if (mpz_divisible_p(denominator_.get_mpz_t(), divisor.get_mpz_t()) == 0) {
        const mpz_class growth = divisor / gcd(divisor, denominator_);
        for (const std::int32_t column : support_) sums_[column] *= growth;
        denominator_ *= growth;
      }
      mpz_divexact(divisor.get_mpz_t(), denominator_.get_mpz_t(), divisor.get_mpz_t());
      factor *= divisor;
    }
    for (const auto& [column, numerator] : vector.numerators) {
      if (std::exchange(is_summed_[column], 1) == 0) support_.push_back(column);
      mpz_addmul(sums_[column].get_mpz_t(), numerator.get_mpz_t(), factor.get_mpz_t());
    }
  }

  void check_combination(Constraint& claim, bool rounds) {
    Constraint sum = read_sum();
    const auto nonzeros = std::ranges::count_if(support_, [this](std::int32_t column) { return sums_[column] != 0; });
    // The sum is either empty, or must have the claim's left side.
    sum.lhs = nonzeros == 0 ? empty_ : claim.lhs;
    require(nonzeros == std::ssize(sum.lhs->numerators), "the sum has other coefficients");
    for (const auto& [column, numerator] : sum.lhs->numerators) {
      mpz_class& difference = sums_[column];
      difference *= sum.lhs->denominator;
      mpz_submul(difference.get_mpz_t(), numerator.get_mpz_t(), denominator_.get_mpz_t());
      require(difference == 0, "the sum has other coefficients");
    }
    for (const std::int32_t column : support_) is_summed_[column] = 0;
    support_.clear();
    if (rounds) {
      require(sum.sense != 0 && is_integral(*sum.lhs), "only an inequality of integers can be rounded");
      (sum.sense > 0 ? mpz_cdiv_q : mpz_fdiv_q)(sum.rhs.get_num_mpz_t(), sum.rhs.get_num_mpz_t(),
                                                sum.rhs.get_den_mpz_t());
      sum.rhs.get_den() = 1;
    }
    require(sum.dominates(claim), "the sum does not imply it");
    claim.assumptions = std::move(sum.assumptions);
  }

  void check_unsplit(Constraint& claim) {
    std::array<const Constraint*, 2> sides{};
    for (const Constraint*& side : sides) {
      const Constraint& result = earlier(words_.next_integer(0, index_ - 1));
      const std::int64_t assumption = words_.next_integer(0, index_ - 1);
      side = &earlier(assumption);
      require(result.dominates(claim), "one of its cases does not imply it");
      std::vector<std::int64_t> rest = result.assumptions;
      std::erase(rest, assumption);
      std::ranges::set_union(std::exchange(claim.assumptions, {}), rest, std::back_inserter(claim.assumptions));
    }
    const auto [below, above] = sides[0]->sense < 0 ? std::pair(sides[0], sides[1]) : std::pair(sides[1], sides[0]);
    require(below->sense < 0 && above->sense > 0 && *below->lhs == *above->lhs && is_integral(*below->lhs) &&
                below->rhs.get_den() == 1 && above->rhs == below->rhs + 1,
            "its two assumptions do not cover all integer points");
  }

  std::string summary() const {
    if (claims_infeasible_) return "the problem is infeasible, as proved in rational arithmetic";
    const auto text = [this](const mpq_class& value) {
      constexpr std::size_t kLongestShown = 60;
      const mpq_class total = direction_ * model_.sense() * value + model_.offset;
      std::string exact = total.get_str();
      if (total.get_den() == 1 && exact.size() <= kLongestShown) return exact;
      const std::string rounded = fmt::format("about {:.15g}", total.get_d());
      return exact.size() <= kLongestShown ? fmt::format("{} ({})", exact, rounded) : rounded;
    };
    if (best_ && best_ == dual_bound_) return "the optimum is " + text(*best_) + ", as proved in rational arithmetic";
    return fmt::format("{}, and {}", best_ ? "a solution has the objective " + text(*best_) : "no solution is given",
                       dual_bound_ ? "none is better than " + text(*dual_bound_) : "no bound is proved");
  }

  const ExactData& model_;
  Words& words_;
  std::int32_t columns_;
  int direction_ = 1;  ///< 1 if the file minimises, -1 if it maximises
  std::string place_;  ///< what is being checked
  std::shared_ptr<const Vector> objective_;
  std::shared_ptr<const Vector> empty_ = vector_of({});
  bool claims_infeasible_ = false;
  std::optional<mpq_class> primal_bound_;
  std::optional<mpq_class> dual_bound_;
  std::optional<mpq_class> best_;  ///< among the solutions
  std::vector<Constraint> given_;
  std::unordered_map<std::int64_t, Constraint> derived_;
  std::int64_t index_ = 0;  ///< of the step being checked

  mpq_class multiplier_;
  std::vector<mpz_class> sums_;  ///< all 0 between steps
  mpz_class denominator_;
  std::vector<std::uint8_t> is_summed_;
  std::vector<std::int32_t> support_;
};

}  // namespace

Verdict verify(const ExactProblem& problem, const std::string& name, Words::Source source) {
  exact::require_certifiable(problem.problem());
  Words words(name, std::move(source));
  return Checker(ExactData::of(problem), words).run();
}

}  // namespace weir::vipr
