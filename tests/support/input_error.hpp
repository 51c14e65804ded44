#pragma once

#include <functional>
#include <string>

namespace weir::testing {

/// The message of the `InputError` that the action throws, or "no error".
std::string input_error_of(const std::function<void()>& action);

}  // namespace weir::testing
