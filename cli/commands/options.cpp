#include <weir/options.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/solver_flags.hpp"
#include "core/options/expert.hpp"
#include "core/text/format.hpp"
#include "core/text/words.hpp"

namespace weir::cli {
namespace {

std::string values_of(const OptionInfo& option) {
  switch (option.type) {
    case OptionType::kSwitch: return "on|off";
    case OptionType::kInteger: return fmt::format("integer, {} to {}", option.lowest, option.highest);
    case OptionType::kReal: return fmt::format("number, {} to {}", option.lowest, option.highest);
    case OptionType::kChoice: return std::string(option.choices);
    case OptionType::kText: break;
  }
  return "text";
}

int run_options(const Arguments& arguments) {
  const std::string prefix = arguments.text("PREFIX");
  std::string text;
  const auto list = [&](std::span<const OptionInfo> table) {
    for (const OptionInfo& option : table) {
      if (!option.name.starts_with(prefix)) continue;
      text += fmt::format("{}={}  ({})\n    {}\n", option.name, option.initial, values_of(option), option.help);
    }
  };
  list(default_options().table());
  if ((prefix + '.').starts_with(kExpertPrefix)) list(expert_table());
  if (text.empty()) print_stderr(fmt::format("weir: no option begins with {}\n", in_quotes(prefix)));
  print(text);
  return kExitDone;
}

}  // namespace

Command options_command() {
  return {"options",
          "List the solver options with their defaults",
          "weir options lp.",
          {{"PREFIX", "", "List only the options whose names begin with this; 'expert' lists the expert parameters"}},
          run_options};
}

}  // namespace weir::cli
