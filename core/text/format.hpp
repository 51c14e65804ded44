#pragma once

// Include fmt only through this header. It is compiled into the library (format.cpp), in a namespace of its own, so
// that no shared library is loaded for it and a host's own fmt cannot clash with it.
#define FMT_BEGIN_NAMESPACE \
  namespace fmt {           \
  inline namespace in_weir {
#define FMT_END_NAMESPACE \
  }                       \
  }

#include <fmt/core.h>
