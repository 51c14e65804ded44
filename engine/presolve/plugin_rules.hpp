#pragma once

#include "engine/presolve/model.hpp"

namespace weir::reduction {

/// Lets a rule from outside work on the model. Its changes add to the counter "presolve.NAME".
void apply_plugin(Model& model, PluginSlot<PresolveRule>& rule);

}  // namespace weir::reduction
