#pragma once

#include <optional>
#include <utility>

#include <weir/lp_result.hpp>
#include <weir/problem.hpp>
#include <weir/ranging.hpp>

#include "models/common/kind.hpp"

namespace weir {

/// The answer to an LP, or to a MIP, which has only values and perhaps a ray.
class LinearAnswer : public Answer {
 public:
  LinearAnswer(const Problem& problem, LpResult result) : problem_(problem), result_(std::move(result)) {}

  /// Adds the sensitivity analysis of an optimal LP, if the option `ranging` is on and the remaining time allows.
  void add_ranging(const Options& options, Control control);

  const Problem& problem() const { return problem_; }
  const LpResult& result() const { return result_; }

  const Outcome& outcome() const override { return result_; }
  void write_solution(JsonWriter& json) const override;
  std::string summary() const override;
  void write_as(std::string_view format, OutputFile& file) const override;

 private:
  /// The command that finds an IIS for this infeasible answer.
  virtual std::string_view explain_command() const { return "weir explain"; }
  void write_table(OutputFile& file) const;
  void write_objectives(JsonWriter& json) const;
  std::string objectives_summary() const;
  std::string values_summary() const;
  std::string ranging_summary() const;

  const Problem& problem_;
  LpResult result_;
  std::optional<Ranging> ranging_;
};

}  // namespace weir
