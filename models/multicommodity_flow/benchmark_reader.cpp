// The import formats `mcf` and `dow` of the public benchmarks.

#include <unordered_map>

#include "core/text/format.hpp"
#include "core/text/line_scanner.hpp"
#include "core/text/numbers.hpp"
#include "models/common/validation.hpp"
#include "models/multicommodity_flow/kind.hpp"

namespace weir::multicommodity_flow {
namespace {

/// Both formats have a line with the numbers of nodes, arcs and commodities, or a line for each; then a line for each
/// arc, and one for each commodity. A title may come first. Only the nodes that these lines name are created.
class BenchmarkReader {
 public:
  BenchmarkReader(const TextFile& file, bool has_fixed_costs) : lines_(file), has_fixed_costs_(has_fixed_costs) {}

  Model read() {
    next_line("the numbers of nodes, arcs and commodities");
    if (LineScanner ahead = lines_; !parse_real(ahead.next_field())) next_line("the number of nodes");
    node_count_ = count("the number of nodes");
    const std::int64_t arc_count = count("the number of arcs");
    const std::int64_t commodity_count = count("the number of commodities");
    lines_.expect_line_end();
    while (model_.arcs.size() < arc_count) {
      next_line(fmt::format("arc {} of {}", model_.arcs.size() + 1, arc_count));
      read_arc();
    }
    while (model_.commodities.size() < commodity_count) {
      next_line(fmt::format("commodity {} of {}", model_.commodities.size() + 1, commodity_count));
      read_commodity();
    }
    while (lines_.next_line()) {
      if (!lines_.rest().empty()) lines_.fail(fmt::format("is past the last of the {} commodities", commodity_count));
    }
    return std::move(model_);
  }

 private:
  void next_line(std::string_view what) {
    while (lines_.next_line()) {
      if (!lines_.rest().empty()) return;
    }
    lines_.fail(fmt::format("the file ends before {}", what));
  }

  std::int64_t count(std::string_view what) {
    constexpr std::int64_t kMaxCount = 1'000'000'000;
    if (lines_.rest().empty()) next_line(what);
    const std::int64_t value = lines_.integer(what);
    if (value < 1 || value > kMaxCount) lines_.fail(fmt::format("{} must be from 1 to {}", what, kMaxCount));
    return value;
  }

  Node node(std::string_view what) {
    const std::int64_t number = lines_.integer(what);
    if (number < 1 || number > node_count_) lines_.fail(fmt::format("{} must be from 1 to {}", what, node_count_));
    const auto [found, is_new] = nodes_.try_emplace(number, Node{model_.nodes.size()});
    if (is_new) model_.nodes.push_back({std::to_string(number)});
    return found->second;
  }

  double amount(std::string_view what) {
    const double value = lines_.real(what);
    if (!kAmount.contains(value)) lines_.fail(fmt::format("{} must be from 0 to {:g}", what, kMaxModelNumber));
    return value;
  }

  void read_arc() {
    Link link{node("the arc's tail"), node("the arc's head"), amount("the cost"), lines_.real("the capacity")};
    if (link.capacity < 0) link.capacity = kInfinity;
    if (has_fixed_costs_) {
      link.fixed_cost = amount("the fixed cost");
      for (int unused = 0; unused < 2 && !lines_.rest().empty(); ++unused) lines_.real("an unused number");
    }
    lines_.expect_line_end();
    model_.arcs.push_back(std::move(link));
  }

  void read_commodity() {
    Shipment shipment{node("the source"), node("the sink"), amount("the demand")};
    lines_.expect_line_end();
    if (shipment.source == shipment.sink) lines_.fail("the sink is the source as well");
    model_.commodities.push_back(std::move(shipment));
  }

  LineScanner lines_;
  bool has_fixed_costs_;
  std::int64_t node_count_ = 0;
  std::unordered_map<std::int64_t, Node> nodes_;
  Model model_;
};

}  // namespace

Model read_benchmark(const TextFile& file, bool has_fixed_costs) {
  return BenchmarkReader(file, has_fixed_costs).read();
}

}  // namespace weir::multicommodity_flow
