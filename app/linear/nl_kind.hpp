#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "models/common/kind.hpp"

namespace weir {

/// LPs and MIPs in the text form of AMPL's .nl files.
Kind nl_kind();

/// The path of STUB.row or STUB.col, which a modelling tool writes beside STUB.nl on request. Empty if there is none.
std::string nl_names_path(const std::string& nl_path, std::string_view extension);
/// The lines of that file, if there is one.
std::vector<std::string> read_nl_names(const std::string& nl_path, std::string_view extension);

}  // namespace weir
