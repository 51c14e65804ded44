#pragma once

namespace weir {

/// From now on, GMP's want of memory ends the process with the program's message and exit code, and not with an abort.
/// GMP cannot go on after a failed allocation, nor be unwound. This is for the commands: a host's GMP is its own.
void exit_when_gmp_lacks_memory();

}  // namespace weir
