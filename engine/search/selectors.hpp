#pragma once

#include <memory>
#include <string_view>

#include <weir/extend/node_selector.hpp>

namespace weir {

/// The built-in selector for a value of the option `search.order`.
std::shared_ptr<NodeSelector> builtin_selector(std::string_view order);

}  // namespace weir
