// The expert parameters of every part, as rows of an option table.

#include "core/options/expert.hpp"

#include <array>
#include <deque>

#include "algorithms/flow/min_cost/method.hpp"
#include "app/registry/model_options.hpp"
#include "core/text/format.hpp"
#include "engine/benders/parameters.hpp"
#include "engine/decomposition/parameters.hpp"
#include "engine/explain/parameters.hpp"
#include "engine/lp/driver/method_settings.hpp"
#include "engine/lp/simplex/settings.hpp"
#include "engine/mip/model/parameters.hpp"
#include "engine/piecewise/parameters.hpp"
#include "engine/presolve/parameters.hpp"
#include "engine/search/search_team.hpp"

namespace weir {
namespace {

std::vector<ExpertParameters::Declaration> declarations() {
  std::vector<ExpertParameters::Declaration> all;
  // Linear programs
  MethodParameters{all};
  SimplexParameters{all};
  LuParameters{all};
  BarrierParameters{all};
  PdhgParameters{all};
  CrossoverParameters{all};

  // Presolve
  PresolveParameters{all};

  // Column generation, piecewise-linear functions and the IIS
  ColumnGenerationParameters{all};
  BranchAndPriceParameters{all};
  PiecewiseParameters{all};
  IisParameters{all};

  // Benders decomposition
  BendersParameters{all};

  // Tree searches
  TeamParameters{all};

  // Integer programs
  TreeParameters{all};
  ConflictParameters{all};
  CutParameters{all};
  HeuristicParameters{all};
  ClauseSearchParameters{all};
  BranchingParameters{all};

  // Flows and models
  flow::MinCostFlowParameters{all};
  declare_model_parameters(all);

  return all;
}

/// A parameter that is removed moves here, as `text_option("expert.NAME", "", "What replaces it")`.
constexpr std::array kRetired{
    text_option("expert.barrier.max_dense_columns", "", "Long columns are now kept as unknowns, by predicted work"),
    text_option("expert.barrier.dense_column_length", "", "Long columns are now kept as unknowns, by predicted work"),
};

class ExpertTable {
 public:
  ExpertTable() {
    for (const auto& [name, type, initial, lowest, highest, help] : declarations()) {
      const std::string& full_name = texts_.emplace_back(fmt::format("{}{}", kExpertPrefix, name));
      const std::string& initial_text = texts_.emplace_back(fmt::format("{}", initial));
      rows_.push_back({full_name, type, initial_text, lowest, highest, {}, help});
    }
  }
  std::span<const OptionInfo> rows() const { return rows_; }

 private:
  std::deque<std::string> texts_;  // what the rows point to
  std::vector<OptionInfo> rows_;
};

}  // namespace

std::span<const OptionInfo> expert_table() {
  static const ExpertTable table;
  return table.rows();
}

std::span<const OptionInfo> retired_expert_table() { return kRetired; }

}  // namespace weir
