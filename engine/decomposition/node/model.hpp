#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "algorithms/resource_paths/label_graph.hpp"
#include "engine/decomposition/node/column_list.hpp"
#include "engine/decomposition/parameters.hpp"

namespace weir::bcp {

/// A value this near to an integer counts as one.
inline constexpr double kIntegrality = 1e-6;

/// A row whose dual value only changes the costs of elements, and so leaves pricing as hard as it was.
struct LinearRow {
  struct Term {
    Subproblem subproblem;
    Element element;  ///< or `kNo`, for a term that each column of the subproblem has once
    double coefficient;

    bool operator==(const Term&) const = default;
  };

  double lower = 0;
  double upper = 0;
  std::vector<Term> terms{};
  bool is_cut = false;  ///< it may be dropped
};

/// The model as the caller of `BranchAndPrice` has given it.
struct ModelInput {
  /// Where the columns of a subproblem come from.
  struct Source {
    ColumnCount count;
    ResourcePathProblem problem{};
    Array<Arc, double> costs{};
    SetPricing pricing{};  ///< empty for paths
  };
  struct Visit {
    Row row;
    Subproblem subproblem;
    Node node;
  };

  Options options;
  Array<Row, LinearRow> rows;  ///< with the terms of `add_arc`
  std::vector<Visit> visits;
  Array<Subproblem, Source> sources;
  double objective_step = 0;
};

/// The input, prepared for the search. An *item* is a row that at most one column of a solution covers, once: any
/// row of a model with sets, or one that has only visits to inner nodes and an upper bound below 2.
class Model {
 public:
  /// The input must outlive it.
  explicit Model(const ModelInput& given);

  const ModelInput::Source& source(Subproblem subproblem) const { return input.sources[subproblem]; }
  IndexRange<Subproblem> subproblems() const { return input.sources.indices(); }
  std::int32_t element_count(Subproblem subproblem) const {
    return has_paths ? source(subproblem).costs.size() : item_limit();
  }
  /// Items are rows below this.
  std::int32_t item_limit() const { return input.rows.size(); }
  /// The item that an element covers, or `kNo`.
  Row item(Subproblem subproblem, Element element) const {
    return has_paths ? node_items[subproblem][graphs[subproblem]->head(element)] : Row{to_int(element)};
  }
  double path_cost(Subproblem subproblem, std::span<const Arc> arcs) const;
  /// Whether the values are integers, the paths are elementary and feasible, and all rows hold.
  bool is_solution(std::span<const ValuedColumn> columns) const;

  const ModelInput& input;
  BranchAndPriceParameters parameters;
  Options master_options;
  std::int32_t threads;
  bool has_paths;
  std::int32_t pricing_threads;  ///< 1, if the caller's functions must stay on the solving thread
  bool has_arc_rows = false;     ///< then two paths through the same nodes may differ in their entries
  double objective_step;
  double typical_cost = 0;                ///< of a path; it sets the first big-M penalty
  Array<Row, LinearRow> rows;             ///< the caller's, then one for the count of each subproblem
  Array<Subproblem, double> max_columns;  ///< in any solution; may be infinite
  // For paths only.
  Array<Subproblem, std::shared_ptr<const LabelGraph>> graphs;
  Array<Subproblem, Array<Node, Row>> node_items;
  Array<Row, std::vector<std::pair<Subproblem, Node>>> item_nodes;
  std::vector<Row> required_items;  ///< every solution visits one of their `item_nodes`

 private:
  void add_graph(Subproblem subproblem);
  void add_visits();
  void add_sets();
  void add_count_row(Subproblem subproblem);
};

/// A number for each element of each subproblem, `kNo` included. All are 0 at first.
class ElementValues {
 public:
  explicit ElementValues(const Model& model) {
    for (const Subproblem subproblem : model.subproblems())
      values_.push_back(std::vector<double>(model.element_count(subproblem) + 1));
  }
  double& operator()(Subproblem subproblem, Element element) { return values_[subproblem][to_int(element) + 1]; }

 private:
  Array<Subproblem, std::vector<double>> values_;
};

}  // namespace weir::bcp
