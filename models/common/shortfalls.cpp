#include "models/common/shortfalls.hpp"

#include <algorithm>

namespace weir {

void Shortfalls::add(const std::function<std::string()>& name, double demand, double delivered, double unit_cost) {
  constexpr double kRounding = 1e-7;  // relative to the demand
  if (demand - delivered > kRounding * demand) entries_.push_back({name(), delivered, demand - delivered, unit_cost});
}

std::vector<const Shortfalls::Entry*> Shortfalls::ranked() const {
  std::vector<const Entry*> ranking;
  for (const Entry& entry : entries_) ranking.push_back(&entry);
  std::ranges::stable_sort(ranking, std::greater(), &Entry::missing);
  return ranking;
}

std::string Shortfalls::table(std::int32_t max_rows) const {
  SummaryTable table("shortfall", {"commodity", "delivered", "short by", "cost of a unit"}, max_rows);
  for (const Entry* entry : ranked()) {
    table.add({entry->name, amount_text(entry->delivered), amount_text(entry->missing), amount_text(entry->unit_cost)});
  }
  return table.text();
}

report::BarChart Shortfalls::chart() const {
  report::BarChart chart{{"Shortfall"}, "amount", {"short", "delivered"}};
  for (const Entry* entry : ranked()) chart.bars.push_back({entry->name, {entry->missing, entry->delivered}});
  return chart;
}

}  // namespace weir
