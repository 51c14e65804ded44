#include "models/catalogue/kinds.hpp"

namespace weir {

std::span<const Kind> kinds() {
  static const std::vector<Kind> all{
      // One line for each kind.
  };
  return all;
}

}  // namespace weir
