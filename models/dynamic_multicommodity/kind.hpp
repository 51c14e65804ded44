#pragma once

#include <string>
#include <string_view>

#include <weir/dynamic_multicommodity.hpp>

#include "core/random.hpp"
#include "models/common/kind.hpp"
#include "models/common/shortfalls.hpp"

// What the catalogue needs of the model, beyond its installed header.
namespace weir::dynamic_multicommodity {

inline constexpr std::string_view kName = "dynamic-multicommodity";

/// The description of its JSON fields.
extern const fields::FormatOf<Model> kFormat;

Kind kind();

void read_solution(const Model& model, JsonValue solution, Result& result);
void write_solution(const Model& model, const Result& result, JsonWriter& json);
std::vector<std::string> warnings_of(const Model& model);
Result read_plan(const Model& model, const TextFile& file);
std::string assess(const Model& model, const Result& plan, Violations& violations);
std::string summarise(const Model& model, const Result& result);
void draw_pictures(const Model& model, const Result& result, report::Figures& figures);
ExposedPlan expose_plan(JsonValue model, const Claim& plan);

Shortfalls shortfalls_of(const Model& model, const Result& result);

/// These set `description` to a text that states their assumptions.
Model generate(GenerateRequest& request, std::string& description);
Model generate_road(Parameters& parameters, Random& random, std::string& description);
Model import_tntp(ImportRequest& request, std::string& description);

}  // namespace weir::dynamic_multicommodity
