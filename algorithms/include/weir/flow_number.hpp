#pragma once

#include <concepts>
#include <cstdint>
#include <limits>

namespace weir {

/// The data of a flow problem. Integers are solved exactly, in wider arithmetic where a sum needs it. Reals are put on
/// a binary grid, at least 32 bits finer than a typical value, and solved exactly there; whole reals lose nothing.
/// Only classes name this concept and `PathLength`, since compilers disagree on the symbols of constrained functions.
template <class T>
concept FlowNumber = std::same_as<T, std::int64_t> || std::same_as<T, double>;

/// The greatest capacity. For reals it is infinity, as is any capacity from 1e20 on. For integers it is 2^63 - 1, a
/// bound like any other, so that an integer problem is never unbounded.
template <FlowNumber T>
inline constexpr T kUncapacitated =
    std::numeric_limits<T>::has_infinity ? std::numeric_limits<T>::infinity() : std::numeric_limits<T>::max();

}  // namespace weir
