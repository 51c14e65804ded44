// A separator for the lot-sizing problems of lots.py. Each item has the columns make, setup and stock in each period t.
// With D(t, l) for the demand from t to l, any set S of periods up to l gives the (l,S) inequality
//     sum over S of (make(t) - D(t, l) setup(t)) <= stock(l).
// The most violated one for each l takes the periods whose term is positive.

#include <memory>
#include <span>
#include <string>
#include <vector>

#include <weir/command_line.hpp>
#include <weir/extend/separator.hpp>
#include <weir/problem.hpp>

namespace {

struct Period {
  weir::Col make, setup, stock;
  double demand;
};

/// Empty if the problem has no such item.
std::vector<Period> periods_of(const weir::Problem& problem, std::size_t item) {
  std::vector<Period> periods;
  while (true) {
    const std::string index = "_" + std::to_string(item) + "_" + std::to_string(periods.size());
    const auto make = problem.find_variable("make" + index), setup = problem.find_variable("setup" + index),
               stock = problem.find_variable("stock" + index);
    const auto balance = problem.find_row("balance" + index);
    if (!make || !setup || !stock || !balance) return periods;
    periods.push_back({*make, *setup, *stock, problem.arrays().row_lower[weir::to_int(*balance)]});
  }
}

class LotSizingCuts : public weir::Separator {
 public:
  std::vector<weir::Col> columns_to_keep(const weir::Problem& problem) override {
    items_.clear();
    do {
      items_.push_back(periods_of(problem, items_.size()));
    } while (!items_.back().empty());
    return {};  // presolve may change any column, since add_original translates the cuts
  }

  void separate(weir::NodeView& node, weir::CutSink& cuts) override {
    const std::span<const double> values = node.original_values();
    for (const std::vector<Period>& periods : items_) {
      for (std::size_t count = 1; count <= periods.size(); ++count) {
        offer_cut(std::span(periods).first(count), values, cuts);
        node.charge(2 * static_cast<int>(count));
      }
    }
  }

  std::shared_ptr<weir::MipPlugin> copy_for_thread() const override { return std::make_shared<LotSizingCuts>(*this); }

 private:
  /// The most violated inequality whose l is the last of these periods.
  static void offer_cut(std::span<const Period> periods, std::span<const double> values, weir::CutSink& cuts) {
    constexpr double kMinViolation = 1e-3;
    const auto value = [&](weir::Col column) { return values[weir::to_int(column)]; };
    std::vector<weir::Col> columns{periods.back().stock};
    std::vector<double> coefficients{-1};
    double violation = -value(periods.back().stock), demand = 0;
    for (auto period = periods.rbegin(); period != periods.rend(); ++period) {
      demand += period->demand;
      const double term = value(period->make) - demand * value(period->setup);
      if (term <= 0) continue;
      violation += term;
      columns.insert(columns.end(), {period->make, period->setup});
      coefficients.insert(coefficients.end(), {1, -demand});
    }
    if (violation > kMinViolation) cuts.add_original(columns, coefficients, 0);
  }

  std::vector<std::vector<Period>> items_;
};

}  // namespace

int main(int argc, char** argv) {
  weir::Plugins plugins;
  plugins.add<LotSizingCuts>("lots");
  return weir::run_command_line(argc, argv, plugins);
}
