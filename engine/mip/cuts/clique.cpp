#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "engine/mip/cuts/builtin.hpp"

namespace weir {
namespace {

constexpr std::size_t kMaxVertices = 4096;  // so that the adjacency matrix takes 2 MB
constexpr double kMinCliqueWeight = 1.02;
constexpr std::int64_t kWorkPerLpIteration = 1000;  // a slow LP repays a longer search
constexpr std::int64_t kExtensionsPerRound = 20;    // the work that is left must suffice for so many
constexpr std::size_t kWorkPerMembership = 15;      // for sorting it

/// Clique cuts: of literals that exclude each other in pairs, at most one is true. On the graph of the fractional
/// literals it grows a clique from each vertex, heaviest neighbour first. One that weighs over 1 is then extended by
/// literals of value 0, which costs no violation and strengthens the cut.
class CliqueSeparator final : public BuiltinSeparator {
 public:
  explicit CliqueSeparator(const SeparatorSetup& setup) : BuiltinSeparator(setup), table_(setup.knowledge.cliques) {}

  void start(const WorkingProblem& problem) override { stamps_.assign(2 * problem.column_count(), 0); }

  void separate(NodeView& node, CutSink& cuts) override {
    if (table_.clique_count() == 0) return;
    list_vertices(node);
    connect_vertices(node);
    const std::int64_t deadline =
        work_deadline(node, parameters_.clique_passes) + kWorkPerLpIteration * node.lp().iterations();
    std::vector<std::uint8_t> covered(vertices_.size());
    for (std::size_t first = 0; first < vertices_.size() && node.work() < deadline && !node.spent(); ++first) {
      if (covered[first] != 0 || grow_from(first, node) < kMinCliqueWeight) continue;
      std::vector<Literal> clique;
      for (const std::size_t vertex : members_) {
        covered[vertex] = 1;
        clique.push_back(vertices_[vertex].literal);
      }
      extend(clique, node, node.work() + (deadline - node.work()) / kExtensionsPerRound);
      offer(clique, cuts);
    }
  }

 private:
  struct Vertex {
    Literal literal;
    double weight;
  };
  using Word = std::uint64_t;

  std::span<Word> neighbours(std::size_t vertex) { return std::span(adjacency_).subspan(vertex * words_, words_); }
  static Word bit(std::size_t vertex) { return Word{1} << (vertex % 64); }

  void list_vertices(const NodeView& node) {
    vertices_.clear();
    for (const Col column : node.fractional()) {
      const double value = node.values()[to_int(column)];
      for (const Vertex vertex : {Vertex{literal(column, true), value}, Vertex{literal(column, false), 1 - value}}) {
        if (!table_.cliques_of(vertex.literal).empty()) vertices_.push_back(vertex);
      }
    }
    random_.shuffle(vertices_);
    std::ranges::stable_sort(vertices_, std::greater<>(), &Vertex::weight);
    vertices_.resize(std::min(vertices_.size(), kMaxVertices));
    words_ = (vertices_.size() + 63) / 64;
  }

  void connect_vertices(NodeView& node) {
    std::vector<std::pair<Clique, std::size_t>> memberships;
    for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex) {
      for (const Clique clique : table_.cliques_of(vertices_[vertex].literal)) memberships.emplace_back(clique, vertex);
    }
    std::ranges::sort(memberships);
    adjacency_.assign(vertices_.size() * words_, 0);
    for (auto first = memberships.begin(), last = first; first != memberships.end(); first = last) {
      last = std::find_if(first, memberships.end(), [&](const auto& other) { return other.first != first->first; });
      if (last - first == 1) continue;
      common_.assign(words_, 0);
      for (auto member = first; member != last; ++member) common_[member->second / 64] |= bit(member->second);
      for (auto member = first; member != last; ++member) {
        for (std::size_t word = 0; word < words_; ++word) neighbours(member->second)[word] |= common_[word];
      }
    }
    for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex) neighbours(vertex)[vertex / 64] &= ~bit(vertex);
    node.charge(std::ssize(memberships) * static_cast<std::int64_t>(words_ + kWorkPerMembership));
  }

  /// Fills `members_`, and returns their weight.
  double grow_from(std::size_t first, NodeView& node) {
    members_.assign(1, first);
    common_.assign(neighbours(first).begin(), neighbours(first).end());
    double weight = vertices_[first].weight;
    for (std::size_t word = 0; word < words_; ++word) {
      while (common_[word] != 0) {
        const std::size_t vertex = 64 * word + std::countr_zero(common_[word]);
        members_.push_back(vertex);
        weight += vertices_[vertex].weight;
        for (std::size_t rest = word; rest < words_; ++rest) common_[rest] &= neighbours(vertex)[rest];
      }
    }
    node.charge(std::ssize(members_) * static_cast<std::int64_t>(words_ + 2));
    return weight;
  }

  /// Gives the literals that share a clique with `member` a new stamp, and lists them if asked to.
  void stamp_neighbours(Literal member, NodeView& node, std::vector<Literal>* list) {
    ++stamp_;
    for (const Clique clique : table_.cliques_of(member)) {
      for (const Literal other : table_.literals(clique)) {
        if (list != nullptr && other != member && stamps_[other] != stamp_) list->push_back(other);
        stamps_[other] = stamp_;
      }
      node.charge(std::ssize(table_.literals(clique)));
    }
    stamps_[member] = 0;
  }

  void keep_neighbours(Literal member, std::vector<Literal>& candidates, NodeView& node) {
    constexpr std::size_t kFewCandidates = 30;  // then asking the table about each is cheaper than stamping
    if (candidates.size() <= kFewCandidates) {
      node.charge(std::ssize(candidates) * (5 + 2 * std::ssize(table_.cliques_of(member))));
      std::erase_if(candidates, [&](Literal other) {
        return column_of(other) == column_of(member) || !table_.conflict(member, other);
      });
    } else {
      stamp_neighbours(member, node, nullptr);
      std::erase_if(candidates, [&](Literal other) { return stamps_[other] != stamp_; });
    }
  }

  void extend(std::vector<Literal>& clique, NodeView& node, std::int64_t deadline) {
    std::vector<Literal> candidates;
    stamp_neighbours(clique.front(), node, &candidates);
    for (const Literal member : std::span(clique).subspan(1)) keep_neighbours(member, candidates, node);
    // The literals that the LP would take next, for their low reduced cost, go first.
    const std::span<const double> costs = node.lp().reduced_costs();
    std::ranges::stable_sort(candidates, std::greater<>(),
                             [&](Literal other) { return std::abs(costs[to_int(column_of(other))]); });
    while (!candidates.empty() && node.work() < deadline) {
      clique.push_back(candidates.back());
      keep_neighbours(clique.back(), candidates, node);
    }
  }

  static void offer(std::span<const Literal> clique, CutSink& cuts) {
    Inequality cut{.rhs = 1};
    for (const Literal member : clique) {
      cut.push(to_int(column_of(member)), value_of(member) ? 1 : -1);
      if (!value_of(member)) --cut.rhs;
    }
    add_cut(cuts, cut);
  }

  const CliqueTable& table_;
  std::vector<Vertex> vertices_;  ///< by falling weight
  std::size_t words_ = 0;         ///< in a set of vertices
  std::vector<Word> adjacency_;
  std::vector<Word> common_;
  std::vector<std::size_t> members_;
  Array<Literal, std::int64_t> stamps_;
  std::int64_t stamp_ = 0;
};

}  // namespace

std::shared_ptr<Separator> make_clique_separator(const SeparatorSetup& setup) {
  return std::make_shared<CliqueSeparator>(setup);
}

}  // namespace weir
