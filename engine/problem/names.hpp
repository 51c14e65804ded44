#pragma once

#include <cstdint>
#include <string_view>

#include "core/text/name_table.hpp"

namespace weir {

/// Names the newest row or column, which has this number. Throws `InputError` if the name is taken.
void give_name(NameTable& names, std::int32_t number, std::string_view name);

}  // namespace weir
