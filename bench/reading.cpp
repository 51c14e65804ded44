// Time and memory of reading, as Google Benchmark cases.
//
//     bench-reading [--benchmark_filter=REGEX] [FILE...]
//
// It reads each FILE from memory, or else generated MPS, LP and JSON texts of two sizes, a factor of ten apart.

#include <filesystem>
#include <functional>
#include <string>

#include <benchmark/benchmark.h>
#include <unistd.h>

#include <weir/problem_files.hpp>

#include "bench/support/peak_memory.hpp"
#include "core/random.hpp"
#include "core/text/format.hpp"
#include "models/catalogue/catalogue.hpp"

namespace weir::bench {
namespace {

constexpr std::int32_t kEntriesPerColumn = 10;
constexpr std::int32_t kColumnsPerRow = 5;
constexpr std::int32_t kBytesPerArc = 225;

ProblemArrays random_lp(std::int32_t nonzeros) {
  const std::int32_t columns = nonzeros / kEntriesPerColumn;
  const std::int32_t band = columns / kColumnsPerRow / kEntriesPerColumn;
  Random random(1);
  ProblemArrays lp{.column_lower = std::vector(columns, 0.0),
                   .column_upper = std::vector(columns, kInfinity),
                   .row_lower = std::vector(band * kEntriesPerColumn, 1.0),
                   .row_upper = std::vector(band * kEntriesPerColumn, kInfinity)};
  for (std::int32_t column = 0; column < columns; ++column) {
    lp.cost.push_back(random.between(1, 99));
    for (std::int32_t entry = 0; entry < kEntriesPerColumn; ++entry) {
      lp.matrix.indices.push_back(entry * band + random.below(band));
      lp.matrix.values.push_back(random.between(1, 9999) / 100.0);
    }
    lp.matrix.starts.push_back(lp.matrix.entry_count());
  }
  return lp;
}

TextFile problem_text(std::int32_t nonzeros, ProblemFormat format) {
  const std::string path = std::filesystem::temp_directory_path() / fmt::format("weir-reading-{}", ::getpid());
  write_problem(Problem(random_lp(nonzeros)), path, format);
  TextFile file = TextFile::read(path);
  std::filesystem::remove(path);
  return file;
}

TextFile model_text(std::int32_t megabytes) {
  constexpr std::int32_t kHorizon = 23;
  const std::int32_t arcs = megabytes * 1'000'000 / kBytesPerArc;
  Random random(1);
  JsonWriter json;
  json.begin_object().member("model", "robust-dynamic-flow").member("horizon", kHorizon).key("arcs").begin_array();
  for (std::int32_t arc = 0; arc < arcs; ++arc) {
    json.begin_object().member("from", arc / 4).member("to", random.below(arcs / 4));
    for (const char* key : {"capacity", "cost"}) {
      json.key(key).begin_array();
      for (std::int32_t step = 0; step <= kHorizon; ++step) json.value(random.between(1, 20));
      json.end();
    }
    json.end();
  }
  json.end().key("supplies").literal(R"([{"node": 0, "amount": 1}, {"node": 1, "amount": -1}])").end();
  return {"generated", json.text()};
}

void measure(benchmark::State& state, const TextFile& file) {
  double peak = 0;
  while (state.KeepRunning()) peak = peak_megabytes_of([&] { read_input(file, {}); });
  state.SetBytesProcessed(state.iterations() * std::ssize(file.text()));
  state.counters["text_MB"] = static_cast<double>(file.text().size()) / 1e6;
  state.counters["peak_MB"] = peak;
}

void add_case(const std::string& name, const std::function<TextFile()>& text) {
  const auto run = [text](benchmark::State& state) { measure(state, text()); };
  benchmark::RegisterBenchmark(name.c_str(), run)->Unit(benchmark::kMillisecond)->Iterations(1);
}

void add_generated_cases() {
  for (const std::int32_t scale : {1, 10}) {
    add_case(fmt::format("mps/{}M", scale), [=] { return problem_text(scale * 1'000'000, ProblemFormat::kMps); });
    add_case(fmt::format("lp/{}M", scale), [=] { return problem_text(scale * 1'000'000, ProblemFormat::kLp); });
    add_case(fmt::format("json/{}MB", 10 * scale), [=] { return model_text(10 * scale); });
  }
}

}  // namespace
}  // namespace weir::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (argc == 1) weir::bench::add_generated_cases();
  for (const std::string path : std::span(argv, argc).subspan(1)) {
    weir::bench::add_case(path, [path] { return weir::TextFile::read(path); });
  }
  benchmark::RunSpecifiedBenchmarks();
}
