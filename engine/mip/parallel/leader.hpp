#pragma once

#include <cstdint>
#include <vector>

#include "engine/mip/parallel/checkpoint.hpp"
#include "engine/mip/parallel/messages.hpp"
#include "engine/mip/parallel/team.hpp"

namespace weir {

/// Rank 0 between its own rounds: it passes on solutions, refills idle ranks from its own nodes and its own from busy
/// ranks, and keeps the bound of the whole search.
class Leader {
 public:
  /// Briefs the followers. The team must be past its root.
  Leader(Team& team, Channel& channel);

  /// Searches until all ranks are idle or a limit is met, and dismisses the followers. Saves the checkpoints, the last
  /// too.
  void search(Checkpoints& checkpoints);

 private:
  struct Follower {
    bool owes_report = true;
    Report last;  ///< and the nodes that it was given since
    std::int64_t orders = 0;
  };

  void receive(const Channel::Message& message);
  void send(std::int32_t rank, Order order);
  void give_orders();
  void update_outside();
  bool awaits_reports() const;
  /// The state of all ranks at one moment. Without `wants_copy` it lacks the followers' nodes.
  Snapshot gather(bool wants_copy, bool is_last);

  Team& team_;
  Channel& channel_;
  std::vector<Follower> followers_;  ///< rank r at r - 1
};

}  // namespace weir
