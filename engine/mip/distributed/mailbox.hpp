#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <stop_token>
#include <utility>

#include <weir/observer.hpp>

#include "engine/mip/distributed/messages.hpp"

namespace weir {

/// A rank's queue of messages. `kHalt` is not queued, but stops the run that the mailbox is attached to. As that run's
/// observer it polls the channel within a node too, so that a long node can be halted.
class Mailbox final : public Observer {
 public:
  /// The host's stop counts as a halt.
  explicit Mailbox(Channel& channel, std::stop_token host = {}) : channel_(channel), host_(std::move(host)) {}

  void attach(Control& control) {
    control.stop = halt_->get_token();
    control.observer = this;
  }

  /// Before a new run, once the halts for the last have come.
  void forget_halts() { halt_.emplace(); }

  std::optional<Channel::Message> poll() {
    poll_channel();
    return waiting_.empty() ? std::nullopt : std::optional(wait());
  }
  Channel::Message wait() {
    while (waiting_.empty()) receive(channel_.wait());
    Channel::Message first = std::move(waiting_.front());
    waiting_.pop_front();
    return first;
  }

  void iteration(const Iteration& /*iteration*/) override { step(); }
  void node(const SearchProgress& /*progress*/) override { step(); }

 private:
  static constexpr std::int64_t kStepsBetweenPolls = 128;  // a poll costs about as much as a cheap pivot

  void step() {
    if (steps_++ % kStepsBetweenPolls == 0) poll_channel();
  }
  void poll_channel() {
    if (host_.stop_requested()) halt_->request_stop();
    if (std::optional<Channel::Message> message = channel_.poll()) receive(std::move(*message));
  }
  void receive(Channel::Message message) {
    if (message.bytes == kHalt) {
      halt_->request_stop();
    } else {
      waiting_.push_back(std::move(message));
    }
  }

  Channel& channel_;
  std::stop_token host_;
  /// Never empty. It is renewed in place, since GCC 12 warns falsely of a temporary `stop_source`.
  std::optional<std::stop_source> halt_{std::in_place};
  std::deque<Channel::Message> waiting_;
  std::int64_t steps_ = 0;
};

}  // namespace weir
