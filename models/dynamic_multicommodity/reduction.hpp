#pragma once

#include <optional>
#include <vector>

#include <weir/dynamic_multicommodity.hpp>

#include "models/dynamic_multicommodity/methods.hpp"

namespace weir::dynamic_multicommodity {

/// The *plain* model on which the methods work: one-way arcs with known costs, one source for a commodity, and no delay
/// costs. It keeps the positions of the nodes, arcs and commodities, and appends:
///
/// - the reverse of each two-way arc;
/// - for a delay cost, a new sink behind an arc whose cost grows with the step;
/// - for `sources`, a new source. For each stock it has an arc that is open only at the release, into a free store, and
///   from there an arc to the stock's node.
class Reduction {
 public:
  /// The model is valid, and must outlive it.
  explicit Reduction(const Model& model);

  const Model& plain() const { return plain_ ? *plain_ : model_; }
  /// Cuts off what the model's paths may not do, and which saves nothing: to return to the source, or pass the sink.
  void shorten(RoutedAmount& route) const;
  /// Turns a result of the plain model, with shortened routes, into one of the model.
  void restore(Result& result) const;

 private:
  /// What an appended arc stands for.
  struct Origin {
    Arc reversed = kNo<Arc>;
    std::optional<StockPrice> stock{};
  };

  void add_surcharge(Link& link) const;
  Arc add_arc(Link link, Origin origin);
  void add_sources(Commodity commodity);
  void add_sinks();
  bool is_appended(Arc arc) const { return to_int(arc) >= model_.arcs.size(); }
  const Origin& origin_of_appended(Arc arc) const { return origins_[to_int(arc) - model_.arcs.size()]; }
  /// None for an arc that stands for no road.
  Arc original_of(Arc arc) const { return is_appended(arc) ? origin_of_appended(arc).reversed : arc; }

  const Model& model_;
  std::optional<Model> plain_;
  std::vector<Origin> origins_;
};

}  // namespace weir::dynamic_multicommodity
