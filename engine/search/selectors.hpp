#pragma once

#include <memory>

#include <weir/extend/node_selector.hpp>
#include <weir/options.hpp>

namespace weir {

/// The selector, built in or plugged in, that the option `search.order` names.
std::shared_ptr<NodeSelector> selector_for(const Options& options);

}  // namespace weir
