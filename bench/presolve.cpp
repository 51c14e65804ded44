// bench-presolve FILE...: the size of each problem before and after presolve, its time, and the rules that applied.

#include "engine/presolve/presolve.hpp"

#include <cstdio>
#include <span>

#include <weir/error.hpp>
#include <weir/problem_files.hpp>

namespace {

void report(const char* path) {
  const weir::Problem problem = weir::read_problem(path);
  const weir::ProblemArrays& before = problem.arrays();
  const weir::Control control;
  weir::Budget budget(control);
  const weir::Presolved presolved = weir::presolve(before, {}, budget);
  const double seconds = budget.seconds();
  const weir::ProblemArrays& after = presolved.reduced;
  std::printf("%s\t%d\t%d\t%d\t%d\t%d\t%d\t%.2f\t%lld\t", path, before.row_count(), before.column_count(),
              before.matrix.entry_count(), after.row_count(), after.column_count(), after.matrix.entry_count(),
              1e3 * seconds, static_cast<long long>(budget.work()));
  for (const auto& [name, count] : presolved.statistics.entries())
    std::printf("%s=%g ", name.substr(name.find('.') + 1).c_str(), count);
  std::printf("%s\n", presolved.status == weir::PresolveStatus::kInfeasible ? "infeasible" : "");
}

}  // namespace

int main(int count, char** arguments) {
  std::printf("file\trows\tcolumns\tentries\trows after\tcolumns after\tentries after\tms\twork\treductions\n");
  try {
    for (const char* path : std::span(arguments, count).subspan(1)) report(path);
  } catch (const weir::InputError& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
