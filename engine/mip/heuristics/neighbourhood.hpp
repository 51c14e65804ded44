#pragma once

#include <span>
#include <vector>

#include <weir/extend/heuristic.hpp>

#include "core/random.hpp"
#include "engine/mip/heuristics/pace.hpp"

namespace weir {

/// Searches a neighbourhood as a sub-MIP. It fixes integer columns, with propagation, until a target share is fixed.
/// The target falls when a sub-MIP is exhausted without gain, and rises when one meets its limits.
class NeighbourhoodSearch : public Heuristic {
 public:
  NeighbourhoodSearch(std::uint64_t seed, double work_share) : random_(seed), pace_(work_share) {}

  void start(const WorkingProblem& problem) final;
  void search(NodeView& node, HeuristicTools& tools) final;

 protected:
  /// The values that a column may keep. The less its `doubt`, the sooner it is narrowed to them.
  struct Restriction {
    Col column;
    double lower;
    double upper;
    double doubt;
  };

  virtual bool applies(const NodeView& node, const HeuristicTools& tools) const = 0;
  /// For a column with this value in the LP. Only a doubt of 0 makes it part of the neighbourhood's definition; the
  /// others serve to reach the target.
  virtual Restriction restriction(const NodeView& node, Col column, double value) const = 0;

 private:
  void attempt(NodeView& node, HeuristicTools& tools, std::int64_t work);
  bool build(NodeView& node, Dive& dive);
  void rank(NodeView& node, const Dive& dive, std::span<const double> values);
  double fixed_share(NodeView& node, const Dive& dive) const;

  Random random_;
  Pace pace_;
  double target_ = 0.6;
  std::vector<Col> integers_;
  std::vector<Restriction> restrictions_;
};

}  // namespace weir
