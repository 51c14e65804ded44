#include "models/reliable_transport/calibration.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

#include "core/random.hpp"

namespace weir::reliable_transport {
namespace {

/// The samples 0, 3, 6, ... shape the deliveries, so that both parts cover all seasons.
constexpr std::int32_t kShapeStride = 3;

/// The greatest k with P(Binomial(days, epsilon) <= k) <= 1 - confidence, or -1.
std::int32_t allowed_misses(std::int32_t days, double epsilon, double confidence) {
  double log_term = days * std::log1p(-epsilon);
  double sum = 0;
  for (std::int32_t misses = 0; misses < days; ++misses) {
    sum += std::exp(log_term);
    if (sum > 1 - confidence) return misses - 1;
    log_term += std::log((days - misses) / (misses + 1.0) * epsilon / (1 - epsilon));
  }
  return days - 1;
}

struct SampleParts {
  double mean = 0;
  double deviation = 0;
  bool is_certain = false;  ///< all samples are equal
  std::vector<double> held_out;
};

/// Independent samples may come in any order, such as sorted, so they are shuffled into days. One fixed shuffle of the
/// ranks would bias the scores, so the seed comes from the samples' mantissas, which scaling by a power of 2 does not
/// change.
SampleParts split(std::vector<double> samples, bool is_joint, std::int32_t days, Random& random) {
  if (!is_joint) {
    std::ranges::sort(samples);
    int exponent = 0;
    for (const double sample : samples)
      random = Random(random.bits() ^ std::bit_cast<std::uint64_t>(std::frexp(sample, &exponent)));
    random.shuffle(samples);
  }
  SampleParts parts{.mean = samples[0], .is_certain = std::ranges::min(samples) == std::ranges::max(samples)};
  if (parts.is_certain) return parts;
  std::vector<double> shape;
  for (std::int32_t at = 0; at < count_of(samples); ++at) {
    (at % kShapeStride != 0 && count_of(parts.held_out) < days ? parts.held_out : shape).push_back(samples[at]);
  }
  parts.mean = std::accumulate(shape.begin(), shape.end(), 0.0) / count_of(shape);
  for (const double sample : shape) parts.deviation += (sample - parts.mean) * (sample - parts.mean);
  const bool varies = std::ranges::min(shape) < std::ranges::max(shape);
  parts.deviation = varies ? std::sqrt(parts.deviation / count_of(shape)) : 0;
  return parts;
}

}  // namespace

double samples_needed(double epsilon, double confidence) {
  const double days = std::max(1.0, std::ceil(std::log1p(-confidence) / std::log1p(-epsilon)));
  return days + std::ceil(days / (kShapeStride - 1));
}

std::optional<Calibration> calibrate(const Model& model) {
  std::int32_t fewest = count_of(model.customers.front().samples);
  for (const Customer& customer : model.customers) fewest = std::min(fewest, count_of(customer.samples));
  Calibration found{.days = fewest - (fewest + kShapeStride - 1) / kShapeStride};
  found.misses = allowed_misses(found.days, model.epsilon, *model.confidence);
  if (found.misses < 0) return std::nullopt;

  Random random(1);
  std::vector<SampleParts> parts;
  double least_deviation = kInfinity;
  for (const Customer& customer : model.customers) {
    parts.push_back(split(customer.samples, model.joint, found.days, random));
    if (parts.back().deviation > 0) least_deviation = std::min(least_deviation, parts.back().deviation);
  }
  std::vector<double> scores(found.days, -kInfinity);
  for (SampleParts& part : parts) {
    if (part.deviation == 0) part.deviation = least_deviation < kInfinity ? least_deviation : 1;
    for (std::size_t day = 0; day < part.held_out.size(); ++day) {
      scores[day] = std::max(scores[day], (part.held_out[day] - part.mean) / part.deviation);
    }
  }
  std::ranges::sort(scores, std::greater());
  const double threshold = scores[found.misses];
  for (const SampleParts& part : parts) {
    double amount = part.is_certain ? part.mean : std::max(0.0, part.mean + threshold * part.deviation);
    // Rounding must not leave out a sample whose score is the threshold.
    for (const double sample : part.held_out) {
      if ((sample - part.mean) / part.deviation <= threshold) amount = std::max(amount, sample);
    }
    found.amounts.push_back(amount);
  }
  return found;
}

Model with_demands(const Model& model, const std::vector<double>& amounts) {
  Model certain{.suppliers = model.suppliers, .routes = model.routes};
  for (std::size_t at = 0; at < amounts.size(); ++at)
    certain.customers.push_back({model.customers[at].id, {amounts[at]}});
  return certain;
}

}  // namespace weir::reliable_transport
