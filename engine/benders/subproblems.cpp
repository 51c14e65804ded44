#include "engine/benders/subproblems.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "core/nested_solve.hpp"
#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "engine/benders/parameters.hpp"
#include "engine/benders/ranks.hpp"
#include "engine/extend/chosen_plugins.hpp"

namespace weir::benders {

namespace {

/// Each chunk has LP solvers of its own, so there are no more than balance the load.
constexpr std::int32_t kMinChunks = 100;
constexpr std::int32_t kChunksPerWorker = 20;
constexpr double kMaxGroups = 4000;

/// More thetas need fewer rounds, but the work of the master grows with their square, and that of a search still more.
std::int64_t group_count(const Decomposition& parts, const Options& options, std::int32_t workers) {
  const BendersParameters parameters(options);
  std::int64_t count = options.integer("benders.groups");
  if (count == 0) {
    count = parts.has_integers()
                ? std::max(parameters.search_groups, 2 * workers)
                : std::llround(std::min(parameters.groups_per_root * std::sqrt(count_of(parts.blocks)), kMaxGroups));
  }
  return std::min<std::int64_t>(count, count_of(parts.blocks));
}

/// Part `number` of so many nearly equal ones.
template <class T>
std::span<const T> part_of(const std::vector<T>& items, std::int64_t number, std::int64_t count) {
  return {items.begin() + number * count_of(items) / count, items.begin() + (number + 1) * count_of(items) / count};
}

}  // namespace

Options serial_options(const Options& options) { return inner_options(options).set("threads", 1); }

Subproblems::Subproblems(const Decomposition& parts, const Options& options, std::int32_t ranks, Channel* channel)
    : options_(serial_options(options)),
      threads_(needs_solving_thread(options) ? 1 : static_cast<std::int32_t>(options.integer("threads"))),
      workers_(threads_ * ranks),
      channel_(channel),
      groups_(group_count(parts, options, workers_)) {
  for (std::int32_t number = 0; number < count_of(groups_); ++number) {
    groups_[number].blocks = part_of(parts.blocks, number, count_of(groups_));
    for (const Block& block : groups_[number].blocks) groups_[number].weight += block.weight;
  }
  const bool wants_duals = !parts.has_integers();
  bytes_.resize(std::min(count_of(groups_), std::max(kMinChunks, kChunksPerWorker * workers_)));
  for (std::int32_t number = 0; number < count_of(bytes_); ++number) {
    const std::span<const Group> own = part_of(groups_, number, count_of(bytes_));
    chunks_.emplace_back(parts, own, static_cast<std::int32_t>(own.data() - groups_.data()), options_, wants_duals);
  }
  if (channel_ != nullptr) call_ranks(*channel_, parts, options);
}

Subproblems::~Subproblems() {
  if (channel_ != nullptr) dismiss_ranks(*channel_);
}

std::int32_t Subproblems::batch_size(double share) const {
  const double each = std::ceil(std::min(share, 1.0) * chunk_count() / workers_);
  return std::min(chunk_count(), workers_ * std::max(1, static_cast<std::int32_t>(each)));
}

std::vector<Evaluation> Subproblems::evaluate(const Query& query, std::int32_t first, std::int32_t count,
                                              Budget& budget) {
  const ScopedTimer timer(budget, query.mip_gap ? "integer subproblems" : "subproblems");
  std::vector<Evaluation> evaluations;
  const std::int64_t work_before = budget.work();
  double work_per_chunk = query.mip_gap ? kInfinity : work_per_pass_ / chunk_count();
  for (std::int32_t done = 0; done < count;) {
    std::vector<std::int32_t> numbers(affordable_chunks(count - done, work_per_chunk, budget));
    for (std::int32_t& number : numbers) number = (first + done++) % chunk_count();
    evaluate_together(query, numbers, evaluations, budget);
    work_per_chunk = static_cast<double>(budget.work() - work_before) / done;
  }
  std::size_t blocks = 0;
  for (const Evaluation& evaluation : evaluations) blocks += groups_[evaluation.group].blocks.size();
  statistics_.add("subproblems", blocks);
  work_per_pass_ = static_cast<double>(budget.work() - work_before) * chunk_count() / std::max(count, 1);
  return evaluations;
}

/// Chunks that run together cannot see each other's work, so each may use all that is left of the limit. Only so many
/// start as half of that is likely to pay for, but one for each worker. Past the limit they all stop at once.
std::int32_t Subproblems::affordable_chunks(std::int32_t wanted, double work_per_chunk, const Budget& budget) const {
  const std::int64_t left = budget.remaining().limits.work;
  if (left == kUnlimited || left == 0) return wanted;
  const double affordable = static_cast<double>(left) / (2 * std::max(work_per_chunk, 1.0));
  return static_cast<std::int32_t>(std::min<double>(wanted, std::max<double>(workers_, affordable)));
}

void Subproblems::evaluate_together(const Query& query, std::span<const std::int32_t> numbers,
                                    std::vector<Evaluation>& evaluations, Budget& budget) {
  std::vector<ChunkAnswer> answers =
      channel_ == nullptr ? evaluate_here(query, numbers, budget) : evaluate_on_ranks(query, numbers, budget);
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    ChunkAnswer& answer = answers[at];
    budget.charge(answer.work);
    budget.stop(answer.stop_reason);
    bytes_[numbers[at]] = answer.bytes;
    statistics_.add("iterations", answer.pivots);
    if (query.mip_gap) statistics_.add("integer_subproblems", answer.mips);
    std::ranges::move(answer.evaluations, std::back_inserter(evaluations));
  }
  budget.poll();
}

std::vector<ChunkAnswer> Subproblems::evaluate_here(const Query& query, std::span<const std::int32_t> numbers,
                                                    const Budget& budget) {
  constexpr double kMinWork = 0.1 * kWorkWorthAThread;  // the threads are kept awake by rounds in quick succession
  const bool is_small = !query.mip_gap && work_per_pass_ * count_of(numbers) < kMinWork * chunk_count();
  std::vector<ChunkAnswer> answers(numbers.size());
  run_jobs(count_of(numbers), is_small ? 1 : threads_,
           [&](std::int32_t at) { answers[at] = chunks_[numbers[at]].evaluate(query, job_control(budget)); });
  return answers;
}

std::vector<ChunkAnswer> Subproblems::evaluate_on_ranks(const Query& query, std::span<const std::int32_t> numbers,
                                                        Budget& budget) {
  const std::int32_t ranks = channel_->size();
  std::vector<std::vector<std::int32_t>> shares(ranks);
  for (const std::int32_t number : numbers) shares[number % ranks].push_back(number);
  ask_ranks(*channel_, query, shares, budget);
  std::vector<ChunkAnswer> own = evaluate_here(query, shares.front(), budget);
  std::vector<std::vector<ChunkAnswer>> by_rank = await_ranks(*channel_, budget);
  by_rank.front() = std::move(own);
  statistics_.add("chunks_of_other_ranks", numbers.size() - shares.front().size());
  std::vector<ChunkAnswer> answers;
  std::vector<std::size_t> next(ranks);
  for (const std::int32_t number : numbers)
    answers.push_back(std::move(by_rank[number % ranks][next[number % ranks]++]));
  return answers;
}

std::int64_t Subproblems::bytes() const { return std::reduce(bytes_.begin(), bytes_.end()); }

void serve_subproblems(Channel& channel, std::string_view call) {
  const auto [parts, options] = read_call(call);
  Subproblems subproblems(parts, options, channel.size(), nullptr);
  answer_leader(channel, [&](const Query& query, std::span<const std::int32_t> numbers, const Budget& budget) {
    return subproblems.evaluate_here(query, numbers, budget);
  });
}

}  // namespace weir::benders
