#pragma once

#include <cstdint>
#include <vector>

#include "algorithms/resource_paths/visit_penalties.hpp"

namespace weir {

/// A label is a cost, some 32-bit *keys*, and its *state*: the bits of its memory, then those of the penalties.
enum LabelKey : std::uint8_t {
  kIdKey,         ///< its number among the labels of its direction
  kSignatureKey,  ///< up to 32 bits of its memory
  kWorstCostKey,  ///< its *worst cost*, with all penalties whose bits it has set, as an integer of the same order
  kResourceKeys,  ///< the amounts of the resources, from here on
};

struct LabelShape {
  std::int32_t keys = 0;
  std::int32_t memory_words = 0;
  std::int32_t words = 0;
};

/// Asks for a label that has no key above the query's, shares no bit of signature or memory with it, and whose cost,
/// with the penalties of the bits that it does share, is at most `cost`. That is the test of a join, and with the bits
/// inverted, the test of dominance.
struct LabelQuery {
  double cost = 0;
  const std::int32_t* keys = nullptr;
  std::int32_t key_count = 0;  ///< later keys are not compared
  const BitWord* state = nullptr;
  const double* amounts = nullptr;  ///< of the penalties
};

struct LabelMatch {
  std::int32_t position = -1;  ///< -1 for none
  double cost = 0;             ///< with the penalties
};

/// The labels at one node, by rising cost. Each key has an array of its own, so that eight labels are compared at once.
class LabelSet {
 public:
  static constexpr std::int32_t kBlock = 8;

  void reset(const LabelShape& shape);
  std::int32_t size() const { return size_; }
  const LabelShape& shape() const { return shape_; }
  /// These arrays are padded to whole blocks, with infinite costs.
  const double* costs() const { return costs_.data(); }
  const std::int32_t* keys(std::int32_t key) const { return keys_.data() + static_cast<std::size_t>(key) * capacity_; }
  const BitWord* state(std::int32_t position) const {
    return states_.data() + static_cast<std::size_t>(position) * shape_.words;
  }

  /// The label must cost no less than the others.
  void append(double cost, const std::int32_t* keys, const BitWord* state);
  void merge(const LabelSet& other);
  /// The first label from a position on that answers the query. The work counted is the same on every processor.
  LabelMatch find(const LabelQuery& query, std::int64_t& work, std::int32_t from = 0) const {
    return size_ == 0 || costs_[0] > query.cost ? LabelMatch{} : scan_(*this, query, from, work);
  }

 private:
  using Scan = LabelMatch (*)(const LabelSet&, const LabelQuery&, std::int32_t, std::int64_t&);
  static Scan widest_scan();

  void grow(std::int32_t size);
  void copy(const LabelSet& from, std::int32_t first, std::int32_t count, std::int32_t to);

  LabelShape shape_;
  std::int32_t size_ = 0;
  std::int32_t capacity_ = 0;
  std::vector<double> costs_;
  std::vector<std::int32_t> keys_;
  std::vector<BitWord> states_;
  Scan scan_ = widest_scan();
};

}  // namespace weir
