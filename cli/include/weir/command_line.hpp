#pragma once

#include <weir/plugins.hpp>

namespace weir {

/// The whole `weir` program with these plug-ins, for a `main` to return. Link `weir::cli`.
///
/// Unlike the rest of the library it acts as the owner of the process: it prints, handles signals and tunes the
/// allocator. One thread at a time may call it.
int run_command_line(int argc, char** argv, const Plugins& plugins = {});

}  // namespace weir
