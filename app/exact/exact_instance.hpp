#pragma once

#include <string_view>

#include "app/catalogue/catalogue.hpp"

namespace weir {

/// Throws `InputError` for this flag unless the input is an MPS or CPLEX LP file.
void require_linear(const Input& input, std::string_view flag);

/// Reads the input's file again, with its decimals exact, so that it is solved and checked in rational arithmetic.
void make_exact(Input& input, const TextFile& file);

/// The answer, or for an LP or a MIP its `exact_fallback` if there is one.
std::unique_ptr<Answer> with_exact_fallback(std::unique_ptr<Answer> answer, const Options& options,
                                            const Control& control);
/// The doubles of such an answer may be too inexact to prove it. Then its exact certificate decides.
Verdict check_with_exact_fallback(const Instance& instance, const Claim& claim);

}  // namespace weir
