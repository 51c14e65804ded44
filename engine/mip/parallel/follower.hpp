#pragma once

#include <string_view>

#include "core/parallel/channel.hpp"

namespace weir {

/// A rank other than 0, from the leader's `Invitation` to its last order.
void serve_branch_and_cut(Channel& channel, std::string_view invitation);

}  // namespace weir
