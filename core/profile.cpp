#include <algorithm>

#include <weir/observer.hpp>
#include <weir/profile.hpp>

#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"

namespace weir {
namespace {

void report_children(const std::vector<Profile::Phase>& phases, std::int32_t parent, int depth, std::string& table) {
  for (std::int32_t at = parent + 1; at < count_of(phases); ++at) {
    const Profile::Phase& phase = phases[at];
    if (phase.parent != parent) continue;
    table += fmt::format("{:<40}{:>11.6f}{:>12}{:>16}\n", std::string(std::size_t{2} * depth, ' ') + phase.name,
                         phase.seconds, phase.calls, phase.work);
    report_children(phases, at, depth + 1, table);
  }
}

}  // namespace

std::string Profile::report() const {
  std::string table = fmt::format("{:<40}{:>11}{:>12}{:>16}\n", "phase", "seconds", "calls", "work");
  report_children(phases_, -1, 0, table);
  return table;
}

void ScopedTimer::enter(const char* phase) {
  std::vector<Profile::Phase>& phases = profile_->phases_;
  const std::int32_t parent = profile_->open_;
  auto found = std::find_if(phases.begin() + parent + 1, phases.end(),
                            [&](const Profile::Phase& known) { return known.parent == parent && known.name == phase; });
  if (found == phases.end()) found = phases.insert(found, {.name = phase, .parent = parent});
  profile_->open_ = static_cast<std::int32_t>(found - phases.begin());
  start_work_ = budget_.work();
  start_seconds_ = budget_.seconds();
}

void ScopedTimer::leave() {
  Profile::Phase& phase = profile_->phases_[profile_->open_];
  ++phase.calls;
  phase.work += budget_.work() - start_work_;
  const double seconds = budget_.seconds() - start_seconds_;
  phase.seconds += seconds;
  profile_->open_ = phase.parent;
  if (Observer* const observer = budget_.control().observer) observer->phase(phase.name, seconds);
}

}  // namespace weir
