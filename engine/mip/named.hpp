#pragma once

#include <memory>
#include <string>

namespace weir {

/// A plug-in with the name under which the statistics and the profile list it.
template <class Kind>
struct Named {
  std::string name;
  std::shared_ptr<Kind> plugin;
};

}  // namespace weir
