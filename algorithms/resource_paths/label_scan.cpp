// The scan of a `LabelSet`. Highway includes this file once for each target.
#include <array>
#include <bit>

#include "algorithms/resource_paths/label_set.hpp"
#include "core/numerics/vector_targets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/resource_paths/label_scan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace weir::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<std::int32_t, LabelSet::kBlock>;
constexpr Tag kTag;
constexpr auto kLanes = static_cast<std::int32_t>(hn::MaxLanes(kTag));

/// A bit for each label of a block whose keys pass.
HWY_INLINE unsigned passing_keys(const LabelSet& set, const LabelQuery& query, std::int32_t block) {
  unsigned passing = 0;
  for (std::int32_t lane = 0; lane < LabelSet::kBlock; lane += kLanes) {
    const auto signatures = hn::LoadU(kTag, set.keys(kSignatureKey) + block + lane);
    auto passes = hn::And(signatures, hn::Set(kTag, query.keys[kSignatureKey])) == hn::Zero(kTag);
    for (std::int32_t key = kWorstCostKey; key < query.key_count; ++key) {
      passes = hn::AndNot(hn::LoadU(kTag, set.keys(key) + block + lane) > hn::Set(kTag, query.keys[key]), passes);
    }
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(kTag, passes, bytes.data());
    passing |= unsigned{bytes[0]} << lane;
  }
  return passing;
}

/// Adds the shared penalties to `cost`, and gives up as soon as it is too high.
HWY_INLINE bool state_passes(const BitWord* state, const LabelShape& shape, const LabelQuery& query, double& cost) {
  BitWord shared = 0;
  for (std::int32_t word = 0; word < shape.memory_words; ++word) shared |= state[word] & query.state[word];
  if (shared != 0) return false;
  const double* amounts = query.amounts;
  for (std::int32_t word = shape.memory_words; word < shape.words; ++word, amounts += 64) {
    for (shared = state[word] & query.state[word]; shared != 0; shared &= shared - 1) {
      cost += amounts[std::countr_zero(shared)];
      if (cost > query.cost) return false;
    }
  }
  return true;
}

[[maybe_unused]] LabelMatch scan(const LabelSet& set, const LabelQuery& query, std::int32_t from, std::int64_t& work) {
  const double* costs = set.costs();
  std::int32_t block = from - from % LabelSet::kBlock;
  unsigned wanted = ~0U << (from - block);
  for (; block < set.size() && costs[block] <= query.cost; block += LabelSet::kBlock, wanted = ~0U) {
    work += 2;
    for (unsigned hits = passing_keys(set, query, block) & wanted; hits != 0; hits &= hits - 1) {
      const std::int32_t position = block + std::countr_zero(hits);
      double cost = costs[position];
      if (cost > query.cost || position >= set.size()) return {};
      work += 4;
      if (state_passes(set.state(position), set.shape(), query, cost)) return {position, cost};
    }
  }
  return {};
}

}  // namespace
}  // namespace weir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weir {

LabelSet::Scan LabelSet::widest_scan() {
#if HWY_TARGETS & HWY_AVX2
  if (has_avx2()) return N_AVX2::scan;
#endif
  return HWY_STATIC_DISPATCH(scan);
}

}  // namespace weir
#endif
