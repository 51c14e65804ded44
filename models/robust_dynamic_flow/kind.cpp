#include "models/robust_dynamic_flow/kind.hpp"

#include <array>

#include "models/frame/model_instance.hpp"

namespace weir::robust_dynamic_flow {

Kind kind() {
  static constexpr std::array<std::string_view, 1> kImportFormats{"tntp"};
  return {.name = kName,
          .read_json = [](JsonValue root, const LogSink&) { return model_instance(read_model(root)); },
          .generate = write_made_model<generate>,
          .import_formats = kImportFormats,
          .import = write_made_model<import_tntp>};
}

}  // namespace weir::robust_dynamic_flow
