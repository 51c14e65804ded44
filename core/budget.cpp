#include "core/budget.hpp"

#include <algorithm>
#include <chrono>

namespace weir {
namespace {

constexpr std::int64_t kWorkBetweenPolls = 100'000;  // a fraction of a millisecond
constexpr std::int32_t kCallsBetweenPolls = 64;
constexpr double kSecondsBetweenProgressLines = 1;

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

}  // namespace

Budget::Budget(const Control& control)
    : control_(control), start_(now()), next_progress_(kSecondsBetweenProgressLines) {}

double Budget::seconds() const { return now() - start_; }

void Budget::poll() {
  const Limits& limits = control_.limits;
  next_poll_ = std::min(work_ + kWorkBetweenPolls, limits.work);
  calls_to_poll_ = kCallsBetweenPolls;
  if (work_ >= limits.work) stop(StopReason::kWork);
  if (iterations_ >= limits.iterations) stop(StopReason::kIterations);
  if (control_.stop.stop_requested()) stop(StopReason::kInterrupt);
  if (limits.seconds < kInfinity && seconds() >= limits.seconds) stop(StopReason::kTime);
}

bool Budget::fits(std::int64_t bytes) {
  if (bytes <= control_.limits.memory) return true;
  stop(StopReason::kMemory);
  return false;
}

void Budget::stop(StopReason reason) {
  if (reason_ == StopReason::kNone) reason_ = reason;
}

Control Budget::remaining() const {
  Control rest = control_;
  const Limits& limits = control_.limits;
  rest.limits = {.memory = limits.memory};
  if (limits.seconds < kInfinity) rest.limits.seconds = std::max(0.0, limits.seconds - seconds());
  if (limits.work < kUnlimited) rest.limits.work = std::max<std::int64_t>(0, limits.work - work_);
  rest.log_level = LogLevel::kWarning;
  return rest;
}

void Budget::absorb(const Outcome& inner) {
  charge(static_cast<std::int64_t>(inner.statistics["work"]));
  if (inner.stop_reason == StopReason::kMemory) stop(StopReason::kMemory);
  poll();
}

void Budget::report(Outcome& outcome) const {
  const bool proved = outcome.status != Status::kUnknown && outcome.status != Status::kFeasible;
  if (proved) {
    outcome.stop_reason = StopReason::kNone;
  } else if (reason_ != StopReason::kNone) {
    outcome.stop_reason = reason_;
  }
  outcome.seconds = seconds();
  outcome.statistics.set("work", work_);
}

void Budget::log(LogLevel level, std::string_view line) const {
  if (logs(level)) control_.log(level, line);
}

bool Budget::progress_due() {
  if (!logs(LogLevel::kProgress)) return false;
  const double elapsed = seconds();
  if (elapsed < next_progress_) return false;
  next_progress_ = elapsed + kSecondsBetweenProgressLines;
  return true;
}

}  // namespace weir
