#pragma once

#include <span>
#include <string>
#include <string_view>

namespace weir {

/// The known name with the least edit distance to `name`, ignoring case; empty if none is known.
std::string_view nearest_name(std::string_view name, std::span<const std::string_view> known);

/// The names with commas between them.
std::string listed(std::span<const std::string_view> names);

}  // namespace weir
