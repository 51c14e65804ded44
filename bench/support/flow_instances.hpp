#pragma once

#include <cmath>
#include <cstdint>
#include <string>

#include <weir/flow_files.hpp>

#include "algorithms/flow/generators.hpp"
#include "core/text/format.hpp"

namespace weir::bench {

/// A DIMACS file, or FAMILY:ARCS for a generated problem of about that size, such as netgen:1e6. The families are
/// netgen, netgen-dense, gridgen and goto for min-cost flow, and rmf-long, rmf-wide, segmentation and netgen-max.
inline FlowProblem flow_instance(const std::string& name) {
  const std::size_t colon = name.rfind(':');
  if (colon == std::string::npos) return read_flow_problem(name);
  const std::string family = name.substr(0, colon);
  const double arcs = std::stod(name.substr(colon + 1));
  const auto root = [&](double divisor, double degree) {
    return static_cast<std::int32_t>(std::lround(std::pow(arcs / divisor, 1 / degree)));
  };
  if (family == "netgen") return netgen_problem(root(8, 1), 8);
  if (family == "netgen-dense") return netgen_problem(root(1, 1.5), root(1, 3));
  if (family == "gridgen") return gridgen_problem(root(8, 2), root(8, 2), 8);
  if (family == "goto") return goto_problem(root(9.0 * root(9, 3), 1), root(9, 3));
  if (family == "rmf-long") return rmf_problem(root(5, 4), root(5, 2), {.max_capacity = 10'000});
  if (family == "rmf-wide") return rmf_problem(root(5, 2.5), root(5, 5), {.max_capacity = 10'000});
  if (family == "segmentation") return segmentation_problem(root(5, 2), root(5, 2));
  if (family == "netgen-max") return throughput_problem(netgen_problem(root(8, 1), 8), 10);
  return read_flow_problem(name);
}

}  // namespace weir::bench
