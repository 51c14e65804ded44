#include "app/exact/exact_instance.hpp"

#include <typeinfo>
#include <utility>

#include <weir/error.hpp>

#include "app/exact/fallback.hpp"
#include "app/linear/check_claim.hpp"
#include "app/linear/linear_answer.hpp"
#include "app/linear/linear_kind.hpp"
#include "app/linear/nonzeros.hpp"
#include "app/linear/problem_facts.hpp"
#include "engine/exact/rational_lp.hpp"
#include "engine/formats/solution_formats.hpp"

namespace weir {
namespace {

class ExactAnswer final : public LinearAnswer {
 public:
  ExactAnswer(const Problem& problem, const LpResult& result, ExactWitness exact)
      : LinearAnswer(problem, result), exact_(std::move(exact)) {}

  void write_solution(JsonWriter& json) const override {
    LinearAnswer::write_solution(json);
    const Status status = outcome().status;
    if (status == Status::kUnknown) return;
    json.key("exact").begin_object();
    if (status == Status::kOptimal) json.member("objective", exact_.objective);
    if (status != Status::kInfeasible) write_nonzeros<Col>("columns", exact_.values, problem(), json);
    if (status == Status::kOptimal) write_nonzeros<Row>("duals", exact_.duals, problem(), json);
    if (status == Status::kInfeasible) write_nonzeros<Row>("farkas", exact_.farkas, problem(), json);
    if (status == Status::kUnbounded) write_nonzeros<Col>("ray", exact_.ray, problem(), json);
    json.end();
  }

  std::string summary() const override {
    const Status status = outcome().status;
    if (status == Status::kUnknown) return LinearAnswer::summary();
    const std::string objective = status == Status::kOptimal ? "exact objective: " + exact_.objective + "\n" : "";
    return "proof: verified in rational arithmetic\n" + objective + LinearAnswer::summary();
  }

 private:
  std::string_view explain_command() const override { return "weir explain --exact"; }

  ExactWitness exact_;
};

class ExactInstance final : public Instance {
 public:
  explicit ExactInstance(ExactProblem exact) : exact_(std::move(exact)), problem_(exact_.problem()) {}

  std::unique_ptr<Answer> solve(const Options& options, const Control& control) const override {
    ExactResult result = solve_exact_from(exact_, start_, options, control);
    ExactWitness certificate = std::move(result.exact);
    auto answer = std::make_unique<ExactAnswer>(problem_, result, std::move(certificate));
    answer->add_ranging(options, control);
    return answer;
  }

  Verdict check(const Claim& claim) const override {
    if ((problem_.has_integers() || problem_.has_disjunctions()) && !claim.options.is_on("relax")) {
      throw InputError("--exact", "needs an LP, or --relax");
    }
    ExactResult result{certificates_in(claim, problem_)};
    if (const auto exact = claim.solution.find("exact")) {
      if (const auto objective = exact->find("objective")) result.exact.objective = objective->string();
      result.exact.values = texts_in(exact->find("columns"), problem_.column_count(), column_of);
      result.exact.ray = texts_in(exact->find("ray"), problem_.column_count(), column_of);
      result.exact.duals = texts_in(exact->find("duals"), problem_.row_count(), row_of);
      result.exact.farkas = texts_in(exact->find("farkas"), problem_.row_count(), row_of);
    } else if (result.status != Status::kUnknown) {
      return {.fault = "the result has no exact certificate; 'weir solve --exact' writes one"};
    }
    return weir::check(exact_, result);
  }

  Verdict check_solution_file(const TextFile& file) const override {
    throw InputError(file.name(), "", "--exact verifies only the JSON result of 'weir solve --exact'");
  }
  std::vector<std::string_view> solution_formats() const override { return {"csv", "sol", "bas"}; }

  void load_start(const TextFile& file, const LogSink& /*log*/) override {
    start_ = is_basis_file(file) ? read_basis(problem_, file)
                                 : basis_near(problem_.arrays(), read_solution(problem_, file).values);
  }

 private:
  template <class Index>
  Array<Index, std::string> texts_in(std::optional<JsonValue> named, std::int32_t count,
                                     Index (*index_of)(JsonValue, const Problem&)) const {
    if (!named) return {};
    Array<Index, std::string> texts(count);
    for (const JsonValue member : named->members()) texts[index_of(member, problem_)] = member.string();
    return texts;
  }

  ExactProblem exact_;
  const Problem& problem_;
  Basis start_;
};

}  // namespace

void require_linear(const Input& input, std::string_view flag) {
  if (input.kind == linear_kind().name) return;
  throw InputError(input.file, std::string(flag), "needs an MPS or CPLEX LP file, which 'weir convert' can write");
}

void make_exact(Input& input, const TextFile& file) {
  require_linear(input, "--exact");
  input.instance = std::make_unique<ExactInstance>(ExactData::read(file, {}));
}

std::unique_ptr<Answer> with_exact_fallback(std::unique_ptr<Answer> answer, const Options& options,
                                            const Control& control) {
  const Answer& given = *answer;
  if (typeid(given) != typeid(LinearAnswer)) return answer;
  const auto& linear = static_cast<const LinearAnswer&>(given);
  std::optional<ExactResult> result = exact_fallback(linear.problem(), linear.result(), options, control);
  if (!result) return answer;
  if (linear.problem().has_integers() && !options.is_on("relax"))
    return std::make_unique<LinearAnswer>(linear.problem(), std::move(*result));
  ExactWitness certificate = std::move(result->exact);
  auto exact = std::make_unique<ExactAnswer>(linear.problem(), *result, std::move(certificate));
  exact->add_ranging(options, control);
  return exact;
}

Verdict check_with_exact_fallback(const Instance& instance, const Claim& claim) {
  Verdict verdict = instance.check(claim);
  if (verdict.passed() || !claim.solution.find("exact")) return verdict;
  Verdict exact = ExactInstance(ExactProblem(instance.formulate(claim.options))).check(claim);
  return exact.passed() ? exact : verdict;
}

}  // namespace weir
