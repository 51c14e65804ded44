#include "app/exact/certified_instance.hpp"

#include <utility>

#include <weir/certificate.hpp>
#include <weir/error.hpp>

#include "app/exact/exact_instance.hpp"
#include "app/linear/check_claim.hpp"
#include "app/linear/linear_answer.hpp"
#include "app/linear/nonzeros.hpp"
#include "core/text/format.hpp"
#include "engine/exact/certifiable.hpp"
#include "engine/exact/rational_lp.hpp"
#include "engine/formats/solution_formats.hpp"
#include "engine/problem/results.hpp"

namespace weir {
namespace {

class CertifiedAnswer final : public LinearAnswer {
 public:
  CertifiedAnswer(const Problem& problem, CertifiedResult result, std::string path)
      : LinearAnswer(problem, as_lp_result(result)), proved_(std::move(result)), path_(std::move(path)) {}

  void write_solution(JsonWriter& json) const override {
    LinearAnswer::write_solution(json);
    json.key("certificate").begin_object();
    json.member("file", path_);
    if (proved_.objective) json.member("objective", proved_.exact_objective);
    if (proved_.bound) json.member("bound", proved_.exact_bound);
    write_nonzeros<Col>("columns", proved_.exact_values, problem(), json);
    json.end();
  }

  std::string summary() const override {
    std::string text = fmt::format("certificate: {}, {:.0f} steps\n", path_, proved_.statistics["certificate.steps"]);
    if (proved_.status == Status::kUnbounded) text += "It proves only that there is a solution.\n";
    if (proved_.objective) text += "exact objective: " + proved_.exact_objective + "\n";
    return text + LinearAnswer::summary();
  }

 private:
  CertifiedResult proved_;
  std::string path_;
};

class CertifiedInstance final : public Instance {
 public:
  CertifiedInstance(ExactProblem problem, std::string path) : problem_(std::move(problem)), path_(std::move(path)) {}

  std::unique_ptr<Answer> solve(const Options& options, const Control& control) const override {
    if (const std::string_view method = options.text("method"); method != "auto" && method != "branch-and-cut")
      throw InputError("--certificate", fmt::format("needs the method auto or branch-and-cut, not '{}'", method));
    return std::make_unique<CertifiedAnswer>(problem_.problem(),
                                             solve_certified_from(problem_, start_, path_, options, control), path_);
  }
  Verdict check(const Claim& claim) const override { return check_claim(problem_.problem(), claim); }
  std::vector<std::string_view> solution_formats() const override { return {"csv", "sol"}; }
  void load_start(const TextFile& file, const LogSink& /*log*/) override {
    if (is_basis_file(file)) throw InputError("--start", "a MIP start is a solution, not a basis");
    start_ = read_solution(problem_.problem(), file).values.vector();
  }

 private:
  ExactProblem problem_;
  std::string path_;
  std::vector<double> start_;
};

}  // namespace

ExactProblem read_certifiable(const Input& input, const TextFile& file, std::string_view flag) {
  require_linear(input, flag);
  ExactProblem problem = ExactData::read(file, {});
  try {
    exact::require_certifiable(problem.problem());
  } catch (const InputError& error) {
    throw InputError(input.file, std::string(flag), error.cause());
  }
  return problem;
}

void make_certified(Input& input, const TextFile& file, const std::string& path) {
  input.instance = std::make_unique<CertifiedInstance>(read_certifiable(input, file, "--certificate"), path);
}

}  // namespace weir
