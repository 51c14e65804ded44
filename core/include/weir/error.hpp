#pragma once

#include <stdexcept>
#include <string>

namespace weir {

/// Bad input or usage. `what()` reads "file: place: cause", without the parts that are empty.
/// Infeasible, unbounded and out of time are statuses, never errors.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::string cause);
  /// `place` is "line 17", a JSON path such as "arcs[3].capacity", or the argument at fault.
  InputError(std::string place, std::string cause);
  InputError(std::string file, std::string place, std::string cause);

  /// The parts of `what()`.
  const std::string& file() const { return file_; }
  const std::string& place() const { return place_; }
  const std::string& cause() const { return cause_; }

 private:
  std::string file_;
  std::string place_;
  std::string cause_;
};

}  // namespace weir
