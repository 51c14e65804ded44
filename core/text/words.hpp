#pragma once

#include <string>
#include <string_view>

namespace weir {

// Letters and blanks are those of ASCII, whatever the host's locale.

/// A space, or a control character such as a tab or a line end.
constexpr bool is_blank(char letter) { return static_cast<unsigned char>(letter) <= ' '; }
constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr char lower_case(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

std::string lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view left, std::string_view right);
std::string_view trimmed(std::string_view text);

/// A piece of input for a message: in single quotes, cut if it is long, and with '?' for each control character.
std::string in_quotes(std::string_view text);

}  // namespace weir
