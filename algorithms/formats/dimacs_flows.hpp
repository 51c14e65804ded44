#pragma once

#include <weir/flow_files.hpp>

#include "core/text/output_file.hpp"
#include "core/text/text_file.hpp"

namespace weir {

// As the functions of <weir/flow_files.hpp>, on files that are open already.

FlowProblem read_flow_problem(const TextFile& file, const LogSink& log);

template <class T>
void write_flow_problem(const MinCostFlowProblem<T>& problem, OutputFile& file);
template <class T>
void write_flow_problem(const MaxFlowProblem<T>& problem, OutputFile& file);

}  // namespace weir
