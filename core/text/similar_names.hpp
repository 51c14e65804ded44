#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/text/name_table.hpp"

namespace weir {

/// Notices two names that differ, but have the same loose spelling.
class SimilarNames {
 public:
  /// Returns the earlier name that a new one is like.
  std::optional<std::string> add(std::string_view name, std::string (*spelling_of)(std::string_view)) {
    if (!names_.add(name)) return std::nullopt;
    const std::string spelling = spelling_of(name);
    if (spellings_.add(spelling)) return std::nullopt;
    spellings_.add({});
    return std::string(names_[spellings_.find(spelling)]);
  }

 private:
  NameTable names_;
  NameTable spellings_;  ///< in step with the names
};

}  // namespace weir
