#pragma once

#include <string>
#include <string_view>

namespace weir {

/// A user's text as one cell of a CSV file. It is quoted if need be. If a spreadsheet would run it as a formula, it
/// gets an apostrophe in front.
std::string csv_text(std::string_view text);

}  // namespace weir
