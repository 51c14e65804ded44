#include <algorithm>
#include <vector>

#include <weir/command_line.hpp>
#include <weir/extend/pricing_rule.hpp>

class LazyEdge : public weir::DualPricingRule {
 public:
  explicit LazyEdge(const weir::Options& options)
      : trust_(options.real("lazy.trust")), raises_(options, "lazy.raises") {}

  void start(weir::SimplexView& simplex) override { weights_.assign(simplex.row_count(), 1); }

  int choose(weir::SimplexView& /*simplex*/, std::span<const Candidate> rows) override {
    const auto merit = [&](Candidate row) { return row.violation * row.violation / weights_[row.index]; };
    return std::ranges::max(rows, {}, merit).index;
  }

  void update(weir::SimplexView& simplex, const Exchange& step) override {
    double norm = 0;
    for (const int row : step.inverse_row.nonzeros) norm += step.inverse_row[row] * step.inverse_row[row];
    norm /= step.pivot * step.pivot;
    int raised = 0;
    for (const int at : step.column.nonzeros) {
      const double guess = trust_ * step.column[at] * step.column[at] * norm;
      raised += guess > weights_[at] ? 1 : 0;
      weights_[at] = std::max(weights_[at], guess);
    }
    weights_[step.position] = norm;
    raises_.add(raised);
    simplex.charge(std::ssize(step.inverse_row.nonzeros) + std::ssize(step.column.nonzeros));
  }

 private:
  double trust_;
  weir::Counter raises_;
  std::vector<double> weights_;
};

int main(int argc, char** argv) {
  weir::Plugins plugins;
  plugins.add<LazyEdge>("lazy");
  plugins.add_option({"lazy.trust", weir::OptionType::kReal, "1", 0, 10, {}, "Factor on the guessed weights"});
  return weir::run_command_line(argc, argv, plugins);
}
