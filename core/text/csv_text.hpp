#pragma once

#include <string>
#include <string_view>

namespace weir {

/// Whether the text begins as a spreadsheet's formula does, after any blanks and apostrophes.
bool looks_like_formula(std::string_view text);

/// A user's text as one cell of a CSV file. It is quoted if need be. If it looks like a formula, it gets an apostrophe
/// in front.
std::string csv_text(std::string_view text);

}  // namespace weir
