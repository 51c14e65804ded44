#pragma once

#include <memory>
#include <span>
#include <utility>

#include <weir/options.hpp>

namespace weir {

/// A wider option table than the built-in one. It travels with every copy of an `Options`, which is how plug-ins reach
/// each solver of a run without global state.
class OptionScope {
 public:
  virtual ~OptionScope() = default;
  virtual std::span<const OptionInfo> table() const = 0;

  /// Null if the options have only the built-in table.
  static const OptionScope* of(const Options& options) { return options.scope_.get(); }
  static void attach(std::shared_ptr<const OptionScope> scope, Options& options) { options.scope_ = std::move(scope); }
};

}  // namespace weir
