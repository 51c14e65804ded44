#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include <weir/mip_solver.hpp>

#include "engine/mip/distributed/coordinator.hpp"
#include "engine/mip/model/linearisation.hpp"

namespace weir {

/// The columns in rising order, each once. Throws `InputError` for one that the problem lacks.
std::vector<Col> checked_columns(std::span<const Col> columns, const Problem& problem);

/// What the user has set, and the way from there to a `MipTask` and back.
struct MipSolver::Parts {
  MipResult solve(const Control& control);

  Problem problem;
  MipSettings settings;
  std::optional<double> cutoff;
  std::vector<MipStart> starts;
  std::vector<DeclaredSource> lazy_sources;
  std::vector<Col> kept;
  std::vector<Col> kept_by_plugins;  ///< in this solve
  std::vector<std::int32_t> priorities;
  std::vector<double> known_optimum;
  Extensions extensions;
  Coordination coordination;

 private:
  using SearchTask = std::function<MipResult(const MipTask&)>;

  std::vector<ColumnAccess> access(std::int32_t column_count, const Disjunctions* disjunctions) const;
  MipResult run(const std::optional<Linearisation>& linear, const MipSettings& with, LazyConstraints& lazy_constraints,
                Budget& budget, const SearchTask& search);
  void linearise(std::optional<Linearisation>& linear, LazyConstraints& lazy_constraints, Budget& budget);
  void retry_without_presolve(MipResult& result, const std::optional<Linearisation>& linear,
                              LazyConstraints& lazy_constraints, Budget& budget);
  MipResult solve_stages(const Control& control);
  Coordination next_coordination();
};

}  // namespace weir
