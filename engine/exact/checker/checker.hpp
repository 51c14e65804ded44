#pragma once

#include <string_view>

#include <weir/exact.hpp>

#include "core/text/text_file.hpp"

namespace weir::exact {

/// Whether a text begins as a VIPR file does.
bool is_certificate(std::string_view text);
/// As `check_certificate`, for a file that is in memory.
Verdict check_certificate_text(const ExactProblem& problem, const TextFile& file);

}  // namespace weir::exact
