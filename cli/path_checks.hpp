#pragma once

#include "cli/command.hpp"

// What every command requires of its paths, before it reads or writes any. These throw `InputError`.
namespace weir::cli {

void refuse_folders(const Arguments& arguments);

/// No output may replace an input or another kind of output. But a result may replace its --start, a checkpoint the one
/// that it resumes, and `weir convert` the file that it converts.
void require_outputs_apart(const Arguments& arguments);

}  // namespace weir::cli
