#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/parallel/bytes.hpp"
#include "core/parallel/channel.hpp"
#include "engine/mip/parallel/snapshot.hpp"
#include "engine/mip/parallel/update_sharing.hpp"
#include "engine/search/divided_search.hpp"

namespace weir {

// One branch-and-cut over several ranks, in the manner of ParaSCIP (Shinano et al., 2011). Rank 0 is the *leader*, and
// searches too. Each *follower* speaks only to it:
//
//     leader -> follower    RunSetup
//     follower -> leader    Snapshot after ramp-up                   unless the run is resumed
//   and for each tree, of which restarts make several:
//     leader -> follower    TreeSetup                                without a tree, the end
//     follower -> leader    Report
//     then, in turns        a Request, and the Report that answers it, up to the last request
//
// With at most one request under way, a report accounts for every node that its rank was ever given. Between these
// messages a rank may send `kHalt`, which ends the other's ramp-up or search even within a node.

inline constexpr std::string_view kHalt;

struct RunSetup {
  Service service = Service::kBranchAndCut;
  ProblemArrays problem;
  std::vector<Options::Setting> options;
  double cutoff = kInfinity;
  std::int64_t memory = kUnlimited;
  bool has_race = true;
};

/// The tree without its open nodes.
using TreeSetup = Snapshot;

struct Request {
  std::optional<std::vector<double>> solution;  ///< if it is better than the rank's
  double bound = -kInfinity;                    ///< of the whole search
  SharedUpdates updates;
  NodeBatch nodes;
  std::int32_t nodes_wanted = 0;
  bool wants_copy = false;
  bool is_last = false;
};

struct Report {
  std::optional<std::vector<double>> solution;  ///< if it has improved since the last report
  double incumbent = kInfinity;
  SearchShare share;  ///< without the nodes that it gives
  std::int64_t work = 0;
  std::int64_t iterations = 0;
  StopReason stop_reason = StopReason::kNone;  ///< why it cannot go on, unless it was halted
  SharedUpdates updates;
  NodeBatch nodes;
  std::vector<PackedNodes> copy;  ///< of its open nodes
  double closed_bound = kInfinity;
};

void transfer(auto& bytes, Options::Setting& setting) { bytes(setting.name, setting.value); }
void transfer(auto& bytes, ProblemArrays& problem) {
  bytes(problem.sense, problem.offset, problem.cost, problem.column_lower, problem.column_upper, problem.types);
  bytes(problem.row_lower, problem.row_upper, problem.matrix.starts, problem.matrix.indices, problem.matrix.values);
}
void transfer(auto& bytes, Pseudocosts::Sample& sample) { bytes(sample.variable, sample.measure, sample.value); }
void transfer(auto& bytes, SharedUpdates& updates) { bytes(updates.samples, updates.global_bounds, updates.clauses); }
void transfer(auto& bytes, NodeBatch::WarmStart& start) { bytes(start.statuses, start.cuts); }
void transfer(auto& bytes, NodeBatch& batch) { bytes(batch.packed, batch.starts, batch.cuts); }
void transfer(auto& bytes, RunSetup& setup) {
  bytes(setup.service, setup.problem, setup.options, setup.cutoff, setup.memory, setup.has_race);
}
void transfer(auto& bytes, Request& request) {
  bytes(request.solution, request.bound, request.updates, request.nodes, request.nodes_wanted, request.wants_copy,
        request.is_last);
}
void transfer(auto& bytes, Report& report) {
  bytes(report.solution, report.incumbent, report.share.bound, report.share.nodes, report.share.open_nodes, report.work,
        report.iterations);
  bytes(report.stop_reason, report.updates, report.nodes, report.copy, report.closed_bound);
}

/// The work between two polls for messages. With more ranks it grows, so that the leader keeps up.
inline std::int64_t work_between_messages(std::int32_t ranks) { return 1'500'000 + 100'000 * std::int64_t{ranks}; }

/// Whether a tree of the racing ramp-up is large enough to be distributed.
inline bool ends_ramp_up(std::int64_t open_nodes, std::int32_t ranks) {
  constexpr std::int32_t kMaxRampUpNodes = 1000;
  return open_nodes >= std::min(kMaxRampUpNodes, ranks);
}

inline void tell_followers(Channel& channel, std::string_view bytes) {
  for (std::int32_t rank = 1; rank < channel.size(); ++rank) channel.send(rank, std::string(bytes));
}

}  // namespace weir
