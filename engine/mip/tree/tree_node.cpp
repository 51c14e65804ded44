#include "engine/mip/tree/tree_node.hpp"

#include <utility>

namespace weir {
namespace {

constexpr std::int64_t kAllocationOverhead = 48;  // of a shared object with a vector
constexpr std::int64_t kShelfBytes = 64 << 20;

}  // namespace

Fork::Fork(std::shared_ptr<Fork> parent, std::span<const Floor> floors, SearchFrame& search)
    : parent_(std::move(parent)),
      floors_(floors.begin(), floors.end()),
      search_(search),
      depth_(parent_ ? parent_->depth_ + 1 : 0) {
  search_.count_memory(bytes());
}

Fork::~Fork() {
  search_.count_memory(-bytes());
  // A loop, since a deep chain would overflow the stack if each link freed the next.
  while (parent_ && parent_.use_count() == 1) parent_ = std::exchange(parent_->parent_, nullptr);
}

std::int64_t Fork::bytes() const {
  return static_cast<std::int64_t>(sizeof(Fork) + floors_.size() * sizeof(Floor)) + kAllocationOverhead;
}

std::shared_ptr<const PackedBasis> BasisShelf::keep(const Relaxation& relaxation) {
  if (*bytes_ > kShelfBytes) return nullptr;
  auto basis = std::make_unique<const PackedBasis>(relaxation.basis());
  std::int64_t size = static_cast<std::int64_t>(sizeof(PackedBasis) + basis->statuses.size()) + 3 * kAllocationOverhead;
  for (const std::shared_ptr<Cut>& cut : basis->bound_cuts) {
    // The bases that hold a cut share its cost, and the first of them pays most.
    size += static_cast<std::int64_t>(sizeof(cut) +
                                      (sizeof(std::int32_t) + sizeof(double)) * cut->columns.size() / cut.use_count());
  }
  *bytes_ += size;
  search_.count_memory(size);
  return {basis.release(), [&search = search_, bytes = bytes_, size](const PackedBasis* released) {
            *bytes -= size;
            search.count_memory(-size);
            delete released;
          }};
}

}  // namespace weir
