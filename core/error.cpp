#include <utility>

#include <weir/error.hpp>

namespace weir {
namespace {

std::string prefix(const std::string& part) { return part.empty() ? part : part + ": "; }

}  // namespace

InputError::InputError(std::string cause) : InputError("", "", std::move(cause)) {}

InputError::InputError(std::string place, std::string cause) : InputError("", std::move(place), std::move(cause)) {}

InputError::InputError(std::string file, std::string place, std::string cause)
    : std::runtime_error(prefix(file) + prefix(place) + cause),
      file_(std::move(file)),
      place_(std::move(place)),
      cause_(std::move(cause)) {}

}  // namespace weir
