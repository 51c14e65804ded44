#include "tests/support/input_error.hpp"

#include <weir/error.hpp>

namespace weir::testing {

std::string input_error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace weir::testing
