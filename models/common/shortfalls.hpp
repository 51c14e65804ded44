#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "models/common/figures.hpp"
#include "models/common/summary.hpp"

namespace weir {

/// What a plan leaves undelivered of the commodities that have a shortfall cost. It shows the greatest first.
class Shortfalls {
 public:
  /// Ignores a commodity that lacks nothing but for rounding, and then does not ask for its name.
  void add(const std::function<std::string()>& name, double demand, double delivered, double unit_cost);

  std::string table(std::int32_t max_rows = SummaryTable::kUsualRows) const;
  report::BarChart chart() const;

 private:
  struct Entry {
    std::string name;
    double delivered;
    double missing;
    double unit_cost;
  };

  std::vector<const Entry*> ranked() const;

  std::vector<Entry> entries_;
};

}  // namespace weir
