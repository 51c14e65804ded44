#pragma once

#include <span>
#include <string_view>

#include <weir/options.hpp>

namespace weir {

constexpr OptionInfo switch_option(std::string_view name, std::string_view initial, std::string_view help) {
  return {.name = name, .type = OptionType::kSwitch, .initial = initial, .help = help};
}
constexpr OptionInfo integer_option(std::string_view name, std::string_view initial, double lowest, double highest,
                                    std::string_view help) {
  return {name, OptionType::kInteger, initial, lowest, highest, {}, help};
}
constexpr OptionInfo real_option(std::string_view name, std::string_view initial, double lowest, double highest,
                                 std::string_view help) {
  return {name, OptionType::kReal, initial, lowest, highest, {}, help};
}
/// The first choice is the default.
constexpr OptionInfo choice_option(std::string_view name, std::string_view choices, std::string_view help) {
  return {name, OptionType::kChoice, choices.substr(0, choices.find('|')), 0, 0, choices, help};
}
constexpr OptionInfo text_option(std::string_view name, std::string_view initial, std::string_view help) {
  return {.name = name, .type = OptionType::kText, .initial = initial, .help = help};
}

// The sections of the table, one file each.
std::span<const OptionInfo> general_options();
std::span<const OptionInfo> analysis_options();
std::span<const OptionInfo> lp_options();
std::span<const OptionInfo> search_options();
std::span<const OptionInfo> column_generation_options();
std::span<const OptionInfo> dynamic_model_options();
std::span<const OptionInfo> robust_flow_options();
std::span<const OptionInfo> mip_options();
std::span<const OptionInfo> piecewise_model_options();
std::span<const OptionInfo> presolve_options();
std::span<const OptionInfo> heuristic_options();

}  // namespace weir
