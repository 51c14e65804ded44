// What the C programs of this folder share, apart from c_interface.c. Release 1.0 pinned that file with its own
// macros, which are therefore repeated here.

#ifndef WEIR_TESTS_API_C_SUPPORT_H
#define WEIR_TESTS_API_C_SUPPORT_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <weir/c.h>

static weir_solver* solver;  // a new one for each test
static int failures;

static inline void expect(int holds, const char* claim, int line) {
  if (holds) return;
  ++failures;
  fprintf(stderr, "line %d: %s fails; the message is '%s'\n", line, claim, weir_error_message(solver));
}

#define EXPECT(claim) expect((claim) != 0, #claim, __LINE__)
#define OK(call) EXPECT((call) == WEIR_OK)
#define FAILS(call, code, words) EXPECT((call) == (code) && strstr(weir_error_message(solver), words) != NULL)
#define REFUSED(call, words) FAILS(call, WEIR_BAD_INPUT, words)
#define REALS(...) ((const double[]){__VA_ARGS__})
#define INDICES(...) ((const int32_t[]){__VA_ARGS__})

static inline int near(double value, double wanted) {
  return value == wanted || fabs(value - wanted) <= 1e-6 * (1 + fabs(value));
}

static inline int are_near(int32_t count, const double* values, const double* wanted) {
  for (int32_t at = 0; at < count; ++at) {
    if (isinf(values[at]) ? values[at] != wanted[at] : !near(values[at], wanted[at])) return 0;
  }
  return 1;
}

static inline int are_equal(size_t count, const int32_t* values, const int32_t* wanted) {
  return memcmp(values, wanted, count * sizeof *values) == 0;
}

static inline int has_vector(int32_t which, int32_t count, const double* wanted) {
  double vector[16];
  return weir_get_vector(solver, which, count, vector) == WEIR_OK && are_near(count, vector, wanted);
}

static inline int32_t counted(int32_t which) {
  int32_t count = -1;
  OK(weir_get_count(solver, which, &count));
  return count;
}

/// Whether the last solve ended with this optimum, and passes the check.
static inline int ended_optimal(double wanted) {
  int32_t status = -1, passed = 0;
  double objective = NAN;
  const char* text = NULL;
  return weir_get_status(solver, &status) == WEIR_OK && status == WEIR_OPTIMAL &&
         weir_get_number(solver, WEIR_OBJECTIVE, &objective) == WEIR_OK && near(objective, wanted) &&
         weir_check(solver, &passed, &text) == WEIR_OK && passed;
}

static inline int has_optimum(double wanted) { return weir_solve(solver) == WEIR_OK && ended_optimal(wanted); }

/// Maximise 3x + 2y with 2x + y <= 10, x + 3y <= 15 and x <= 4. The optimum is 17, at (3, 4).
static inline void add_workshop(int32_t type) {
  OK(weir_add_row(solver, -INFINITY, 10, 0, NULL, NULL, "labour"));
  OK(weir_add_column(solver, 3, 0, 4, type, 1, INDICES(0), REALS(2), "x"));
  OK(weir_add_column(solver, 2, 0, 1e30, type, 1, INDICES(0), REALS(1), "y"));
  OK(weir_add_row(solver, -1e30, 15, 3, INDICES(1, 0, 1), REALS(1, 1, 2), "steel"));
  OK(weir_set_sense(solver, WEIR_MAXIMIZE));
}

static inline int run_tests(size_t count, void (*const tests[])(void)) {
  for (size_t at = 0; at < count; ++at) {
    solver = weir_create();
    tests[at]();
    weir_destroy(solver);
  }
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

#endif
