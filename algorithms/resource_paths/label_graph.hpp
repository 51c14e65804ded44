#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <weir/resource_paths.hpp>

namespace weir {

/// Throws `InputError` unless the problem and its costs meet the rules of <weir/resource_paths.hpp>.
void validate(const ResourcePathProblem& problem, const Array<Arc, double>& costs);

/// A problem as labelling sees it, and as a search narrows it. The sink differs from the source, there is at least one
/// resource, and resource 0 is the *main* one. Arcs keep their numbers. A copy shares what never changes.
class LabelGraph {
 public:
  /// Tightens the windows, and closes the arcs that no path can take. For `elementary` paths it leaves out the
  /// problem's neighbourhoods, and may cut off paths with cycles.
  LabelGraph(const ResourcePathProblem& problem, const Array<Arc, double>& costs, bool elementary);

  std::int32_t node_count() const { return neighbours_.size(); }
  std::int32_t arc_count() const { return arrivals_.size(); }
  std::int32_t resource_count() const { return count_of(shape_->resources); }
  IndexRange<Node> nodes() const { return neighbours_.indices(); }
  Node source() const { return shape_->source; }
  Node sink() const { return shape_->sink; }
  Node tail(Arc arc) const { return shape_->ends[arc].tail; }
  Node head(Arc arc) const { return shape_->ends[arc].head; }
  const Resource& resource(std::int32_t number) const { return shape_->resources[number]; }

  /// In rising order.
  std::span<const Arc> open_arcs() const { return open_arcs_; }
  bool is_open(Arc arc) const { return arrivals_[arc].lower <= arrivals_[arc].upper; }
  /// The window of the main resource at the head, for paths that come by this arc.
  ResourceWindow arrival(Arc arc) const { return arrivals_[arc]; }
  /// Replaces these windows by narrower ones. An empty one closes its arc.
  void set_arrivals(Array<Arc, ResourceWindow> arrivals);
  void close(std::span<const Arc> arcs);

  /// The nodes that a path still remembers when it is at this one.
  std::span<const Node> neighbours(Node node) const { return neighbours_[node]; }
  void add_neighbour(Node node, Node neighbour);
  void add_neighbours(const Array<Node, std::vector<Node>>& neighbourhoods);
  /// Makes the nodes on cycles that use none of the main resource remember each other, so that labelling ends.
  void forbid_free_cycles();
  /// Grows the neighbourhoods to forbid the cycles of a path, except those that would make one exceed `most` nodes.
  /// Returns whether any grew.
  bool forbid_cycles(std::span<const Arc> path, std::int32_t most);

  /// The resources that exact labelling heeds, with the main one first. The others are relaxed until a path breaks
  /// them.
  std::span<const std::int32_t> enforced() const { return enforced_; }
  void enforce(std::int32_t resource);

  /// The first resource whose windows the path breaks, or -1. A closed arc breaks the main one.
  std::int32_t violated_resource(std::span<const Arc> path) const;
  bool is_elementary(std::span<const Arc> path) const;
  /// Whether it is a feasible ng-path.
  bool allows(std::span<const Arc> path) const;
  std::int64_t bytes() const;

  static constexpr ResourceWindow kClosed{kMaxResource + 1, -1};

 private:
  struct Shape {
    Node source;
    Node sink;
    Array<Arc, ArcEnds> ends;
    std::vector<Resource> resources;
  };

  bool remembers(Node node, Node other) const;
  /// Calls visit(v, arcs) for each return to a node v, where the heads of `arcs` are the nodes between the two visits.
  void for_each_cycle(std::span<const Arc> path, const auto& visit) const;

  std::shared_ptr<const Shape> shape_;
  std::vector<Arc> open_arcs_;
  Array<Arc, ResourceWindow> arrivals_;
  Array<Node, std::vector<Node>> neighbours_;  ///< each in rising order
  std::vector<std::int32_t> enforced_{0};
};

}  // namespace weir
