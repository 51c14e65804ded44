#include "app/stochastic/kind.hpp"

#include <algorithm>

#include <weir/error.hpp>

#include "app/linear/check_claim.hpp"
#include "app/linear/linear_kind.hpp"
#include "app/stochastic/answer.hpp"

namespace weir::stochastic {
namespace {

class StochasticInstance final : public Instance {
 public:
  explicit StochasticInstance(smps::Model model) : model_(std::move(model)) {}

  std::unique_ptr<Answer> solve(const Options& options, const Control& control) const override {
    require_method_for(model_.core, options);
    return std::make_unique<StochasticAnswer>(model_, options, control, channel_);
  }

  /// On the extensive form of the sample that the result's options give.
  Verdict check(const Claim& claim) const override {
    const Problem whole = formulate(claim.options);
    Verdict verdict = check_claim(whole, claim);
    if (!verdict.passed() || !claim.outcome.has_solution()) return verdict;
    const Array<Col, double> values = certificates_in(claim, whole).values;
    if (std::ranges::equal(first_stage_in(claim), std::span(values).first(model_.first_stage_columns))) return verdict;
    return {.fault = "first_stage differs from the same columns among all"};
  }

  std::string summary(const Claim& claim) const override {
    return claim.outcome.has_solution() ? first_stage_summary(model_.core, first_stage_in(claim)) : "";
  }
  std::uint64_t hash() const override { return model_.hash(); }
  std::vector<std::string_view> solution_formats() const override { return {"csv"}; }
  void set_up_search(const SearchSetup& setup) override { channel_ = setup.channel; }

  Problem formulate(const Options& options) const override {
    const Control unlimited;
    Budget budget(unlimited);
    return smps::scenarios_of(model_, options, budget).extensive_form();
  }

 private:
  std::vector<double> first_stage_in(const Claim& claim) const {
    std::vector<double> values(model_.first_stage_columns);
    for (const JsonValue member : claim.solution.at("first_stage").members()) {
      const std::int32_t column = to_int(column_of(member, model_.core));
      if (column >= model_.first_stage_columns) member.fail("is not a column of the first stage");
      values[column] = member.number();
    }
    return values;
  }

  smps::Model model_;
  Channel* channel_ = nullptr;
};

}  // namespace

Kind kind() {
  return {.name = "stochastic",
          .detect = smps::is_part_of_model,
          .read = [](const TextFile& file, const LogSink& log) -> std::unique_ptr<Instance> {
            return std::make_unique<StochasticInstance>(smps::read(file, log));
          }};
}

}  // namespace weir::stochastic
