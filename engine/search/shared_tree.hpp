#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/search/divided_search.hpp"

namespace weir {

/// A search with fewer open nodes may soon be idle.
inline constexpr std::int64_t kOpenNodesPerMember = 4;

/// One tree, divided among the searches of a team's members. The lead's search has the bound, the counts, the log and
/// the report of the whole, as of the last meeting.
template <class Data>
class SharedTree {
 public:
  using Node = typename Search<Data>::Node;

  explicit SharedTree(DividedSearch<Data>& lead) : searches_{&lead} {}

  /// It gets its nodes at the next meeting, which must come before it is used.
  void add(DividedSearch<Data>& helper) { searches_.push_back(&helper); }

  /// Announces the best objective to all, and evens out their nodes. The solution itself is the caller's to pass on.
  /// `adapt(data, member)` makes a node's data fit for the member that takes it.
  template <class Adapt>
  void meet(Adapt adapt) {
    if (searches_.size() == 1) return;
    share_incumbent();
    for (std::int32_t member = 0; member < count_of(searches_); ++member) {
      for (Node& node : nodes_for(*searches_[member])) {
        adapt(node.data, member);
        searches_[member]->take(std::move(node));
      }
    }
    share_bounds();
  }
  /// For data that any thread can use as they are.
  void meet() {
    meet([](const Data&, std::int32_t) {});
  }

  std::int64_t open_count() const { return sum(&SearchFrame::open_count); }
  std::int64_t memory() const { return sum(&SearchFrame::memory); }
  /// Whether some member is short of nodes that others could give it.
  bool has_idle_member() const {
    const auto is_short = [](const SearchFrame* search) { return search->open_count() < kOpenNodesPerMember; };
    return searches_.size() > 1 && std::ranges::any_of(searches_, is_short);
  }

 private:
  // The most nodes that a member gets at one meeting, of the hundreds in a round.
  static constexpr std::int64_t kNodesForTheIdle = 32;
  static constexpr std::int64_t kNodesForTheBusy = 16;

  std::int64_t sum(std::int64_t (SearchFrame::*count)() const) const {
    std::int64_t total = 0;
    for (const SearchFrame* search : searches_) total += (search->*count)();
    return total;
  }

  void share_incumbent() {
    const double best = std::ranges::min(searches_, {}, &SearchFrame::incumbent)->incumbent();
    for (DividedSearch<Data>* search : searches_) {
      if (best < kInfinity) search->improve(best);
      search->drop_pruned_nodes();
    }
  }

  /// A search that is short of nodes gets many from the one that has most. Any other gets some from the one with the
  /// best bound, so that none digs where the best solution cannot be.
  std::vector<Node> nodes_for(DividedSearch<Data>& taker) {
    const bool is_short = taker.open_count() < kOpenNodesPerMember;
    DividedSearch<Data>* giver = &taker;
    for (DividedSearch<Data>* other : searches_) {
      if (is_short ? other->open_count() > giver->open_count() : other->share().bound < giver->share().bound)
        giver = other;
    }
    if (giver == &taker) return {};
    const std::int64_t surplus = (giver->open_count() - (is_short ? taker.open_count() : kOpenNodesPerMember)) / 2;
    return every_second(*giver, std::min(surplus, is_short ? kNodesForTheIdle : kNodesForTheBusy));
  }

  /// Of the best nodes, so that both sides keep good ones.
  static std::vector<Node> every_second(DividedSearch<Data>& giver, std::int64_t count) {
    std::vector<Node> kept;
    std::vector<Node> given;
    while (std::ssize(given) < count && giver.open_count() >= 2) {
      kept.push_back(*giver.give());
      given.push_back(*giver.give());
    }
    for (Node& node : kept) giver.take(std::move(node));
    return given;
  }

  void share_bounds() {
    DividedSearch<Data>& lead = *searches_[0];
    SearchShare others;
    for (std::size_t at = 1; at < searches_.size(); ++at) {
      others += searches_[at]->share();
      // Unless a limit is met, whose reason comes first, only numerical trouble leaves a part unsolved.
      const double closed = searches_[at]->closed_bound();
      if (!lead.prunes(closed)) lead.abandon(closed, StopReason::kNumerics);
    }
    lead.set_other_shares(others);
    for (std::size_t at = 1; at < searches_.size(); ++at) searches_[at]->set_other_shares({.bound = lead.bound()});
  }

  std::vector<DividedSearch<Data>*> searches_;
};

}  // namespace weir
