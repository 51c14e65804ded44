#include "core/text/csv_text.hpp"

#include "core/text/words.hpp"

namespace weir {

bool looks_like_formula(std::string_view text) {
  while (!text.empty() && (is_blank(text.front()) || text.front() == '\'')) text.remove_prefix(1);
  return text.substr(0, 1).find_first_of("=+-@") == 0;
}

std::string csv_text(std::string_view text) {
  const bool needs_quotes =
      text.find_first_of(",;\t\"\r\n") != std::string_view::npos || trimmed(text) != text || text.starts_with("# ");
  std::string cell = looks_like_formula(text) ? "'" : "";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return needs_quotes ? '"' + cell + '"' : cell;
}

}  // namespace weir
