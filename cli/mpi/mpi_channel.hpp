#pragma once

#include <list>

#include <mpi.h>

#include "core/parallel/channel.hpp"

namespace weir::cli {

/// All ranks of MPI, which it starts and ends. MPI itself aborts the run on any failure, such as a lost rank.
class MpiChannel final : public Channel {
 public:
  MpiChannel(int& argc, char**& argv);
  MpiChannel(const MpiChannel&) = delete;
  MpiChannel& operator=(const MpiChannel&) = delete;
  ~MpiChannel() override;

  std::int32_t rank() const override { return rank_; }
  std::int32_t size() const override { return size_; }
  void send(std::int32_t receiver, std::string bytes) override;
  std::optional<Message> poll() override;
  Message wait() override;
  /// Ends all ranks at once.
  static void abort(int exit_code);

 private:
  struct Sending {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  int rank_ = 0;
  int size_ = 1;
  std::list<Sending> under_way_;
};

}  // namespace weir::cli
