#pragma once

#include <span>
#include <string_view>

#include <weir/options.hpp>

namespace weir {

constexpr OptionInfo switch_option(std::string_view name, std::string_view initial, std::string_view help) {
  return {.name = name, .type = OptionType::kSwitch, .initial = initial, .help = help};
}

/// The row of that name, in which '-' and '_' count as the same; null if there is none.
const OptionInfo* find_option(std::string_view name, std::span<const OptionInfo> table);

}  // namespace weir
