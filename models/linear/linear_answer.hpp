#pragma once

#include <utility>

#include <weir/lp_result.hpp>
#include <weir/problem.hpp>

#include "models/catalogue/kind.hpp"

namespace weir {

/// The answer to an LP, or to a MIP, which has only values and perhaps a ray.
class LinearAnswer : public Answer {
 public:
  LinearAnswer(const Problem& problem, LpResult result) : problem_(problem), result_(std::move(result)) {}

  const Outcome& outcome() const override { return result_; }
  void write_solution(JsonWriter& json) const override;
  std::string summary() const override;
  void write_as(std::string_view format, OutputFile& file) const override;

 private:
  void write_table(OutputFile& file) const;

  const Problem& problem_;
  LpResult result_;
};

/// Verifies what a `LinearAnswer` wrote.
Verdict check_claim(const Problem& problem, const Claim& claim);

}  // namespace weir
