#pragma once

#include <memory>
#include <string>
#include <utility>

#include <weir/problem.hpp>

#include "models/catalogue/kind.hpp"

namespace weir {

// Joins a model's plain structs to the catalogue. A model is one folder, with these functions in its namespace:
//
//     void validate(const Model&);
//     Result solve(const Model&, const Options&, const Control&);
//     Verdict check(const Model&, const Result&);                       // may take the run's Options as well
//     Problem formulate(const Model&);                                  // may take Options as well
//     void write_solution(const Model&, const Result&, JsonWriter&);    // the members of "solution"
//     void read_solution(const Model&, JsonValue solution, Result&);    // status, objective and bound are set
//     std::string summarise(const Model&, const Result&);
//     void draw_pictures(const Model&, const Result&, report::Figures&);  // optional; of a result that was read
//
// Its kind.cpp gives a `Kind` whose `read_json` calls `model_instance`, and models/catalogue/kinds.cpp lists that.

/// Inside the classes below, their own members would hide the model's functions of the same names.
namespace model_calls {

template <class Model>
auto solve_model(const Model& model, const Options& options, const Control& control) {
  return solve(model, options, control);
}

template <class Model, class Result>
Verdict check_model(const Model& model, const Result& result, const Options& options) {
  if constexpr (requires { check(model, result, options); }) {
    return check(model, result, options);
  } else {
    return check(model, result);
  }
}

template <class Model>
Problem formulate_model(const Model& model, const Options& options) {
  if constexpr (requires { formulate(model, options); }) {
    return formulate(model, options);
  } else {
    return formulate(model);
  }
}

template <class Model, class Result>
void write_model_solution(const Model& model, const Result& result, JsonWriter& json) {
  write_solution(model, result, json);
}

}  // namespace model_calls

template <class Model>
using ResultOf = decltype(model_calls::solve_model(std::declval<Model>(), Options(), Control()));

template <class Model>
class ModelAnswer : public Answer {
 public:
  ModelAnswer(const Model& model, ResultOf<Model> result) : model_(model), result_(std::move(result)) {}

  const Outcome& outcome() const override { return result_; }
  void write_solution(JsonWriter& json) const override { model_calls::write_model_solution(model_, result_, json); }
  std::string summary() const override { return summarise(model_, result_); }

  const Model& model() const { return model_; }
  const ResultOf<Model>& result() const { return result_; }

 private:
  const Model& model_;
  ResultOf<Model> result_;
};

/// A model with more to offer, such as another output format, derives from this and from `ModelAnswer`.
template <class Model, class ItsAnswer = ModelAnswer<Model>>
class ModelInstance : public Instance {
 public:
  explicit ModelInstance(Model model) : model_(std::move(model)) { validate(model_); }

  std::unique_ptr<Answer> solve(const Options& options, const Control& control) const override {
    return std::make_unique<ItsAnswer>(model_, model_calls::solve_model(model_, options, control));
  }
  Verdict check(const Claim& claim) const override {
    return model_calls::check_model(model_, claimed(claim), claim.options);
  }
  void draw(const Claim& claim, report::Figures& figures) const override {
    if constexpr (requires { draw_pictures(model_, claimed(claim), figures); }) {
      draw_pictures(model_, claimed(claim), figures);
    }
  }
  Problem formulate(const Options& options) const override { return model_calls::formulate_model(model_, options); }

  const Model& model() const { return model_; }

 private:
  ResultOf<Model> claimed(const Claim& claim) const {
    ResultOf<Model> result{claim.outcome};
    read_solution(model_, claim.solution, result);
    return result;
  }

  Model model_;
};

template <class Model>
std::unique_ptr<Instance> model_instance(Model model) {
  return std::make_unique<ModelInstance<Model>>(std::move(model));
}

/// A `Kind`'s `generate` or `import`, from a function `Model make(Request&, std::string& description)` and the model's
/// `write_model(const Model&, std::string_view description, JsonWriter&)`.
template <auto kMake, class Request>
void write_made_model(Request& request, OutputFile& file) {
  std::string description;
  const auto model = kMake(request, description);
  validate(model);
  JsonWriter json(file);
  write_model(model, description, json);
}

}  // namespace weir
