#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace weir {

/// A number that is the same at every step, or one number for each of the steps 0, ..., horizon.
class Series {
 public:
  Series(double steady = 0) : steady_(steady) {}
  Series(std::vector<double> by_step) : by_step_(std::move(by_step)), is_steady_(false) {}
  Series(std::initializer_list<double> by_step) : by_step_(by_step), is_steady_(false) {}

  double operator[](std::int32_t step) const { return is_steady_ ? steady_ : by_step_[step]; }
  bool is_steady() const { return is_steady_; }
  /// What is stored: one number if it is steady.
  std::span<const double> values() const { return is_steady_ ? std::span(&steady_, 1) : std::span(by_step_); }
  bool operator==(const Series&) const = default;

 private:
  std::vector<double> by_step_;
  double steady_ = 0;
  bool is_steady_ = true;
};

/// What every model knows of a node: its name, and where pictures draw it.
struct Place {
  std::string id;
  std::optional<double> x;
  std::optional<double> y;

  bool operator==(const Place&) const = default;
};

/// The most copies of nodes and arcs, (nodes + arcs) * (horizon + 1), that a model over time may have.
inline constexpr std::int64_t kMostTimedCopies = 50'000'000;
/// The greatest cost, amount or spread in a model. Capacities may be greater.
inline constexpr double kLargestModelNumber = 1e15;

}  // namespace weir
