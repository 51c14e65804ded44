#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <weir/column_generation.hpp>
#include <weir/shortest_paths.hpp>

#include "models/multicommodity_flow/design/design_cuts.hpp"
#include "models/multicommodity_flow/design/volume.hpp"

namespace weir::multicommodity_flow {

struct UnitRange {
  std::int32_t lower = 0;
  std::int32_t upper = 0;

  bool operator==(const UnitRange&) const = default;
};

/// An arc that a commodity may not use.
using BannedArc = std::pair<Commodity, Arc>;

/// The LP relaxation of a design problem, by paths. With y_a for the units of arc a, and x_ka for the sum of the shares
/// of the paths of commodity k that use it:
///
///     the shares of a commodity's paths and of its shortfall add up to 1,
///     sum_k demand_k x_ka <= capacity_a y_a,     x_ka <= y_a  (the strong inequalities),     and cuts.
///
/// Paths come from pricing, and all rows but the first kind only when they are violated.
///
/// An arc without units has no rows, so it would look free to pricing, and each commodity would have to try it in
/// turn. But the missing rows may have dual values whose sum is at most the reduced cost of y_a. Pricing divides that
/// among the commodities as the Lagrangian bound does, which leaves the master's bound as it is and saves most rounds.
class DesignMaster {
 public:
  /// The problem and `lagrangian` must outlive it.
  DesignMaster(const DesignProblem& problem, const LagrangianBound& lagrangian, const Options& options);

  /// The paths of a plan as columns.
  void add_paths(std::span<const Path> paths);
  void add_cut(const DesignCut& cut);
  /// Removes the strong inequalities and cuts that have had no dual value in this many solves.
  void remove_idle_rows(std::int32_t solves);
  /// Replaces the restrictions of the last call.
  void restrict_to(const Array<Arc, UnitRange>& ranges, std::span<const BannedArc> bans);

  /// The bound, and the status infeasible, are those that the dual values prove by shortest paths. They do not
  /// depend on the tolerances of the LP, so on badly scaled data the bound may stay below an optimal objective.
  ColumnGenerationResult solve(double cutoff, const Control& control);
  /// An estimate of the objective with another range for one arc, from the present paths and a few pivots.
  double probe(Arc arc, UnitRange range, const MasterBasis& start, Budget& budget);
  MasterBasis basis() { return master_.basis(); }
  void set_basis(const MasterBasis& basis) { master_.set_basis(basis); }

  FractionalDesign point_of(std::span<const ColumnValue> values) const;
  /// For each arc, the rate at which the bound of the last solve rises with its units.
  const Array<Arc, double>& reduced_costs() const { return proved_.reduced_costs; }

 private:
  /// A commodity's coefficient on an arc, in a row other than those of the capacities.
  struct Term {
    Arc arc;
    Row row;
    double weight;
  };
  struct LazyRow {
    Row row;
    std::vector<std::pair<Arc, double>> units;
    double limit;
    Commodity strong_for;  ///< none for a cut
    std::int32_t idle_solves = 0;
  };
  struct PathColumn {
    Col column;
    std::vector<Arc> arcs;
    bool is_enabled = true;
  };
  struct CommodityState {
    Row row = kNo<Row>;  ///< none without demand
    std::vector<Term> terms;
    std::vector<PathColumn> paths;  ///< by rising number; may include removed ones
    std::vector<Arc> bans;
  };
  /// What the pricings of one solve have proved.
  struct Proved {
    double bound = -kInfinity;
    Array<Arc, double> reduced_costs;
    bool is_infeasible = false;
  };
  struct Entries {
    double cost = 0;
    std::vector<Row> rows;
    std::vector<double> coefficients;
  };

  /// Whether the most units that the arc may have hold more than this.
  bool holds_more_than(Arc arc, double amount) const { return ranges_[arc].upper * problem_.capacity[arc] > amount; }
  void add_row(const DesignCut& cut, Commodity strong_for);
  void add_strong_row(Commodity commodity, Arc arc);
  void add_capacity_rows(std::span<const Arc> arcs);
  void add_broken_rows(std::span<const ColumnValue> values);
  const Entries& entries_of(Commodity commodity, std::span<const Arc> arcs);
  void record(Commodity commodity, Col column, std::vector<Arc> arcs);
  void forget_removed_paths();
  Array<Arc, double> divide_reduced_costs(const Array<Row, double>& duals, double cost_weight);
  void update_bound(const PricingRequest& request, double routing, Array<Arc, double> reduced_costs);
  double price(PricingRequest& request);
  double price_commodity(Commodity commodity, PricingRequest& request);

  const DesignProblem& problem_;
  const LagrangianBound& lagrangian_;
  ColumnGeneration master_;
  Array<Arc, Col> unit_columns_;  ///< none for an arc that is not optional
  Array<Col, Arc> arc_of_;        ///< the inverse, for the first columns
  Array<Arc, UnitRange> ranges_;
  Array<Arc, Row> capacity_rows_;
  Array<Commodity, CommodityState> commodities_;
  std::vector<LazyRow> lazy_rows_;
  Array<Col, Commodity> owners_;  ///< none for a variable

  Array<Arc, double> common_lengths_;           ///< of a unit of flow
  std::vector<std::pair<Arc, double>> shared_;  ///< the share of its Lagrangian duals that each unused arc pays for
  Array<Arc, double> lengths_;                  ///< of the commodity that is priced
  Dijkstra<double> search_;
  Array<Arc, double> marks_;  ///< 0 between uses
  Entries entries_;
  Proved proved_;
  std::int64_t own_work_ = 0;  ///< not yet charged
};

}  // namespace weir::multicommodity_flow
