#pragma once

#include <string_view>

namespace weir {

/// Almost any letter may stand in a name of the LP format, so "2(x + y)" has the variables "(x" and "y)". Says why a
/// name is likely to be such a slip; empty if it is not.
std::string_view doubt_about_lp_name(std::string_view name);

}  // namespace weir
