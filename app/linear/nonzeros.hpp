#pragma once

#include <cstdint>
#include <string_view>
#include <type_traits>

#include "core/json/json_writer.hpp"

namespace weir {

/// Writes the member `key`: an object with the values that are not 0, or not empty, by the names of their rows or
/// columns. `names.name(Index)` gives those.
template <class Index, class Values, class Names>
void write_nonzeros(std::string_view key, const Values& values, const Names& names, JsonWriter& json) {
  json.key(key).begin_object();
  std::int32_t position = 0;
  for (const auto& value : values) {
    if (value != std::decay_t<decltype(value)>()) json.member(names.name(Index{position}), value);
    ++position;
  }
  json.end();
}

}  // namespace weir
