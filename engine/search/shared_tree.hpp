#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/search/divided_search.hpp"
#include "engine/search/search_team.hpp"

namespace weir {

/// One tree, divided among the searches of a team's members. Use it only between rounds. The lead's search has the
/// bound, the counts, the log and the report of the whole tree, as of the last `share_bounds`.
template <class Data>
class SharedTree {
 public:
  using Node = typename Search<Data>::Node;

  explicit SharedTree(DividedSearch<Data>& lead, std::int64_t nodes_for_busy_member = 16)
      : searches_{&lead}, nodes_for_busy_member_(nodes_for_busy_member) {}

  /// It gets its nodes at the next `balance`, which must come before it is used.
  void add(DividedSearch<Data>& helper) { searches_.push_back(&helper); }

  /// Announces the best objective to all, balances the nodes and shares the bounds. The caller passes on the solution.
  template <class Adapt>
  void synchronise(Adapt adapt) {
    if (searches_.size() == 1) return;
    share_incumbent();
    balance(adapt);
    share_bounds();
  }
  /// For data that any thread can use as they are.
  void synchronise() {
    synchronise([](const std::vector<Node>&, std::int32_t) {});
  }

  /// Moves nodes between the members. `adapt(nodes, member)` makes them fit for the member that takes them.
  template <class Adapt>
  void balance(Adapt adapt) {
    for (std::int32_t member = 0; member < count_of(searches_); ++member) {
      std::vector<Node> nodes = nodes_for(*searches_[member]);
      adapt(nodes, member);
      searches_[member]->take(std::move(nodes));
    }
  }

  /// Tells the lead of the other members' parts and of a part outside the team, and tells them of the whole bound.
  void share_bounds(SearchShare others = {}) {
    DividedSearch<Data>& lead = *searches_[0];
    for (std::size_t at = 1; at < searches_.size(); ++at) {
      others += searches_[at]->share();
      lead.allow_for(searches_[at]->closed_bound());
    }
    lead.set_other_shares(others);
    for (std::size_t at = 1; at < searches_.size(); ++at) searches_[at]->set_other_shares({.bound = lead.bound()});
  }

  /// Removes up to so many nodes from the member that has most, for a search outside the team.
  std::vector<Node> give(std::int64_t count) { return take_every_second(richest(), count); }

  SearchShare share() const {
    SearchShare all;
    for (const DividedSearch<Data>* search : searches_) all += search->share();
    return all;
  }
  double closed_bound() const {
    return std::ranges::min(searches_, {}, &DividedSearch<Data>::closed_bound)->closed_bound();
  }
  std::int64_t open_count() const { return sum(&SearchFrame::open_count); }
  std::int64_t memory() const { return sum(&SearchFrame::memory); }
  /// Whether some member is short of nodes that others could give it.
  bool has_idle_member() const {
    const auto is_short = [](const SearchFrame* search) { return search->open_count() < kOpenNodesPerMember; };
    return searches_.size() > 1 && std::ranges::any_of(searches_, is_short);
  }

 private:
  static constexpr std::int64_t kNodesForShortMember = 32;

  std::int64_t sum(std::int64_t (SearchFrame::*count)() const) const {
    std::int64_t total = 0;
    for (const SearchFrame* search : searches_) total += (search->*count)();
    return total;
  }
  DividedSearch<Data>& richest() const { return *std::ranges::max(searches_, {}, &SearchFrame::open_count); }

  void share_incumbent() {
    const double best = std::ranges::min(searches_, {}, &SearchFrame::incumbent)->incumbent();
    for (DividedSearch<Data>* search : searches_) {
      if (best < kInfinity) search->improve(best);
      search->drop_pruned_nodes();
    }
  }

  /// A member with under half as many nodes as the richest gets many from that one. Any other gets some from the member
  /// with the best bound, so that none searches long where the optimum cannot be.
  std::vector<Node> nodes_for(DividedSearch<Data>& taker) {
    DividedSearch<Data>& rich = richest();
    if (rich.open_count() > 2 * taker.open_count()) {
      return take_every_second(rich, std::min(kNodesForShortMember, (rich.open_count() - taker.open_count()) / 2));
    }
    DividedSearch<Data>& best =
        *std::ranges::min(searches_, {}, [](const auto* search) { return search->share().bound; });
    if (best.share().bound >= taker.share().bound) return {};
    return take_every_second(best, std::min(nodes_for_busy_member_, (best.open_count() - kOpenNodesPerMember) / 2));
  }

  /// Removes every second of the best nodes, so that both sides keep good ones.
  static std::vector<Node> take_every_second(DividedSearch<Data>& giver, std::int64_t count) {
    giver.drop_pruned_nodes();
    std::vector<Node> kept;
    std::vector<Node> given;
    while (std::ssize(given) < count && giver.open_count() >= 2) {
      kept.push_back(*giver.give());
      given.push_back(*giver.give());
    }
    giver.take(std::move(kept));
    return given;
  }

  std::vector<DividedSearch<Data>*> searches_;
  std::int64_t nodes_for_busy_member_;
};

}  // namespace weir
