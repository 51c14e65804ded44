#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace weir {

/// Messages between the processes of one run, which are numbered by *rank*. Rank 0 leads: it has the files and the
/// console. Messages from one rank to another arrive whole and in order. Only the thread that solves may use it.
class Channel {
 public:
  struct Message {
    std::int32_t sender = 0;
    std::string bytes;
  };

  virtual ~Channel() = default;

  virtual std::int32_t rank() const = 0;
  virtual std::int32_t size() const = 0;
  /// Never waits for the receiver.
  virtual void send(std::int32_t receiver, std::string bytes) = 0;
  /// The next message from any rank, if one is there.
  virtual std::optional<Message> poll() = 0;
  virtual Message wait() = 0;
};

/// The first byte of a message that calls an idle rank to a service. The rank serves until that service's own protocol
/// ends, with no message left under way, and is then idle again.
enum class Service : char { kQuit, kBranchAndCut, kSweep };

}  // namespace weir
