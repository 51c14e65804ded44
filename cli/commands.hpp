#pragma once

#include <array>

#include "cli/command.hpp"

namespace weir::cli {

// One file each, in commands/.
Command solve_command();
Command check_command();
Command explain_command();
Command paths_command();
Command generate_command();
Command import_command();
Command convert_command();
Command options_command();

/// In the order of the help.
inline constexpr std::array kCommands{
    solve_command,     //
    check_command,     //
    explain_command,   //
    paths_command,     //
    generate_command,  //
    import_command,    //
    convert_command,   //
    options_command,   //
};

}  // namespace weir::cli
