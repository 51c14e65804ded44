// The speed of the LDL' on a dense matrix, against the core's peak: bench-cholesky [ORDER]. Times are processor times.

#include "engine/linalg/cholesky/cholesky.hpp"

#include <cstdio>
#include <numeric>
#include <string>

#include "bench/support/seconds_of.hpp"
#include "engine/linalg/sparse/kernels.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace {

double gigaflops(double flops, const auto& run) { return flops / weir::bench::least_cpu_seconds_of(run) / 1e9; }

#ifdef __x86_64__
constexpr int kChains = 12;
constexpr int kSteps = 20'000'000;

/// Independent chains of fused multiply-adds on four lanes, without loads.
[[gnu::target("avx2,fma")]] void run_at_peak() {
  __m256d sums[kChains] = {};  // NOLINT(modernize-avoid-c-arrays): a template would drop the type's attributes
  const __m256d half = _mm256_set1_pd(0.5);
  for (int step = 0; step < kSteps; ++step) {
#pragma GCC unroll 12
    for (__m256d& sum : sums) asm volatile("vfmadd231pd %1, %1, %0" : "+x"(sum) : "x"(half));
  }
}
#endif

}  // namespace

int main(int count, char** arguments) {
  using namespace weir;
  const std::int32_t size = count > 1 ? std::stoi(arguments[1]) : 3000;
  SparsityPattern star;  // its centre goes first, and fills all the rest
  for (std::int32_t row = 1; row < size; ++row) star.indices.push_back(row);
  for (std::int32_t row = 0; row < size; ++row) {
    if (row > 0) star.indices.push_back(0);
    star.end_row();
  }
  std::vector<std::int32_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  const Control control;
  Budget budget(control);
  const Ordering ordering(star, order, budget);
  const std::string_view target = kernels_for("avx2").target;
  Cholesky cholesky(Supernodes(star, ordering, budget), panel_kernels_for(target), 1);
  const auto assemble = [&](std::int32_t column, Cholesky::Column entries) {
    entries[column] = size;
    for (std::int32_t row = 1; row < size && column == 0; ++row) entries[row] = 1;
  };
  std::printf("factorisation: %.1f Gflop/s\n",
              gigaflops(2 * ordering.factor_products, [&] { cholesky.factorize(assemble, budget); }));
#ifdef __x86_64__
  if (target == "avx2") std::printf("peak of AVX2: %.1f Gflop/s\n", gigaflops(8.0 * kChains * kSteps, run_at_peak));
#endif
}
