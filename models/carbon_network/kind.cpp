#include "models/carbon_network/kind.hpp"

#include "models/frame/model_instance.hpp"

namespace weir::carbon_network {
namespace {

class MappedAnswer final : public ModelAnswer<Model> {
 public:
  using ModelAnswer::ModelAnswer;

  void write_as(std::string_view /*format*/, OutputFile& file) const override {
    JsonWriter json(file);
    write_geojson(model(), result(), json);
  }
};

class MappedInstance final : public ModelInstance<Model, MappedAnswer> {
 public:
  using ModelInstance::ModelInstance;

  std::vector<std::string_view> solution_formats() const override { return {"geojson"}; }
};

std::unique_ptr<Instance> read_instance(JsonValue root, const LogSink& /*log*/) {
  return std::make_unique<MappedInstance>(read_model(root));
}

}  // namespace

Kind kind() {
  static constexpr std::array<std::string_view, 1> kImportFormats{"simccs"};
  return {.name = kName,
          .read_json = read_instance,
          .generate = write_made_model<generate>,
          .import_formats = kImportFormats,
          .import = write_made_model<import_simccs>};
}

}  // namespace weir::carbon_network
