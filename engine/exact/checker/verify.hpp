#pragma once

#include <string>

#include <weir/exact.hpp>

#include "engine/exact/checker/words.hpp"

namespace weir::vipr {

/// Reads a certificate from the source, and verifies each step against the problem. `name` is that of its file. A false
/// step is a fault of the verdict, and a malformed text throws `InputError`.
Verdict verify(const ExactProblem& problem, const std::string& name, Words::Source source);

}  // namespace weir::vipr
