#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <weir/multicommodity_flow.hpp>

#include "models/common/kind.hpp"
#include "models/common/shortfalls.hpp"

// What the catalogue needs of the model, beyond its installed header.
namespace weir::multicommodity_flow {

inline constexpr std::string_view kName = "multicommodity-flow";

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

/// The commodity's id if it has one, else its position; and its ends.
std::string commodity_text(const Model& model, Commodity commodity);

Shortfalls shortfalls_of(const Model& model, const Result& result);

/// These set `description` to a text that states their assumptions.
Model generate(GenerateRequest& request, std::string& description);
Model import_files(ImportRequest& request, std::string& description);

/// A file in the import format `mcf`, or with `has_fixed_costs` in `dow`.
Model read_benchmark(const TextFile& file, bool has_fixed_costs);

}  // namespace weir::multicommodity_flow
