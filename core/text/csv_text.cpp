#include "core/text/csv_text.hpp"

#include "core/text/words.hpp"

namespace weir {

std::string csv_text(std::string_view text) {
  const bool is_formula = trimmed(text).find_first_of("=+-@") == 0;
  const bool needs_quotes = text.find_first_of(",;\t\"\r\n") != std::string_view::npos || trimmed(text) != text;
  std::string cell = is_formula ? "'" : "";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return needs_quotes ? '"' + cell + '"' : cell;
}

}  // namespace weir
