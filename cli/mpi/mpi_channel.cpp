#include "cli/mpi/mpi_channel.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <limits>
#include <stdexcept>
#include <string_view>
#include <thread>

namespace weir::cli {

namespace {

/// Open MPI spends 0.2 s on looking for network cards, which ranks on one machine do not need. Its layer `ob1` then
/// does without that, unless the user has chosen one.
void spare_search_for_networks() {
  const char* const all = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* const here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  if (all != nullptr && here != nullptr && std::string_view(all) == here) ::setenv("OMPI_MCA_pml", "ob1", 0);
}

}  // namespace

MpiChannel::MpiChannel(int& argc, char**& argv) {
  spare_search_for_networks();
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

MpiChannel::~MpiChannel() {
  for (Sending& sending : under_way_) MPI_Wait(&sending.request, MPI_STATUS_IGNORE);
  MPI_Finalize();
}

void MpiChannel::send(std::int32_t receiver, std::string bytes) {
  if (bytes.size() > std::numeric_limits<int>::max()) throw std::runtime_error("a message between ranks exceeds 2 GiB");
  Sending& sending = under_way_.emplace_back(Sending{std::move(bytes)});
  MPI_Isend(sending.bytes.data(), static_cast<int>(sending.bytes.size()), MPI_CHAR, receiver, 0, MPI_COMM_WORLD,
            &sending.request);
}

std::optional<Channel::Message> MpiChannel::poll() {
  under_way_.remove_if([](Sending& sending) {
    int is_done = 0;
    MPI_Test(&sending.request, &is_done, MPI_STATUS_IGNORE);
    return is_done != 0;
  });
  // Open MPI looks for a match before it reads what has arrived, so only a second probe sees a new message.
  int has_arrived = 0;
  MPI_Status status;
  for (int probe = 0; probe < 2 && has_arrived == 0; ++probe)
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_arrived, &status);
  if (has_arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_CHAR, &size);
  Message message{status.MPI_SOURCE, std::string(size, '\0')};
  MPI_Recv(message.bytes.data(), size, MPI_CHAR, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

/// A blocking probe would spin, and take a core from the ranks that have work.
Channel::Message MpiChannel::wait() {
  constexpr std::chrono::microseconds kLongestNap(1000);
  for (std::chrono::microseconds nap(10);; nap = std::min(2 * nap, kLongestNap)) {
    if (std::optional<Message> message = poll()) return std::move(*message);
    std::this_thread::sleep_for(nap);
  }
}

void MpiChannel::abort(int exit_code) { MPI_Abort(MPI_COMM_WORLD, exit_code); }

}  // namespace weir::cli
