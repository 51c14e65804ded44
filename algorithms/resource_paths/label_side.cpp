#include "algorithms/resource_paths/label_side.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace weir {
namespace {

constexpr std::int32_t kAnyKey = std::numeric_limits<std::int32_t>::max();
constexpr std::int32_t kCandidatesPerLabel = 4;  // that a heuristic run looks at
constexpr std::size_t kSmallList = 4096;         // of candidates; its room is not worth passing on
constexpr std::int64_t kWorkPerDraft = 20;
constexpr std::int64_t kWorkPerLabel = 100;

/// An integer that never falls as the number rises.
std::int32_t ordered_key(double number) {
  const auto bits = std::bit_cast<std::int32_t>(static_cast<float>(number));
  return bits >= 0 ? bits : std::numeric_limits<std::int32_t>::min() - bits;
}

std::span<LabelSide::Candidate> cheapest_of(std::span<LabelSide::Candidate> candidates, std::int64_t count) {
  if (std::ssize(candidates) <= count) return candidates;
  std::ranges::nth_element(candidates, candidates.begin() + count, [](const auto& a, const auto& b) {
    return std::tie(a.cost, a.parent, a.step) < std::tie(b.cost, b.parent, b.step);
  });
  return candidates.first(count);
}

}  // namespace

void LabelList::reserve_one() {
  const auto room = static_cast<std::size_t>(size_) + 1;
  if (origins_.size() < room) origins_.resize(2 * room);
  if (keys_.size() < room * shape_.keys) keys_.resize(2 * room * shape_.keys);
  if (states_.size() < room * shape_.words) states_.resize(2 * room * shape_.words);
}

const BitWord* LabelSide::unreachable(std::int32_t amount) const {
  return unreachable_.data() + static_cast<std::size_t>(level_of(amount)) * rules_->shape.memory_words;
}

void LabelSide::charge() {
  budget_->charge(std::exchange(work_, 0));
  const LabelShape& shape = rules_->shape;
  const std::int64_t label_bytes = 2 * (12 + 4 * shape.keys + 8 * shape.words);
  budget_->fits(label_bytes * labels_.size() + std::int64_t{sizeof(Candidate)} * waiting_count_);
}

inline bool LabelSide::is_pruned(const Candidate& candidate, double limit) const {
  if (candidate.cost >= cost_limits_[candidate.slot]) return true;
  return opposite_ != nullptr &&
         candidate.cost + completion(Node{candidate.slot >> class_bits_}, candidate.amount) >= limit;
}

inline void LabelSide::for_each_extension(std::int32_t label, const auto& take) {
  const std::int32_t node = to_int(node_of(label));
  const double cost = labels_.origin(label).cost;
  const std::int32_t main = labels_.keys(label)[kResourceKeys];
  const std::int32_t second = rules_->resources.size() > 1 ? labels_.keys(label)[kResourceKeys + 1] : 0;
  const BitWord* memory = labels_.state(label);
  const std::int32_t end = first_step_[node + 1];
  for (std::int32_t number = first_step_[node]; number < end; ++number) {
    const Step& step = steps_[number];
    if (main > step.main.last || second > step.second.last) continue;
    const std::int32_t load_class =
        (std::max(second + step.second.use, step.second.floor) - class_origin_) >> class_shift_;
    const std::int32_t slot = (to_int(step.to) << class_bits_) + load_class;
    const std::int32_t bit = rules_->bit[step.to];
    if (bit >= 0 && has_bit(memory, bit)) continue;
    take(Candidate{cost + step.cost, label, number, slot, std::max(main + step.main.use, step.main.floor)}, step.to);
  }
  work_ += 2 * (end - first_step_[node]);
}

void LabelSide::extend(std::int32_t label) {
  const double threshold = rules_->task.threshold;
  for_each_extension(label, [&](const Candidate& candidate, Node to) {
    if (is_pruned(candidate, threshold)) return;
    waiting_[to == far_end_ ? rules_->levels : level_of(candidate.amount)].push_back(candidate);
    ++waiting_count_;
  });
}

bool LabelSide::arrive(const Candidate& candidate) {
  work_ += kWorkPerDraft;
  const Step& step = steps_[candidate.step];
  const LabelShape& shape = rules_->shape;
  drafts_.reserve_one();
  std::int32_t* keys = drafts_.keys(drafts_.size());
  const std::int32_t* parent_keys = labels_.keys(candidate.parent);
  keys[kResourceKeys] = candidate.amount;
  for (std::int32_t key = kResourceKeys + 1; key < shape.keys; ++key) {
    const Move move =
        key == kResourceKeys + 1 ? step.second : move_over(step.arc, rules_->resources[key - kResourceKeys]);
    if (parent_keys[key] > move.last) return false;
    keys[key] = std::max(parent_keys[key] + move.use, move.floor);
  }
  BitWord* state = drafts_.state(drafts_.size());
  const BitWord* parent_state = labels_.state(candidate.parent);
  const BitWord* neighbours = rules_->neighbours(step.to);
  const BitWord* out_of_reach = unreachable(candidate.amount);
  for (std::int32_t word = 0; word < shape.memory_words; ++word)
    state[word] = parent_state[word] & neighbours[word] & ~out_of_reach[word];
  const BitWord* remembered = rules_->task.penalties.memory(step.arc);
  for (std::int32_t word = shape.memory_words; word < shape.words; ++word)
    state[word] = parent_state[word] & *remembered++;
  keys[kSignatureKey] = rules_->signature(step.to, state);
  drafts_.origin(drafts_.size()) = {candidate.cost, candidate.parent, step.arc};
  return true;
}

void LabelSide::visit(Node node) {
  const VisitPenalties& penalties = rules_->task.penalties;
  BitWord* state = drafts_.state(drafts_.size()) + rules_->shape.memory_words;
  const BitWord* members = penalties.members(node);
  const BitWord* carried = carried_.data() + static_cast<std::size_t>(node) * penalties.words();
  double& cost = drafts_.origin(drafts_.size()).cost;
  double pending = 0;
  for (std::int32_t word = 0; word < penalties.words(); ++word) {
    cost += penalties.total(word, state[word] & members[word]);
    state[word] = (state[word] ^ members[word]) & carried[word];
    pending += penalties.total(word, state[word]);
  }
  drafts_.keys(drafts_.size())[kWorstCostKey] = ordered_key(cost + pending);
}

// A label that dominates has no greater worst cost, since it can afford the penalties that only it has pending.
LabelQuery LabelSide::dominance_query(Node node, std::int32_t draft) {
  const LabelShape& shape = rules_->shape;
  const std::int32_t* keys = drafts_.keys(draft);
  const std::int32_t key_count = kResourceKeys + rules_->compared_resources;
  for (std::int32_t key = kWorstCostKey; key < key_count; ++key) query_keys_[key] = keys[key];
  const BitWord* state = drafts_.state(draft);
  const BitWord* out_of_reach = unreachable(keys[kResourceKeys]);
  for (std::int32_t word = 0; word < shape.memory_words; ++word)
    query_state_[word] = ~(state[word] | out_of_reach[word]);
  for (std::int32_t word = shape.memory_words; word < shape.words; ++word) query_state_[word] = ~state[word];
  query_keys_[kSignatureKey] = rules_->signature(node, query_state_.data());
  return {drafts_.origin(draft).cost, query_keys_.data(), key_count, query_state_.data(),
          rules_->task.penalties.amounts()};
}

LabelQuery LabelSide::join_query(double limit) {
  const std::int32_t* keys = drafts_.keys(drafts_.size());
  const std::int32_t key_count = opposite_->rules_->shape.keys;
  query_keys_[kSignatureKey] = keys[kSignatureKey];
  query_keys_[kWorstCostKey] = kAnyKey;
  for (std::int32_t key = kResourceKeys; key < key_count; ++key) query_keys_[key] = -keys[key];
  return {limit - drafts_.origin(drafts_.size()).cost, query_keys_.data(), key_count, drafts_.state(drafts_.size()),
          rules_->task.penalties.amounts()};
}

bool LabelSide::joins(Node node) {
  return opposite_->sets_[to_int(node)].find(join_query(rules_->task.threshold), work_).position >= 0;
}

bool LabelSide::draft(const Candidate& candidate) {
  const Node node = steps_[candidate.step].to;
  if (!arrive(candidate) || (opposite_ != nullptr && !joins(node))) return false;
  visit(node);
  return true;
}

std::int32_t LabelSide::keep(Node node, std::int32_t draft) {
  work_ += kWorkPerLabel;
  const std::int32_t label = labels_.size();
  drafts_.keys(draft)[kIdKey] = label;
  labels_.reserve_one();
  labels_.origin(label) = drafts_.origin(draft);
  std::copy_n(drafts_.keys(draft), rules_->shape.keys, labels_.keys(label));
  std::copy_n(drafts_.state(draft), rules_->shape.words, labels_.state(label));
  // In this list, but not in the sets, a label remembers its own node: its extensions inherit that.
  if (rules_->bit[node] >= 0 && label > 0) set_bit(labels_.state(label), rules_->bit[node]);
  labels_.keep();
  extend(label);
  return label;
}

// A label with an empty memory dominates all later ones that cost as much as its worst cost.
void LabelSide::lower_cost_limit(Node node, std::int32_t draft) {
  const BitWord* state = drafts_.state(draft);
  const std::int32_t memory_words = rules_->shape.memory_words;
  if (rules_->compared_resources > 2 ||
      std::any_of(state, state + memory_words, [](BitWord word) { return word != 0; }))
    return;
  const VisitPenalties& penalties = rules_->task.penalties;
  double cost_limit = drafts_.origin(draft).cost;
  for (std::int32_t word = 0; word < penalties.words(); ++word)
    cost_limit += penalties.total(word, state[memory_words + word]);
  std::int32_t load_class = 0;
  if (class_bits_ > 0) load_class = ((drafts_.keys(draft)[kResourceKeys + 1] - class_origin_ - 1) >> class_shift_) + 1;
  if (load_class < 1 << class_bits_)
    next_cost_limits_.emplace_back((to_int(node) << class_bits_) + load_class, cost_limit);
}

void LabelSide::sort_drafts() {
  std::ranges::sort(order_, [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first < b.first;
    const auto rank = [&](std::int32_t draft) {
      return std::tuple(drafts_.keys(draft)[kResourceKeys], drafts_.origin(draft).parent, drafts_.origin(draft).arc);
    };
    return rank(a.second) < rank(b.second);
  });
}

// Most candidates fall to the labels of earlier levels, so only the others are sorted and compared among themselves.
void LabelSide::settle(Node node, std::span<Candidate> bucket) {
  const std::int32_t most = rules_->effort.labels_per_bucket;
  if (most > 0) bucket = cheapest_of(bucket, kCandidatesPerLabel * std::int64_t{most});
  LabelSet& set = sets_[to_int(node)];
  for (const Candidate& candidate : bucket) {
    if (must_stop()) return;
    if (!draft(candidate) || set.find(dominance_query(node, drafts_.size()), work_).position >= 0) continue;
    order_.emplace_back(drafts_.origin(drafts_.size()).cost, drafts_.size());
    drafts_.keep();
  }
  if (order_.empty()) return;
  sort_drafts();
  fresh_.reset(rules_->shape);
  for (const auto& [cost, draft] : order_) {
    if (must_stop()) return;
    if (fresh_.size() > 0 && fresh_.find(dominance_query(node, draft), work_).position >= 0) continue;
    keep(node, draft);
    fresh_.append(cost, drafts_.keys(draft), drafts_.state(draft));
    lower_cost_limit(node, draft);
    if (fresh_.size() == most) break;
  }
  work_ += set.size() / 2;
  set.merge(fresh_);
}

// Sorts the waiting candidates of the level by node, and settles each bucket.
void LabelSide::settle_batch() {
  std::vector<Candidate>& waiting = waiting_[level_];
  waiting_count_ -= std::ssize(waiting);
  work_ += 4 * std::ssize(waiting);
  std::erase_if(waiting, [&](const Candidate& candidate) { return is_pruned(candidate, rules_->task.threshold); });
  batch_nodes_.clear();
  for (const Candidate& candidate : waiting) {
    if (bucket_end_[candidate.slot >> class_bits_]++ == 0) batch_nodes_.push_back(Node{candidate.slot >> class_bits_});
  }
  std::ranges::sort(batch_nodes_);
  std::int32_t first = 0;
  for (const Node node : batch_nodes_) first += std::exchange(bucket_end_[to_int(node)], first);
  if (batch_.size() < waiting.size()) batch_.resize(waiting.size());
  for (const Candidate& candidate : waiting) batch_[bucket_end_[candidate.slot >> class_bits_]++] = candidate;
  waiting.clear();

  first = 0;
  for (const Node node : batch_nodes_) {
    const std::int32_t end = std::exchange(bucket_end_[to_int(node)], 0);
    order_.clear();
    settle(node, std::span(batch_).subspan(first, end - first));
    drafts_.reset(rules_->shape);
    first = end;
    if (must_stop() || stop_reason() != StopReason::kNone) return;
  }
}

// Each batch extends the labels of the one before, so more batches than nodes mean a cycle.
void LabelSide::settle_next_level() {
  const LabelTask& task = rules_->task;
  for (std::int32_t batches = 1; !waiting_[level_].empty() && !gave_up(); ++batches) {
    settle_batch();
    charge();
    is_cycling_ = task.may_forbid_cycles && batches > task.graph.node_count() && !waiting_[level_].empty();
  }
  for (const auto& [first, cost_limit] : next_cost_limits_) {
    const std::int32_t end = ((first >> class_bits_) + 1) << class_bits_;
    for (std::int32_t slot = first; slot < end && cost_limit < cost_limits_[slot]; ++slot)
      cost_limits_[slot] = cost_limit;
  }
  next_cost_limits_.clear();
  // Few levels hold candidates at one time, so the list passes its room on.
  for (std::int32_t later = level_ + 1; later < rules_->levels && waiting_[level_].capacity() > kSmallList; ++later) {
    if (waiting_[later].capacity() >= waiting_[level_].capacity()) continue;
    waiting_[level_].assign(waiting_[later].begin(), waiting_[later].end());
    std::swap(waiting_[level_], waiting_[later]);
    waiting_[level_].clear();
  }
  ++level_;
}

std::optional<LabelSide::Join> LabelSide::best_join(const Candidate& candidate, double limit) {
  work_ += 2;
  const Node node{candidate.slot >> class_bits_};
  if (is_pruned(candidate, limit) || !arrive(candidate)) return {};
  const LabelSet& set = opposite_->sets_[to_int(node)];
  std::optional<Join> best;
  LabelQuery query = join_query(limit);
  for (LabelMatch match = set.find(query, work_); match.position >= 0;
       match = set.find(query, work_, match.position + 1)) {
    query.cost = match.cost;
    const double cost = candidate.cost + match.cost;
    if (cost < (best ? best->cost : limit)) best = Join{cost, set.keys(kIdKey)[match.position]};
  }
  return best;
}

Array<Arc, std::int32_t> LabelSide::least_amounts(const Array<Arc, std::int32_t>* opposite_amounts) {
  Array<Arc, std::int32_t> least(rules_->task.graph.arc_count(), kNoAmount);
  for (std::int32_t label = 0; label < labels_.size() && !must_stop(); ++label) {
    const std::int32_t before = labels_.keys(label)[kResourceKeys];
    for_each_extension(label, [&](const Candidate& candidate, Node to) {
      if (candidate.cost + completion(to, candidate.amount) >= rules_->task.threshold) return;
      const Arc arc = steps_[candidate.step].arc;
      const std::int32_t at_head = forward_ ? candidate.amount : before;
      if (at_head >= least[arc] || (opposite_amounts != nullptr && (*opposite_amounts)[arc] == kNoAmount)) return;
      if (arrive(candidate) && joins(to)) least[arc] = at_head;
    });
  }
  return least;
}

void LabelSide::trace(std::int32_t label, std::vector<Arc>& arcs) const {
  for (; label > 0; label = labels_.origin(label).parent) arcs.push_back(labels_.origin(label).arc);
}

}  // namespace weir
