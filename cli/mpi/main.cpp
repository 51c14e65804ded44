// weir-mpi: rank 0 runs the command line, and the other ranks serve it.
#include <csignal>

#include <weir/command_line.hpp>

#include "app/study/sweep.hpp"
#include "cli/console.hpp"
#include "cli/mpi/mpi_channel.hpp"
#include "cli/solver_flags.hpp"
#include "core/text/format.hpp"
#include "engine/benders/subproblems.hpp"
#include "engine/mip/distributed/follower.hpp"

namespace weir::cli {
namespace {

int lead(MpiChannel& channel, int argc, char** argv) {
  if (channel.size() > 1) other_ranks() = &channel;
  const int exit_code = run_command_line(argc, argv);
  // After a failure the other ranks may still be working, and would not receive kQuit.
  if (exit_code == kExitFault && channel.size() > 1) MpiChannel::abort(exit_code);
  for (std::int32_t rank = 1; rank < channel.size(); ++rank) channel.send(rank, {static_cast<char>(Service::kQuit)});
  return exit_code;
}

void serve(Channel& channel) {
  // Rank 0 gets these too, and needs the others for its last checkpoint.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
  while (true) {
    const std::string call = channel.wait().bytes;
    const auto service = static_cast<Service>(call.at(0));
    if (service == Service::kQuit) return;
    if (service == Service::kBranchAndCut) serve_branch_and_cut(channel, call);
    if (service == Service::kSweep) study::serve_sweep(channel, call);
    if (service == Service::kBenders) benders::serve_subproblems(channel, call);
  }
}

}  // namespace
}  // namespace weir::cli

int main(int argc, char** argv) {
  using namespace weir::cli;
  MpiChannel channel(argc, argv);
  if (channel.rank() == 0) return lead(channel, argc, argv);
  try {
    serve(channel);
  } catch (const std::exception& error) {
    print_stderr(fmt::format("weir: rank {}: {}\n", channel.rank(), error.what()));
    MpiChannel::abort(kExitFault);
  }
  return kExitDone;
}
