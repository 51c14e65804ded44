#include "engine/mip/parallel/root_partner.hpp"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <stop_token>
#include <utility>

#include "core/parallel/jobs.hpp"
#include "engine/mip/parallel/helper.hpp"

namespace weir {
namespace {

/// Of the lead's work. The partner has nearly always come this far, so the lead need not wait.
constexpr double kPartnerShare = 0.7;
/// For building the partner's worker, most of which is not counted as work.
constexpr std::int64_t kHeadStartPerEntry = 30;

MipSettings eager_settings(const MipSettings& settings) {
  MipSettings eager = with_later_seed(settings, 1);
  eager.emphasis = Emphasis::kSolutions;
  eager.heuristics.warm_up_work = 0;
  return eager;
}

/// Works in turns, each a call of all heuristics. The lead takes them itself if the host has no thread to spare.
class RootPartner final : public Observer {
 public:
  RootPartner(MipRun& run, Worker& lead, SubMipSolver sub_mip_solver)
      : run_(run),
        lead_(lead.context()),
        start_(run.budget.work() + kHeadStartPerEntry * lead_.problem().rows.entry_count()),
        control_(job_control(run.budget)),
        budget_(control_),
        helper_(run, eager_settings(run.settings), {}, sub_mip_solver, budget_) {
    if (!lead_.values().empty()) root_ = lead.root_state();
    control_.stop = stop_.get_token();
    control_.observer = this;  // set after the helper's own search is built, which therefore does not call it
    helper_.run.search.set_callback([this](const SearchProgress& progress) {
      if (progress.new_incumbent) note({progress.work, helper_.run.solutions.incumbent()});
      return true;
    });
  }

  void lead(const Worker::RootStep& step) {
    const std::stop_callback interrupt(run_.budget.control().stop, [this] { stop_.request_stop(); });
    bool is_open = false;
    try {
      is_open = step([this] { collect(due()); });
    } catch (...) {
      end_at(kNothing);
      throw;
    }
    // The clock makes a run unrepeatable anyway, so then nobody waits, and all solutions count.
    const StopReason reason = run_.budget.stop_reason();
    const bool is_unrepeatable = reason == StopReason::kTime || reason == StopReason::kInterrupt;
    const std::int64_t last = is_open && !is_unrepeatable && reason != StopReason::kSolutions ? due() : kNothing;
    end_at(last);
    work_until(last);
    hand_over(is_unrepeatable ? kUnlimited : last);
  }
  void help() { work_until(limit_); }

  void iteration(const Iteration& /*iteration*/) override { reach(budget_.work()); }
  /// Only sub-MIPs call this, whose work reaches the budget at their end.
  void node(const SearchProgress& progress) override { reach(budget_.work() + progress.work); }

 private:
  static constexpr std::int64_t kNothing = -1;  // less than any stamp

  struct Finding {
    std::int64_t work;
    std::vector<double> solution;
    std::optional<double> refuted_cutoff;  ///< in place of a solution: none lies within this
  };

  // On the lead's thread.

  /// The partner's work up to which its findings count by now.
  std::int64_t due() const { return std::llround(kPartnerShare * static_cast<double>(run_.budget.work() - start_)); }
  void collect(std::int64_t work) {
    if (run_.budget.stop_reason() != StopReason::kNone) return;
    work_until(work);
    hand_over(work);
  }
  void end_at(std::int64_t work) {
    const std::scoped_lock lock(mutex_);
    limit_ = work;
    if (reached_ > limit_) stop_.request_stop();
  }
  void hand_over(std::int64_t work) {
    while (std::optional<Finding> finding = take_finding(work)) {
      if (run_.budget.stop_reason() == StopReason::kSolutions) return;
      if (!finding->refuted_cutoff) {
        run_.solutions.submit(std::move(finding->solution), "scout");  // the released name of the statistic
      } else if (lead_.cutoff() <= *finding->refuted_cutoff) {
        lead_.propagation().add_clause({});  // the empty clause: no better solution is left
      }
    }
  }
  std::optional<Finding> take_finding(std::int64_t work) {
    const std::scoped_lock lock(mutex_);
    if (findings_.empty() || findings_.front().work > work) return std::nullopt;
    Finding first = std::move(findings_.front());
    findings_.pop_front();
    return first;
  }

  // On either thread.

  /// Returns once the partner is beyond this work, which is read under the lock. It waits only for a thread that is
  /// taking a turn.
  void work_until(const std::int64_t& work) {
    std::unique_lock lock(mutex_);
    while (!is_over_ && reached_ <= work) {
      if (is_in_turn_) {
        progress_.wait(lock);
        continue;
      }
      is_in_turn_ = true;
      lock.unlock();
      std::exception_ptr failure;
      bool goes_on = false;
      try {
        goes_on = take_turn();
      } catch (...) {
        failure = std::current_exception();
      }
      lock.lock();
      is_in_turn_ = false;
      is_over_ = !goes_on;
      reached_ = std::max(reached_, budget_.work());
      progress_.notify_all();
      if (failure) std::rethrow_exception(failure);
    }
  }
  bool take_turn() {
    if (!helper_.worker) {
      helper_.run.search.push({});
      if (!helper_.run.search.next() || !helper_.build_worker(root_)) return false;
    }
    if (helper_.worker->search_for_solutions(root_.has_value())) return !budget_.spent();
    if (helper_.worker->context().propagation().is_infeasible() && !budget_.spent())
      note({.work = budget_.work(), .refuted_cutoff = helper_.run.search.cutoff()});
    return false;
  }
  void note(Finding finding) {
    const std::scoped_lock lock(mutex_);
    findings_.push_back(std::move(finding));
  }
  void reach(std::int64_t work) {
    const std::scoped_lock lock(mutex_);
    reached_ = std::max(reached_, work);
    if (reached_ > limit_) stop_.request_stop();
    progress_.notify_all();
  }

  MipRun& run_;
  NodeContext& lead_;
  std::int64_t start_;  ///< of the lead's work
  std::stop_source stop_;

  // These belong to the thread that takes a turn.
  Control control_;
  Budget budget_;
  Helper helper_;
  std::optional<RootState> root_;  ///< once the lead has solved the first LP

  std::mutex mutex_;  ///< guards the rest
  std::condition_variable progress_;
  std::deque<Finding> findings_;
  std::int64_t reached_ = 0;  ///< no later finding has a smaller stamp
  std::int64_t limit_ = kUnlimited;
  bool is_in_turn_ = false;
  bool is_over_ = false;
};

}  // namespace

void search_beside(MipRun& run, Worker& lead, const Worker::RootStep& step, SubMipSolver sub_mip_solver) {
  RootPartner partner(run, lead, sub_mip_solver);
  run_jobs(2, 2, [&](std::int32_t job) { job == 0 ? partner.lead(step) : partner.help(); });
}

}  // namespace weir
