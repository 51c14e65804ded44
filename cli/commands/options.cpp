#include <weir/options.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/solver_flags.hpp"
#include "core/text/format.hpp"

namespace weir::cli {
namespace {

std::string values_of(const OptionInfo& option) {
  switch (option.type) {
    case OptionType::kSwitch: return "on|off";
    case OptionType::kInteger: return fmt::format("whole number, {} to {}", option.lowest, option.highest);
    case OptionType::kReal: return fmt::format("number, {} to {}", option.lowest, option.highest);
    case OptionType::kChoice: return std::string(option.choices);
    case OptionType::kText: break;
  }
  return "text";
}

int run(const Arguments& arguments) {
  const std::string prefix = arguments.text("PREFIX");
  std::string text;
  for (const OptionInfo& option : default_options().table()) {
    if (!option.name.starts_with(prefix)) continue;
    text += fmt::format("{}={}  ({})\n    {}\n", option.name, option.initial, values_of(option), option.help);
  }
  print(text);
  return kExitDone;
}

}  // namespace

Command options_command() {
  return {"options",
          "List the solver options with their defaults",
          "weir options lp.",
          {{"PREFIX", "", "List only the options whose names begin so"}},
          run};
}

}  // namespace weir::cli
