// From a plain problem and its blocks to a `Decomposition`.
#include <algorithm>
#include <bit>
#include <map>
#include <unordered_map>

#include <weir/error.hpp>

#include "core/hasher.hpp"
#include "core/interruption.hpp"
#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "engine/benders/blocks.hpp"
#include "engine/linalg/sparse/vectors.hpp"
#include "engine/problem/objective.hpp"

namespace weir::benders {
namespace {

struct Members {
  std::vector<Col> columns;
  std::vector<Row> rows;
};

/// By block number. The master is the first, even if it is empty.
std::map<std::int32_t, Members> members_of(const Problem& problem, const SparseMatrix& by_rows, const Blocks& blocks) {
  if (blocks.size() != problem.column_count()) {
    throw InputError("blocks", fmt::format("there are {} for {} columns", blocks.size(), problem.column_count()));
  }
  std::map<std::int32_t, Members> members{{0, {}}};
  for (const Col column : blocks.indices()) {
    if (blocks[column] < 0) throw InputError(problem.name(column), "its block has a negative number");
    members[blocks[column]].columns.push_back(column);
  }
  for (const Row row : IndexRange<Row>(problem.row_count())) {
    std::int32_t own = 0;
    for (const std::int32_t column : line_of(by_rows, to_int(row)).indices()) {
      const std::int32_t block = blocks[Col{column}];
      if (block > 0 && own > 0 && block != own) {
        throw InputError("blocks", fmt::format("the row {} has columns of the blocks {} and {}",
                                               in_quotes(problem.name(row)), own, block));
      }
      own = std::max(own, block);
    }
    members[own].rows.push_back(row);
  }
  return members;
}

std::uint64_t hash_of(const SparseMatrix& matrix) {
  return Hasher().add_all(matrix.starts).add_all(matrix.indices).add_all(matrix.values).value();
}

/// The changes that give `shared` the bounds and costs of `own`.
std::vector<Change> differences(const ProblemArrays& own, const ProblemArrays& shared) {
  std::vector<Change> changes;
  const auto compare = [&](Change::Kind kind, const std::vector<double> ProblemArrays::* numbers) {
    for (std::int32_t k = 0; k < count_of(own.*numbers); ++k) {
      if ((own.*numbers)[k] != (shared.*numbers)[k]) changes.push_back({kind, Row{k}, Col{k}, (own.*numbers)[k]});
    }
  };
  compare(Change::Kind::kRowLower, &ProblemArrays::row_lower);
  compare(Change::Kind::kRowUpper, &ProblemArrays::row_upper);
  compare(Change::Kind::kColumnLower, &ProblemArrays::column_lower);
  compare(Change::Kind::kColumnUpper, &ProblemArrays::column_upper);
  compare(Change::Kind::kCost, &ProblemArrays::cost);
  return changes;
}

/// Adds blocks to a decomposition, and finds the matrices that it has already.
class BlockCollector {
 public:
  explicit BlockCollector(Decomposition& parts) : parts_(parts) {}

  void add(Stage stage, double weight) {
    for (double& cost : stage.own.cost) cost /= weight;
    Block block{.recourse = count_of(parts_.recourses), .technology = count_of(parts_.technologies), .weight = weight};
    const auto [recourse, is_new] = recourses_.try_emplace(hash_of(stage.own.matrix), block.recourse);
    if (!is_new && has_same_form(stage.own, parts_.recourses[recourse->second])) {
      block.recourse = recourse->second;
      block.changes = differences(stage.own, parts_.recourses[block.recourse]);
    } else {
      parts_.recourses.push_back(std::move(stage.own));
    }
    const auto [technology, is_first] = technologies_.try_emplace(hash_of(stage.technology), block.technology);
    if (!is_first && stage.technology == parts_.technologies[technology->second]) {
      block.technology = technology->second;
    } else {
      parts_.technologies.push_back(std::move(stage.technology));
    }
    parts_.append(std::move(block));
  }

 private:
  static bool has_same_form(const ProblemArrays& left, const ProblemArrays& right) {
    return left.matrix == right.matrix && left.types == right.types && left.row_count() == right.row_count();
  }

  Decomposition& parts_;
  std::unordered_map<std::uint64_t, std::int32_t> recourses_;  ///< positions by hash
  std::unordered_map<std::uint64_t, std::int32_t> technologies_;
};

}  // namespace

std::optional<Split> split(const Problem& problem, const Blocks& blocks, Budget& budget) {
  require_plain_objective(problem, "Benders decomposition");
  if (problem.has_disjunctions()) {
    throw InputError("Benders decomposition takes no SOS, semi-continuous or indicator constraints");
  }
  const ProblemArrays& whole = problem.arrays();
  const SparseMatrix by_rows = transposed(whole.matrix, whole.row_count());
  const std::map<std::int32_t, Members> members = members_of(problem, by_rows, blocks);
  // An extensive form has its costs multiplied by probabilities. A power of two restores their size without rounding.
  const double weight = 1.0 / static_cast<double>(std::bit_floor(members.size()));
  std::vector<ColumnPlace> places(whole.column_count());
  Split result;
  BlockCollector collector(result.parts);
  for (const auto& [number, own] : members) {
    if (is_halted(budget)) return std::nullopt;
    for (std::int32_t at = 0; at < count_of(own.columns); ++at) places[to_int(own.columns[at])] = {number == 0, at};
    Stage stage = extract(whole, by_rows, places, own.columns, own.rows, number == 0);
    if (number == 0) {
      result.parts.first_stage = std::move(stage.own);
    } else {
      collector.add(std::move(stage), weight);
    }
    result.columns.insert(result.columns.end(), own.columns.begin(), own.columns.end());
    result.rows.insert(result.rows.end(), own.rows.begin(), own.rows.end());
  }
  return result;
}

}  // namespace weir::benders
