#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "core/parallel/channel.hpp"
#include "engine/benders/chunk.hpp"

namespace weir::benders {

/// The options of the master and of each subproblem: one thread, and the solver's own choice of method.
Options serial_options(const Options& options);

/// All blocks in groups and chunks, with the threads and ranks that solve them. Chunk k lives on rank k modulo the
/// number of ranks.
class Subproblems {
 public:
  /// The decomposition must outlive it. On rank 0, a channel calls the other ranks in for as long as it lives.
  Subproblems(const Decomposition& parts, const Options& options, Channel* channel)
      : Subproblems(parts, options, channel != nullptr ? channel->size() : 1, channel) {}
  Subproblems(const Decomposition& parts, const Options& options, std::int32_t ranks, Channel* channel);
  Subproblems(const Subproblems&) = delete;
  Subproblems& operator=(const Subproblems&) = delete;
  ~Subproblems();

  const std::vector<Group>& groups() const { return groups_; }
  std::int32_t chunk_count() const { return count_of(chunks_); }
  /// At least this share of the chunks, in a number that keeps all threads and ranks busy.
  std::int32_t batch_size(double share) const;

  /// Evaluates the groups of the chunks first, ..., first + count - 1, counted cyclically, and charges their work.
  std::vector<Evaluation> evaluate(const Query& query, std::int32_t first, std::int32_t count, Budget& budget);
  /// Only uses this process's threads, and charges nothing.
  std::vector<ChunkAnswer> evaluate_here(const Query& query, std::span<const std::int32_t> numbers,
                                         const Budget& budget);

  /// The work of all chunks, going by the last evaluation.
  double work_per_pass() const { return work_per_pass_; }
  std::int64_t bytes() const;
  const Statistics& statistics() const { return statistics_; }

 private:
  std::int32_t affordable_chunks(std::int32_t wanted, double work_per_chunk, const Budget& budget) const;
  /// Runs these chunks on all threads and ranks, charges their work, and appends their evaluations.
  void evaluate_together(const Query& query, std::span<const std::int32_t> numbers,
                         std::vector<Evaluation>& evaluations, Budget& budget);
  std::vector<ChunkAnswer> evaluate_on_ranks(const Query& query, std::span<const std::int32_t> numbers, Budget& budget);

  Options options_;
  std::int32_t threads_;
  std::int32_t workers_;  ///< threads times ranks
  Channel* channel_;
  std::vector<Group> groups_;
  std::vector<Chunk> chunks_;
  std::vector<std::int64_t> bytes_;  ///< by chunk
  double work_per_pass_ = kInfinity;
  Statistics statistics_;
};

/// The work of a rank other than 0, from the leader's call to its dismissal.
void serve_subproblems(Channel& channel, std::string_view call);

}  // namespace weir::benders
