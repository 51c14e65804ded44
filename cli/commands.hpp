#pragma once

#include <array>

#include "cli/command.hpp"

namespace weir::cli {

// Defined in commands/.
Command solve_command();
Command check_command();
Command explain_command();
Command paths_command();
Command generate_command();
Command import_command();
Command convert_command();
Command sweep_command();
Command simulate_command();
Command bench_command();
Command report_command();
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
    sweep_command,     //
    simulate_command,  //
    bench_command,     //
    report_command,    //
    options_command,   //
};

}  // namespace weir::cli
