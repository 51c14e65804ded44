#include <cmath>
#include <limits>

#include <weir/error.hpp>

#include "algorithms/formats/node_numbers.hpp"
#include "algorithms/formats/path_files.hpp"
#include "algorithms/formats/tntp.hpp"
#include "algorithms/paths/lengths.hpp"
#include "core/text/line_scanner.hpp"

namespace weir {
namespace {

/// Whole lengths whose sizes add up to less than this lose nothing as doubles.
constexpr double kExactTotal = 0x1p51;

/// Keeps the lengths of a file exactly, until it is known which type they need.
class LengthList {
 public:
  void add(std::int64_t length) {
    reals_.push_back(static_cast<double>(length));
    wholes_.push_back(length);
    total_ += std::abs(static_cast<double>(length));
  }
  void add(double length) { reals_.push_back(length); }
  bool is_whole() const { return count_of(wholes_) == reals_.size(); }

  decltype(PathNetwork::lengths) take() && {
    if (!is_whole() || total_ < kExactTotal) return std::move(reals_);
    return Array<Arc, WideLength>(std::vector<WideLength>(wholes_.begin(), wholes_.end()));
  }

 private:
  Array<Arc, double> reals_;
  std::vector<std::int64_t> wholes_;
  double total_ = 0;
};

bool next_data_line(LineScanner& lines) {
  while (lines.next_line()) {
    if (!lines.rest().empty() && lower_case(lines.rest()[0]) != 'c') return true;
  }
  return false;
}

std::int32_t read_count(LineScanner& lines, std::string_view what, std::int32_t most) {
  const std::int64_t count = lines.integer(what);
  if (count < 0 || count > most) lines.fail(fmt::format("{} must be from 0 to {}, not {}", what, most, count));
  return static_cast<std::int32_t>(count);
}

Node read_node(LineScanner& lines, std::string_view what, std::int32_t count) {
  const std::string_view text = lines.field(what);
  const std::optional<Node> node = parse_node_number(text, count);
  if (!node) lines.fail(bad_node_number(what, text, count));
  return *node;
}

void read_length(LineScanner& lines, const LogSink& log, LengthList& lengths) {
  const std::string_view text = lines.field("the length");
  if (const std::optional<std::int64_t> whole = parse_integer(text)) return lengths.add(*whole);
  const std::optional<double> real = parse_real(text);
  if (!real || std::abs(*real) >= 0x1p63) {
    lines.fail(fmt::format("the length must be a number within 64 bits, not {}", in_quotes(text)));
  }
  if (lengths.is_whole()) lines.warn(log, "a length is not written as an integer, so sums are rounded");
  lengths.add(*real);
}

PathNetwork parse_dimacs(const TextFile& file, const LogSink& log) {
  LineScanner lines(file);
  if (!next_data_line(lines) || !equal_ignoring_case(lines.next_field(), "p") ||
      !equal_ignoring_case(lines.next_field(), "sp")) {
    lines.fail("expected 'p sp NODES ARCS', or the metadata of a TNTP network");
  }
  const std::int32_t nodes = read_count(lines, "the number of nodes", most_nodes_in(file));
  const std::int32_t arcs = read_count(lines, "the number of arcs", std::numeric_limits<std::int32_t>::max());
  lines.expect_line_end();
  std::vector<ArcEnds> ends;
  LengthList lengths;
  while (next_data_line(lines)) {
    if (!equal_ignoring_case(lines.next_field(), "a")) lines.fail("expected 'a FROM TO LENGTH'");
    if (count_of(ends) == arcs) lines.fail(fmt::format("more arcs than the {} of the 'p' line", arcs));
    ends.push_back({read_node(lines, "the tail", nodes), read_node(lines, "the head", nodes)});
    read_length(lines, log, lengths);
    lines.expect_line_end();
  }
  if (count_of(ends) < arcs) lines.fail(fmt::format("the file ends after {} of {} arcs", ends.size(), arcs));
  return {Digraph(nodes, std::move(ends)), std::move(lengths).take(), nodes};
}

}  // namespace

PathNetwork parse_path_network(const TextFile& file, std::string_view weight, const LogSink& log) {
  if (!looks_like_tntp(file)) {
    PathNetwork network = parse_dimacs(file, log);
    if (weight.empty() || equal_ignoring_case(weight, "length")) return network;
    throw InputError(file.name(), "", fmt::format("there is no column {}; DIMACS has only length", in_quotes(weight)));
  }
  TntpNetwork roads = parse_tntp_network(file);
  try {
    Array<Arc, double> lengths = roads.column(weight.empty() ? "free_flow_time" : weight);
    check_lengths(roads.graph, lengths);
    return {std::move(roads.graph), std::move(lengths), roads.zone_count, roads.first_thru_node};
  } catch (const InputError& error) {
    throw InputError(file.name(), error.place(), error.cause());
  }
}

PathNetwork read_path_network(const std::string& path, std::string_view weight, const LogSink& log) {
  return parse_path_network(TextFile::read(path), weight, log);
}

}  // namespace weir
