#include "engine/benders/ranks.hpp"

#include <chrono>
#include <future>
#include <thread>

#include "core/parallel/bytes.hpp"
#include "engine/mip/distributed/messages.hpp"

namespace weir {

void transfer(auto& bytes, Scenario::Change& change) { bytes(change.kind, change.row, change.column, change.value); }
void transfer(auto& bytes, SparseMatrix& matrix) { bytes(matrix.starts, matrix.indices, matrix.values); }

namespace benders {

struct Command {
  enum class Kind : char { kRequest, kHalt, kDismissal };

  Kind kind = Kind::kRequest;
  Query query;
  std::vector<std::int32_t> chunks;
  double seconds = kInfinity;
  std::int64_t work = kUnlimited;
};

void transfer(auto& bytes, Command& command) {
  bytes(command.kind, command.query.point, command.query.is_integral, command.query.mip_gap, command.chunks,
        command.seconds, command.work);
}
void transfer(auto& bytes, Block& block) {
  bytes(block.recourse, block.technology, block.weight, block.changes, block.first_column, block.first_row);
}
void transfer(auto& bytes, Decomposition& parts) {
  bytes(parts.first_stage, parts.recourses, parts.technologies, parts.blocks);
}
void transfer(auto& bytes, Evaluation& answer) {
  bytes(answer.end, answer.group, answer.bound, answer.slopes, answer.duals.indices, answer.duals.values,
        answer.objective);
  bytes(answer.values.indices, answer.values.values, answer.objectives);
}
void transfer(auto& bytes, ChunkAnswer& answer) {
  bytes(answer.evaluations, answer.stop_reason, answer.work, answer.pivots, answer.mips, answer.bytes);
}

namespace {

void send_to_all(Channel& channel, const std::string& bytes) {
  for (std::int32_t rank = 1; rank < channel.size(); ++rank) channel.send(rank, bytes);
}

}  // namespace

void call_ranks(Channel& channel, const Decomposition& parts, const Options& options) {
  send_to_all(channel, to_bytes(Service::kBenders, parts, options.settings()));
}

void ask_ranks(Channel& channel, const Query& query, std::span<const std::vector<std::int32_t>> shares,
               const Budget& budget) {
  const Limits limits = budget.remaining().limits;
  for (std::int32_t rank = 1; rank < channel.size(); ++rank) {
    channel.send(rank, to_bytes(Command{Command::Kind::kRequest, query, shares[rank], limits.seconds, limits.work}));
  }
}

std::vector<std::vector<ChunkAnswer>> await_ranks(Channel& channel, Budget& budget) {
  constexpr std::chrono::microseconds kNap(50);
  std::vector<std::vector<ChunkAnswer>> by_rank(channel.size());
  bool has_halted = false;
  for (std::int32_t missing = channel.size() - 1; missing > 0;) {
    if (const std::optional<Channel::Message> message = channel.poll()) {
      by_rank[message->sender] = from_bytes<std::vector<ChunkAnswer>>(message->bytes);
      --missing;
      continue;
    }
    budget.poll();
    if (budget.spent() && !std::exchange(has_halted, true))
      send_to_all(channel, to_bytes(Command{Command::Kind::kHalt}));
    std::this_thread::sleep_for(kNap);
  }
  return by_rank;
}

void dismiss_ranks(Channel& channel) { send_to_all(channel, to_bytes(Command{Command::Kind::kDismissal})); }

std::pair<Decomposition, Options> read_call(std::string_view call) {
  Service service{};
  Decomposition parts;
  std::vector<Options::Setting> settings;
  ByteReader{call}(service, parts, settings);
  Options options;
  for (const auto& [name, value] : settings) options.set(name, value);
  return {std::move(parts), std::move(options)};
}

/// Only this thread may use the channel, so another one solves while it listens for a halt.
void answer_leader(Channel& channel, const Evaluator& evaluate) {
  constexpr std::chrono::milliseconds kListeningInterval(20);
  while (true) {
    const auto command = from_bytes<Command>(channel.wait().bytes);
    if (command.kind == Command::Kind::kDismissal) return;
    if (command.kind == Command::Kind::kHalt) continue;  // it was sent before the answer arrived
    std::stop_source halt;
    const Control control{.limits = {.seconds = command.seconds, .work = command.work}, .stop = halt.get_token()};
    auto answers =
        std::async(std::launch::async, [&] { return evaluate(command.query, command.chunks, Budget(control)); });
    while (answers.wait_for(kListeningInterval) != std::future_status::ready) {
      if (channel.poll()) halt.request_stop();
    }
    channel.send(0, to_bytes(answers.get()));
  }
}

}  // namespace benders
}  // namespace weir
