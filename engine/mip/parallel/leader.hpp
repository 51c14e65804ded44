#pragma once

#include <cstdint>
#include <vector>

#include "engine/mip/parallel/checkpoint.hpp"
#include "engine/mip/parallel/messages.hpp"
#include "engine/mip/parallel/team.hpp"

namespace weir {

/// Rank 0 between its own rounds: it passes on solutions and lessons, refills idle ranks from its own nodes and its own
/// from busy ranks, and keeps the bound of the whole search.
class Leader {
 public:
  /// Briefs the followers. The team must have a tree.
  Leader(Team& team, Channel& channel);

  /// Searches until all ranks are idle, a limit is met or a restart is due, and dismisses the followers. Saves the
  /// checkpoints that fall due, and returns the last state for the caller to save.
  Snapshot search(Checkpoints& checkpoints);

 private:
  struct Follower {
    bool owes_report = true;
    Report last;  ///< and the nodes that it was given since
    std::int64_t orders = 0;
    std::size_t lessons_told = 0;
  };
  struct Teaching {
    std::int32_t rank;
    Lessons lessons;
  };

  void wait_for_report();
  void halt();
  void receive(const Channel::Message& message);
  void send(std::int32_t rank, Order order);
  void give_orders();
  Order trade_with(const Follower& follower, std::int64_t idle);
  void update_outside();
  bool awaits_reports() const;
  /// The state of all ranks at one moment. Without `wants_copy` it lacks the open nodes.
  Snapshot gather(bool wants_copy, bool is_last);

  Team& team_;
  Channel& channel_;
  std::vector<Follower> followers_;  ///< rank r at r - 1
  std::vector<Teaching> teachings_;
  bool has_halted_ = false;
};

}  // namespace weir
