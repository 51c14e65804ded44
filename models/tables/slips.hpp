#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/text/name_table.hpp"

namespace weir::tables {

/// Whether this is what spreadsheets call a row or column that sums up the others, such as "Grand Total".
bool names_a_total(std::string_view text);

/// Notices two names that differ only in letter case, blanks or a final point.
class SimilarNames {
 public:
  /// Returns the earlier name that a new one is like.
  std::optional<std::string> add(std::string_view name);

 private:
  NameTable names_;
  NameTable spellings_;  ///< in step with the names
};

}  // namespace weir::tables
