#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "core/text/text_file.hpp"
#include "models/common/files/model_files.hpp"
#include "models/common/verdict.hpp"

namespace weir::testing {

/// What `weir generate` makes, given the model's function `generate`.
template <class Model>
Model generated_by(Model (*generate)(GenerateRequest&, std::string&), std::string family, std::uint64_t seed,
                   const std::vector<std::string>& parameters) {
  GenerateRequest request{std::move(family), seed, Parameters(parameters)};
  std::string description;
  return generate(request, description);
}

/// Solves the model, and expects the result to pass its check.
template <class Model>
auto checked(const Model& model, const Options& options = {}, const Control& control = {}) {
  auto result = solve(model, options, control);
  EXPECT_EQ(check(model, result, options).fault, "") << result.method;
  return result;
}

/// What `weir check MODEL plan.csv` says of this table, be it passed or not.
template <class Model>
std::string score_of(const Model& model, const std::string& table) {
  const TextFile file("plan.csv", table);
  const Verdict verdict =
      Violations::score([&](Violations& found) { return assess(model, read_plan(model, file), found); });
  return verdict.proved + verdict.fault;
}

template <class Model>
std::string json_of(const fields::FormatOf<Model>& format, const Model& model) {
  JsonWriter json;
  fields::Writer::write_model(format, with_keys(format, model), "", json);
  return json.text();
}

}  // namespace weir::testing
