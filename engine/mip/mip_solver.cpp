// The installed interface of branch-and-cut. It checks its arguments, and keeps them in `Parts`.

#include <algorithm>
#include <cmath>
#include <utility>

#include <weir/error.hpp>
#include <weir/solve_mip.hpp>

#include "core/text/output_file.hpp"
#include "engine/mip/solver_parts.hpp"

namespace weir {
namespace {

template <class Callable>
Callable not_null(Callable callable, const char* argument) {
  if (!callable) throw InputError(argument, "is null");
  return callable;
}

}  // namespace

MipSolver::MipSolver(Problem problem, const Options& options)
    : parts_(std::make_unique<Parts>(Parts{std::move(problem), MipSettings(options)})) {}
MipSolver::MipSolver(ProblemArrays arrays, const Options& options) : MipSolver(Problem(std::move(arrays)), options) {}
MipSolver::MipSolver(MipSolver&& other) noexcept = default;
MipSolver& MipSolver::operator=(MipSolver&& other) noexcept = default;
MipSolver::~MipSolver() = default;

Problem& MipSolver::problem() { return parts_->problem; }
const Problem& MipSolver::problem() const { return parts_->problem; }
void MipSolver::set_options(const Options& options) { parts_->settings = MipSettings(options); }

void MipSolver::set_cutoff(std::optional<double> cutoff) {
  if (cutoff && !std::isfinite(*cutoff)) throw InputError("cutoff", "must be finite");
  parts_->cutoff = cutoff;
}

void MipSolver::set_priority(Col column, std::int32_t priority) {
  checked_columns({&column, 1}, problem());
  parts_->priorities.resize(problem().column_count());
  parts_->priorities[to_int(column)] = priority;
}

void MipSolver::add_start(std::span<const double> values) {
  if (count_of(values) != problem().column_count()) throw InputError("values", "need one for each column");
  add_start(start_from(values).columns, values);
}

void MipSolver::add_start(std::span<const Col> columns, std::span<const double> values) {
  if (columns.size() != values.size()) throw InputError("values", "need one for each of the columns");
  if (checked_columns(columns, problem()).size() != columns.size()) throw InputError("columns", "one occurs twice");
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); }))
    throw InputError("values", "must be finite");
  parts_->starts.push_back({{columns.begin(), columns.end()}, {values.begin(), values.end()}});
}

void MipSolver::set_known_optimum(std::span<const double> values) {
  if (!values.empty() && count_of(values) != problem().column_count())
    throw InputError("values", "need one for each column");
  parts_->known_optimum.assign(values.begin(), values.end());
}

void MipSolver::add_lazy_rows(RowSource source, std::span<const Col> columns) {
  parts_->lazy_sources.push_back({not_null(std::move(source), "source"), checked_columns(columns, problem())});
}

void MipSolver::add_user_cuts(RowSource source, std::span<const Col> columns) {
  parts_->extensions.user_cuts.push_back({not_null(std::move(source), "source"), checked_columns(columns, problem())});
}

void MipSolver::set_callback(MipCallback callback) { parts_->extensions.callback = std::move(callback); }

void MipSolver::add_separator(std::string name, std::shared_ptr<Separator> separator) {
  parts_->extensions.separators.push_back({std::move(name), not_null(std::move(separator), "separator")});
}

void MipSolver::add_heuristic(std::string name, std::shared_ptr<Heuristic> heuristic) {
  parts_->extensions.heuristics.push_back({std::move(name), not_null(std::move(heuristic), "heuristic")});
}

void MipSolver::add_propagator(std::string name, std::shared_ptr<PropagationRule> rule) {
  parts_->extensions.propagators.push_back({std::move(name), not_null(std::move(rule), "rule")});
}

void MipSolver::set_branching_rule(std::shared_ptr<BranchingRule> rule) {
  parts_->extensions.branching_rule = std::move(rule);
}

void MipSolver::set_node_selector(std::shared_ptr<NodeSelector> selector) {
  parts_->extensions.node_selector = std::move(selector);
}

void MipSolver::keep(std::span<const Col> columns) {
  for (const Col column : checked_columns(columns, problem())) parts_->kept.push_back(column);
}

void MipSolver::set_checkpoint(std::string path, double interval) {
  if (!(interval >= 0)) throw InputError("interval", "must not be negative");
  if (path == "-" || path.ends_with(".bz2")) throw InputError(path, "", "a checkpoint must be a plain or gzip file");
  if (!path.empty()) require_writable(path);
  parts_->coordination.checkpoint_path = std::move(path);
  parts_->coordination.checkpoint_interval = interval;
}

void MipSolver::resume(std::string path) { parts_->coordination.resume_path = std::move(path); }
void MipLink::set_channel(MipSolver& solver, Channel* channel) { solver.parts_->coordination.channel = channel; }

MipResult MipSolver::solve(const Control& control) { return parts_->solve(control); }

MipResult solve_mip(const Problem& problem, const Options& options, const Control& control) {
  return MipSolver(problem, options).solve(control);
}

}  // namespace weir
