#pragma once

#include <span>
#include <vector>

#include "engine/mip/cuts/builtin.hpp"
#include "engine/mip/node/node_context.hpp"

namespace weir {

/// A user's callback for cuts, which works in original columns.
class UserCuts final : public Separator {
 public:
  UserCuts(const DeclaredSource& source, const NodeContext& context) : source_(source), context_(context) {}

  void separate(NodeView& node, CutSink& cuts) override {
    const std::span<const double> values = node.original_values().first(context_.task().user_columns);
    std::vector<Inequality> rows;
    collect_violated_rows(source_, Array<Col, double>({values.begin(), values.end()}),
                          context_.tolerances().feasibility, rows);
    for (const Inequality& row : rows) add_cut(cuts, context_.reformulation().reduce(row));
  }

 private:
  const DeclaredSource& source_;
  const NodeContext& context_;
};

}  // namespace weir
