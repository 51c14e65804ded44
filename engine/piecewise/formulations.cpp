#include <algorithm>
#include <utility>

#include <weir/piecewise.hpp>
#include <weir/problem.hpp>

namespace weir {
namespace {

using Envelope = std::vector<Breakpoint>;

/// Computed before the problem is touched, so that a bad region changes nothing.
std::vector<Envelope> envelopes_of(const PiecewiseLinear& function, std::span<const PieceRange> regions) {
  std::vector<Envelope> envelopes;
  for (const PieceRange region : regions) envelopes.push_back(function.convex_envelope(region));
  for (std::int32_t piece = 0; regions.empty() && piece <= function.all().last; ++piece) {
    envelopes.push_back(function.convex_envelope({piece, piece}));
  }
  return envelopes;
}

/// The line through two points, scaled by the region's weight.
Expression line_through(const Breakpoint& from, const Breakpoint& to, const PiecewiseTerm::Region& region) {
  const double slope = slope_between(from, to);
  return (from.y - slope * from.x) * region.chosen + slope * region.argument;
}

Expression add_value(Problem& problem, const Envelope& envelope, const PiecewiseTerm::Region& region) {
  if (envelope.size() == 1) return envelope[0].y * region.chosen;
  if (envelope.size() == 2) return line_through(envelope[0], envelope[1], region);
  const auto [least, most] = std::ranges::minmax(envelope, {}, &Breakpoint::y);
  const Variable value = problem.add_variable({}, std::min(0.0, least.y), std::max(0.0, most.y));
  for (std::size_t corner = 1; corner < envelope.size(); ++corner) {
    problem.add_row(value >= line_through(envelope[corner - 1], envelope[corner], region));
  }
  return value;
}

void add_region(Problem& problem, const Envelope& envelope, PiecewiseTerm::Region region, PiecewiseTerm& term) {
  term.argument += region.argument;
  term.value += add_value(problem, envelope, region);
  term.regions.push_back(std::move(region));
}

/// A variable in [lower, upper] if `chosen` is 1, and 0 otherwise.
Expression add_switched(Problem& problem, double lower, double upper, Variable chosen) {
  if (lower == upper) return lower * chosen;
  const Variable part = problem.add_variable({}, std::min(0.0, lower), std::max(0.0, upper));
  if (lower != 0) problem.add_row(part >= lower * chosen);
  if (upper != 0) problem.add_row(part <= upper * chosen);
  return part;
}

PiecewiseTerm tidied(PiecewiseTerm term) {
  term.argument.combine_terms();
  term.value.combine_terms();
  return term;
}

}  // namespace

PiecewiseTerm add_multiple_choice(Problem& problem, const PiecewiseLinear& function,
                                  std::span<const PieceRange> regions) {
  const std::vector<Envelope> envelopes = envelopes_of(function, regions);
  const auto origin = std::ranges::find(envelopes, Envelope{{0, 0}});
  PiecewiseTerm term;
  Expression total;
  for (auto envelope = envelopes.begin(); envelope != envelopes.end(); ++envelope) {
    if (envelope == origin) {
      term.regions.emplace_back();
      continue;
    }
    const Variable chosen = problem.add_binary();
    total += chosen;
    add_region(problem, *envelope, {chosen, add_switched(problem, envelope->front().x, envelope->back().x, chosen)},
               term);
  }
  if (origin == envelopes.end()) {
    problem.add_row(total == 1);
  } else {
    if (total.terms.size() > 1) problem.add_row(total <= 1);
    term.regions[origin - envelopes.begin()].chosen = 1 - total;
  }
  return tidied(std::move(term));
}

PiecewiseTerm add_logarithmic(Problem& problem, const PiecewiseLinear& function, std::span<const PieceRange> regions) {
  PiecewiseTerm term;
  Expression total;
  for (const Envelope& envelope : envelopes_of(function, regions)) {
    PiecewiseTerm::Region region;
    const auto add_end = [&](double x) {
      const Variable weight = problem.add_variable({}, 0, 1);
      region.chosen += weight;
      region.argument += x * weight;
    };
    add_end(envelope.front().x);
    if (envelope.size() > 1) add_end(envelope.back().x);
    total += region.chosen;
    add_region(problem, envelope, std::move(region), term);
  }
  problem.add_row(total == 1);
  for (std::size_t bit = 1; bit < term.regions.size(); bit *= 2) {
    Expression with_bit;
    for (std::size_t number = 0; number < term.regions.size(); ++number) {
      if ((number & bit) != 0) with_bit += term.regions[number].chosen;
    }
    problem.add_row(with_bit == problem.add_binary());
  }
  return tidied(std::move(term));
}

}  // namespace weir
