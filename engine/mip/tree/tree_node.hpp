#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/mip/relaxation.hpp"
#include "engine/search/divided_search.hpp"

namespace weir {

/// The bounds that a branched node added to those of its parent. It never changes, and lives while a descendant does.
class Fork {
 public:
  /// Its memory counts in the search, which must outlive it.
  Fork(std::shared_ptr<Fork> parent, std::span<const Floor> floors, SearchFrame& search);
  Fork(const Fork&) = delete;
  Fork& operator=(const Fork&) = delete;
  ~Fork();

  const std::shared_ptr<Fork>& parent() const { return parent_; }
  std::span<const Floor> floors() const { return floors_; }
  /// The number of its ancestors.
  std::int32_t depth() const { return depth_; }

 private:
  std::int64_t bytes() const;

  std::shared_ptr<Fork> parent_;
  std::vector<Floor> floors_;
  SearchFrame& search_;
  std::int32_t depth_;
};

/// An open node of branch-and-cut: a small value that refers to no worker.
struct TreeNode {
  std::shared_ptr<Fork> fork;                ///< the bounds above it; null at the root
  std::shared_ptr<const PackedBasis> basis;  ///< the parent's, unless there was no room for it
  Floor branch{kNo<Signed>, 0};              ///< its own bound, if it has one
  double distance = 0;                       ///< by which the parent's LP optimum misses that
  double parent_objective = 0;
};

/// Hands out shared bases while they fit a fixed allowance, so that an open node's size does not grow with the problem.
class BasisShelf {
 public:
  explicit BasisShelf(SearchFrame& search) : search_(search) {}

  /// Returns null if there is no room. The search must outlive the result.
  std::shared_ptr<const PackedBasis> keep(const Relaxation& relaxation);

 private:
  SearchFrame& search_;
  std::shared_ptr<std::int64_t> bytes_ = std::make_shared<std::int64_t>(0);
};

}  // namespace weir
