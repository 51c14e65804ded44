#include <weir/certificate.hpp>
#include <weir/error.hpp>

#include "app/catalogue/result.hpp"
#include "app/exact/certified_instance.hpp"
#include "app/exact/exact_instance.hpp"
#include "app/linear/linear_kind.hpp"
#include "app/linear/problem_facts.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "core/text/words.hpp"
#include "engine/exact/checker/checker.hpp"

namespace weir::cli {
namespace {

Verdict judge(const Arguments& arguments) {
  const TextFile model = TextFile::read(arguments.text("FILE"));
  const ReadRequest request{arguments.list("--set"), console_log()};
  const auto exact_problem = [&] {
    if (arguments.has("--relax")) throw InputError("--relax", "does not apply to a certificate");
    return read_certifiable(read_input(model, request), model, "a certificate");
  };
  const std::string path = arguments.text("RESULT");
  if (format_extension(path) == "vipr") return check_certificate(exact_problem(), path);
  const TextFile stated = TextFile::read(path);
  if (exact::is_certificate(stated.text())) return exact::check_certificate_text(exact_problem(), stated);
  const auto judge_of = [&](Input input) {
    if (arguments.has("--exact")) make_exact(input, model);
    return std::move(input.instance);
  };
  if (!trimmed(stated.text()).starts_with('{')) {
    std::unique_ptr<Instance> instance = judge_of(read_input(model, request));
    if (arguments.has("--relax") && instance->is_solved_as_mip({}))
      instance = linear_instance(relaxation_of(instance->formulate({})));
    return instance->check_solution_file(stated);
  }
  const JsonDocument result(stated);
  Claim claim = read_claim(result.root());
  if (arguments.has("--relax")) claim.options.set("relax", "on");
  const std::unique_ptr<Instance> instance = judge_of(read_input_of(result.root(), model, request));
  return arguments.has("--exact") ? instance->check(claim) : check_with_exact_fallback(*instance, claim);
}

int run_check(const Arguments& arguments) {
  const Verdict verdict = judge(arguments);
  print(verdict.passed() ? "passed: " + verdict.proved + "\n" : "fault: " + verdict.fault + "\n");
  return verdict.passed() ? kExitDone : kExitFault;
}

}  // namespace

Command check_command() {
  return {"check",
          "Verify a result and its certificate, with code that no solver shares",
          "weir check plan.mps result.json",
          {
              {.name = "FILE", .help = "The input that was solved", .required = true},
              {.name = "RESULT",
               .help = "The result as JSON, a .vipr certificate, a .sol file, or a model's plan as CSV",
               .required = true},
              {.name = "--set",
               .value = "PATH=VALUE",
               .help = "Override a field, after the result's own overrides",
               .repeats = true},
              {"--exact", "", "Verify a result of 'weir solve --exact' in rational arithmetic"},
              {"--relax", "", "Ignore integrality, even if the result was not solved with --relax"},
          },
          run_check};
}

}  // namespace weir::cli
