// The layout of the structs, and the names of the callbacks' types, on which compiled programs and bindings rely.
#include <stddef.h>

#include "c_support.h"

#define OFFSETS(...) ((const size_t[]){__VA_ARGS__})

static int are_rising(size_t count, const size_t* offsets) {
  for (size_t at = 1; at < count; ++at) {
    if (offsets[at] <= offsets[at - 1]) return 0;
  }
  return offsets[0] == 0;
}

/// Callers allocate these, so none may grow.
static void structs_keep_their_layout(void) {
  struct objective {
    int32_t count;
    const void *columns, *coefficients;
    double constant;
    int32_t priority;
    double weight, absolute_tolerance, relative_tolerance;
    const char* name;
  };
  EXPECT(sizeof(weir_objective) == sizeof(struct objective));
  EXPECT(are_rising(9, OFFSETS(offsetof(weir_objective, count), offsetof(weir_objective, columns),
                               offsetof(weir_objective, coefficients), offsetof(weir_objective, constant),
                               offsetof(weir_objective, priority), offsetof(weir_objective, weight),
                               offsetof(weir_objective, absolute_tolerance),
                               offsetof(weir_objective, relative_tolerance), offsetof(weir_objective, name))));
  EXPECT(sizeof(weir_outcome) == 2 * sizeof(int32_t) + 4 * sizeof(double) + 3 * sizeof(int64_t));
  EXPECT(are_rising(
      9,
      OFFSETS(offsetof(weir_outcome, status), offsetof(weir_outcome, stop_reason), offsetof(weir_outcome, objective),
              offsetof(weir_outcome, bound), offsetof(weir_outcome, gap), offsetof(weir_outcome, seconds),
              offsetof(weir_outcome, iterations), offsetof(weir_outcome, nodes), offsetof(weir_outcome, pool_count))));
  EXPECT(sizeof(weir_graph) == 2 * sizeof(int32_t) + 2 * sizeof(void*));
  EXPECT(are_rising(4, OFFSETS(offsetof(weir_graph, node_count), offsetof(weir_graph, arc_count),
                               offsetof(weir_graph, tails), offsetof(weir_graph, heads))));
}

/// Weir allocates this one, so it may grow at its end.
static void progress_keeps_its_fields_in_place(void) {
  const size_t offsets[] = {offsetof(weir_progress, nodes),     offsetof(weir_progress, open_nodes),
                            offsetof(weir_progress, solutions), offsetof(weir_progress, work),
                            offsetof(weir_progress, seconds),   offsetof(weir_progress, incumbent),
                            offsetof(weir_progress, bound)};
  for (size_t at = 0; at < sizeof offsets / sizeof *offsets; ++at) EXPECT(offsets[at] == 8 * at);
}

static void callbacks_keep_their_names(void) {
  const weir_progress_callback progress = NULL;
  const weir_incumbent_callback incumbent = NULL;
  const weir_row_callback rows = NULL;
  const weir_pricing_callback pricing = NULL;
  OK(weir_set_progress_callback(solver, progress, NULL));
  OK(weir_set_incumbent_callback(solver, incumbent, NULL));
  OK(weir_set_lazy_callback(solver, rows, NULL, 0, NULL));
  EXPECT(weir_solve_with_pricing(solver, pricing, NULL) == WEIR_BAD_INPUT);
}

int main(void) {
  void (*const tests[])(void) = {structs_keep_their_layout, progress_keeps_its_fields_in_place,
                                 callbacks_keep_their_names};
  return run_tests(sizeof tests / sizeof *tests, tests);
}
