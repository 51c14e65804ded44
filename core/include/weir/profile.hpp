#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace weir {

class Budget;

/// Time, calls and work units by phase, as a tree. Point `Control::profile` at one; it accumulates over solves, and
/// serves one thread at a time.
class Profile {
 public:
  /// The totals of one named step under one parent.
  struct Phase {
    std::string name;
    std::int32_t parent = -1;  ///< position in `phases()`, or -1 at the top
    std::int64_t calls = 0;
    std::int64_t work = 0;
    double seconds = 0;
    /// Of all threads of the process. Reading that clock is slow, so only the first three levels of the tree have it.
    std::optional<double> cpu_seconds{};
  };
  /// What a report shows.
  struct View {
    bool is_flat = false;  ///< one line for each name, with its time outside its children, the longest first
    double min_share = 0;  ///< phases below the top level with a smaller share of the time are left out
  };

  /// A parent comes before its children, and its figures include theirs.
  const std::vector<Phase>& phases() const { return phases_; }
  /// The tree as an indented table. Shares are of `run_seconds`, or of the sum of all phases if that is larger. A
  /// parent's time outside its children is shown as "(other)" if it is at least 1%.
  std::string report(double run_seconds = 0) const;
  std::string report(double run_seconds, const View& view) const;

 private:
  friend class PhaseTimer;
  friend class ScopedTimer;
  struct OpenPhase {
    std::int32_t position;
    const Budget* budget;  ///< that counts its work, if any does
    double seconds;
    double cpu_seconds;
    std::int64_t work;
  };

  void enter(std::string_view name, const Budget* budget);
  void leave();

  std::vector<Phase> phases_;
  std::vector<OpenPhase> open_;
};

/// Books the time and work during its lifetime as a phase, below the one that is open. With a null profile it does
/// nothing. A plug-in gets the profile from `NodeView::profile`.
class PhaseTimer {
 public:
  PhaseTimer(Profile* profile, std::string_view name);
  ~PhaseTimer();
  PhaseTimer(const PhaseTimer&) = delete;
  PhaseTimer& operator=(const PhaseTimer&) = delete;

 private:
  Profile* profile_;
};

}  // namespace weir
