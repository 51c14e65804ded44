// Weir's interface for C99, and for every language that can call C. It is part of the static library weir::weir, and
// is all that the shared library weir::c (libweir-c.so.1) exports.
//
// - A `weir_solver` holds a problem, options, limits and the answer of the last solve. Solvers share nothing.
// - A function that returns `weir_code` gives WEIR_OK, or else `weir_error_message` says what went wrong. Unless the
//   code is WEIR_OUT_OF_MEMORY or WEIR_INTERNAL_ERROR, such a call has changed nothing.
// - Pointers must not be null, except where that is stated, and for arrays of no entries. Weir copies what it is given.
// - Text is UTF-8 and ends in a NUL. Text from a solver is valid until the next call that returns text in an argument.
// - Rows and columns count from 0. A bound of absolute value 1e20 or more is infinite, as in files.
// - One call at a time may use a solver. The exception is `weir_interrupt`.
//
// Later releases may add functions and constants, so allow for codes and stop reasons that are not listed here.

#ifndef WEIR_C_H
#define WEIR_C_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weir_solver weir_solver;

/// The return code of a call. Infeasible, unbounded and out of time are statuses of a successful solve, not errors.
typedef int32_t weir_code;
enum {
  WEIR_OK = 0,
  WEIR_BAD_INPUT = 1,      ///< a bad argument, option, file or model
  WEIR_NOT_AVAILABLE = 2,  ///< what was asked for does not exist, such as the duals of a MIP
  /// another call is using the solver: on another thread, or the call that invoked this callback
  WEIR_BUSY = 3,
  WEIR_OUT_OF_MEMORY = 4,
  WEIR_SYSTEM_ERROR = 5,    ///< an operating system error, such as a full disk
  WEIR_INTERNAL_ERROR = 6,  ///< a bug in Weir
  WEIR_ABORTED = 7          ///< a callback for rows or columns returned nonzero
};

/// The library's version, as "major.minor.patch". The text stays valid for ever.
const char* weir_version(void);

/// A solver with an empty problem to minimise, default options, no limits and no log. Null if memory has run out.
weir_solver* weir_create(void);
/// Frees a solver that no call is using. It does nothing with null.
void weir_destroy(weir_solver* solver);
/// Why the last call on this solver failed, or "" if it did not. Never null, and valid until the next call.
const char* weir_error_message(const weir_solver* solver);

// The problem: optimise offset + costs'x, with lower <= Ax <= upper in each row and lower <= x <= upper in each column.
// Each change discards the answer of the last solve.

enum { WEIR_MINIMIZE = 1, WEIR_MAXIMIZE = -1 };
enum { WEIR_CONTINUOUS = 0, WEIR_INTEGER = 1 };

/// Appends `count` continuous columns, given in compressed sparse column form. Column k has the entries `starts[k]`,
/// ..., `starts[k + 1] - 1` of `rows` and `coefficients`; its rows must exist and be distinct. `starts` has `count + 1`
/// entries and begins with 0; if it is null, the columns are empty. Bounds that cross make the problem infeasible.
weir_code weir_add_columns(weir_solver* solver, int32_t count, const double* costs, const double* lower,
                           const double* upper, const int32_t* starts, const int32_t* rows, const double* coefficients);
/// Appends `count` rows, given in compressed sparse row form. Row bounds that cross are refused.
weir_code weir_add_rows(weir_solver* solver, int32_t count, const double* lower, const double* upper,
                        const int32_t* starts, const int32_t* columns, const double* coefficients);
/// Appends one column of the given type, with `count` entries in distinct rows. A null or empty name stands for none.
weir_code weir_add_column(weir_solver* solver, double cost, double lower, double upper, int32_t type, int32_t count,
                          const int32_t* rows, const double* coefficients, const char* name);
/// Appends one row, named likewise. The coefficients of a column that occurs several times add up.
weir_code weir_add_row(weir_solver* solver, double lower, double upper, int32_t count, const int32_t* columns,
                       const double* coefficients, const char* name);

/// WEIR_MINIMIZE or WEIR_MAXIMIZE.
weir_code weir_set_sense(weir_solver* solver, int32_t sense);
/// The objective's constant, which is finite.
weir_code weir_set_offset(weir_solver* solver, double offset);
/// A column's cost, which is finite.
weir_code weir_set_cost(weir_solver* solver, int32_t column, double cost);
/// Sets a column's bounds. A semi-continuous column becomes an ordinary one.
weir_code weir_set_column_bounds(weir_solver* solver, int32_t column, double lower, double upper);
/// Sets a row's bounds (its right-hand sides). Bounds that cross are refused.
weir_code weir_set_row_limits(weir_solver* solver, int32_t row, double lower, double upper);
/// WEIR_CONTINUOUS or WEIR_INTEGER.
weir_code weir_set_type(weir_solver* solver, int32_t column, int32_t type);

// Changes in bulk. If `columns` or `rows` is null, they are the first `count`. If one occurs twice, the last counts.

/// New costs of `count` columns.
weir_code weir_change_costs(weir_solver* solver, int32_t count, const int32_t* columns, const double* costs);
/// New bounds. If `lower` or `upper` is null, that side stays. A semi-continuous column stays one while 0 is outside.
weir_code weir_change_column_bounds(weir_solver* solver, int32_t count, const int32_t* columns, const double* lower,
                                    const double* upper);
weir_code weir_change_row_bounds(weir_solver* solver, int32_t count, const int32_t* rows, const double* lower,
                                 const double* upper);
/// New types, each WEIR_CONTINUOUS or WEIR_INTEGER.
weir_code weir_change_types(weir_solver* solver, int32_t count, const int32_t* columns, const int32_t* types);
/// Sets `count` entries of the matrix; 0 removes one. A call that adds or removes entries costs a pass over the matrix.
weir_code weir_change_coefficients(weir_solver* solver, int32_t count, const int32_t* rows, const int32_t* columns,
                                   const double* coefficients);
/// The columns that remain keep their order and their basis status, and are renumbered. The others leave their sets and
/// the rows of indicators; an indicator goes with its binary column. MIP starts are discarded. A call costs a pass over
/// the matrix.
weir_code weir_delete_columns(weir_solver* solver, int32_t count, const int32_t* columns);
/// The same for rows.
weir_code weir_delete_rows(weir_solver* solver, int32_t count, const int32_t* rows);
/// These delete the sets or the indicators at `count` positions, and renumber the rest.
weir_code weir_delete_sos(weir_solver* solver, int32_t count, const int32_t* positions);
weir_code weir_delete_indicators(weir_solver* solver, int32_t count, const int32_t* positions);

/// Lets the column be 0 as well as within its current bounds. If it is integer, it becomes semi-integer.
weir_code weir_make_semi_continuous(weir_solver* solver, int32_t column);
/// A special ordered set. Of `kind` 1, at most one of the columns is nonzero; of `kind` 2, at most two, which are
/// adjacent in order of weight. Columns and weights are distinct.
weir_code weir_add_sos(weir_solver* solver, int32_t kind, int32_t count, const int32_t* columns, const double* weights);
/// An indicator constraint: a row of `count` entries that holds whenever the column `binary` equals `value`, which is 0
/// or 1. That column must be integer with bounds within [0, 1], and stay so. The row does not count among the problem's
/// rows.
weir_code weir_add_indicator(weir_solver* solver, int32_t binary, int32_t value, double lower, double upper,
                             int32_t count, const int32_t* columns, const double* coefficients);

/// Replaces all names. Each count is 0, or the number of columns or rows. Names are distinct; "" stands for none.
weir_code weir_set_names(weir_solver* solver, int32_t column_count, const char* const* column_names, int32_t row_count,
                         const char* const* row_names);
/// New names of `count` columns or rows. These keep the answer. Naming those after the last named one is quick; other
/// changes cost a pass over all names.
weir_code weir_rename_columns(weir_solver* solver, int32_t count, const int32_t* columns, const char* const* names);
weir_code weir_rename_rows(weir_solver* solver, int32_t count, const int32_t* rows, const char* const* names);
/// The numbers of columns and of rows.
weir_code weir_get_size(weir_solver* solver, int32_t* column_count, int32_t* row_count);
/// Column 7 is called x7 if it has no name, with underscores appended if that one is taken.
weir_code weir_get_column_name(weir_solver* solver, int32_t column, const char** name);
/// Row 7 is called r7 likewise.
weir_code weir_get_row_name(weir_solver* solver, int32_t row, const char** name);
/// The column of that name, or WEIR_NOT_AVAILABLE.
weir_code weir_find_column(weir_solver* solver, const char* name, int32_t* column);
/// The row of that name, or WEIR_NOT_AVAILABLE.
weir_code weir_find_row(weir_solver* solver, const char* name, int32_t* row);

// Quadratic and several objectives.

/// Replaces the quadratic part of the objective by the sum of `coefficients[k] * x[first[k]] * x[second[k]]`, with no
/// factor of a half. The terms of one product add up. `weir_solve` needs it convex, and the problem without integers.
weir_code weir_set_quadratic(weir_solver* solver, int32_t count, const int32_t* first, const int32_t* second,
                             const double* coefficients);
/// Each product once, with `first[k] <= second[k]`. `count` must be WEIR_QUADRATIC_COUNT.
weir_code weir_get_quadratic(weir_solver* solver, int32_t count, int32_t* first, int32_t* second, double* coefficients);

/// One of several linear objectives. Those of one priority make a stage, which optimises their weighted sum in the
/// problem's sense. The stages are solved by falling priority. Later ones may worsen a stage's optimum z by the larger
/// of `absolute_tolerance` and `relative_tolerance * |z|`, with the largest tolerances among its objectives.
typedef struct weir_objective {
  int32_t count;  ///< of the columns and coefficients
  const int32_t* columns;
  const double* coefficients;
  double constant;
  int32_t priority;
  double weight;  ///< usually 1; a negative one reverses the sense
  double absolute_tolerance;
  double relative_tolerance;
  const char* name;  ///< may be null
} weir_objective;
/// Replaces the whole objective but for its sense. The costs and the offset become those of the first stage, and cannot
/// be changed until a call with a `count` of 0 keeps them as the one objective.
weir_code weir_set_objectives(weir_solver* solver, int32_t count, const weir_objective* objectives);
/// One of WEIR_OBJECTIVE_COUNT objectives. Its pointers are valid until the next call on the solver.
weir_code weir_get_objective(weir_solver* solver, int32_t position, weir_objective* objective);
/// The value of each of the `count` objectives at the solution of the last solve, without its weight.
weir_code weir_get_objective_values(weir_solver* solver, int32_t count, double* values);

// Reading the problem back. `weir_get_vector` and `weir_get_entries` below give its costs and bounds.

/// WEIR_MINIMIZE or WEIR_MAXIMIZE, and the objective's constant.
weir_code weir_get_sense(weir_solver* solver, int32_t* sense);
weir_code weir_get_offset(weir_solver* solver, double* offset);
/// The types of `count` columns; if `columns` is null, of the first.
weir_code weir_get_types(weir_solver* solver, int32_t count, const int32_t* columns, int32_t* types);
/// The entries of `count` columns, chosen likewise, in the form of `weir_add_columns`. If `rows` is null, only `starts`
/// is filled, whose last entry tells how much room the other two need.
weir_code weir_get_columns(weir_solver* solver, int32_t count, const int32_t* columns, int32_t* starts, int32_t* rows,
                           double* coefficients);
/// The same for rows. The first call after a change of the matrix costs a pass over it.
weir_code weir_get_rows(weir_solver* solver, int32_t count, const int32_t* rows, int32_t* starts, int32_t* columns,
                        double* coefficients);

enum {
  WEIR_NONZERO_COUNT = 0,
  WEIR_INTEGER_COUNT = 1,
  WEIR_SEMI_CONTINUOUS_COUNT = 2,
  WEIR_SOS_COUNT = 3,
  WEIR_INDICATOR_COUNT = 4,
  WEIR_POOL_COUNT = 5,       ///< the solutions in the pool of the last solve; 0 if that was no search
  WEIR_QUADRATIC_COUNT = 6,  ///< the products in the objective
  WEIR_OBJECTIVE_COUNT = 7   ///< 0, unless the problem has several objectives
};
/// One of the counts above.
weir_code weir_get_count(weir_solver* solver, int32_t which, int32_t* count);
/// The bounds of a semi-continuous column where it is not 0. For any other column, WEIR_NOT_AVAILABLE.
weir_code weir_get_semi_continuous(weir_solver* solver, int32_t column, double* lower, double* upper);
/// The set at a position, by rising weight. If `columns` is null, the arrays are not filled: `count` tells their size.
weir_code weir_get_sos(weir_solver* solver, int32_t position, int32_t* kind, int32_t* count, int32_t* columns,
                       double* weights);
/// The indicator at a position, likewise.
weir_code weir_get_indicator(weir_solver* solver, int32_t position, int32_t* binary, int32_t* value, double* lower,
                             double* upper, int32_t* count, int32_t* columns, double* coefficients);

// Files may be compressed with gzip or bzip2. A writer never damages an existing file.

/// Replaces the problem by that of an MPS or CPLEX LP file, and discards the basis and MIP starts. Warnings go to the
/// log.
weir_code weir_read_problem(weir_solver* solver, const char* path);
/// The extension, .mps or .lp, gives the format.
weir_code weir_write_problem(weir_solver* solver, const char* path);
/// Writes the answer's WEIR_VALUES in the style of MIPLIB: a line "=obj= value", then "name value" for each nonzero.
weir_code weir_write_solution(weir_solver* solver, const char* path);

// Options, limits and the log. They stay for all later solves.

/// Sets an option that `weir options` lists, such as "gap" or "threads", or an expert parameter "expert.NAME".
weir_code weir_set_option(weir_solver* solver, const char* name, const char* value);
/// The same for an option that takes a number, or 0 or 1 for a switch.
weir_code weir_set_option_number(weir_solver* solver, const char* name, double value);
/// An option's current value, as `weir_set_option` takes it.
weir_code weir_get_option(weir_solver* solver, const char* name, const char** value);

/// Why a solve ended early. Those from WEIR_STOP_TIME to WEIR_STOP_MEMORY also name the limits.
enum {
  WEIR_STOP_NONE = 0,
  WEIR_STOP_TIME = 1,         ///< seconds of wall time
  WEIR_STOP_WORK = 2,         ///< work units, which end a solve at the same point on every machine
  WEIR_STOP_ITERATIONS = 3,   ///< simplex pivots, or the steps of another iterative method
  WEIR_STOP_NODES = 4,        ///< nodes of a search
  WEIR_STOP_SOLUTIONS = 5,    ///< improving solutions of a search
  WEIR_STOP_MEMORY = 6,       ///< bytes in the solver's large structures, by its own count
  WEIR_STOP_INTERRUPT = 7,    ///< `weir_interrupt`
  WEIR_STOP_CUTOFF = 8,       ///< the bound passed an objective cutoff
  WEIR_STOP_NO_PROGRESS = 9,  ///< a search stalled for its allowed amount of work
  WEIR_STOP_NUMERICS = 10     ///< numerical difficulties prevented a reliable answer
};
/// Sets a limit for each solve. The value is nonnegative, and an integer unless it is a time. INFINITY removes the
/// limit.
weir_code weir_set_limit(weir_solver* solver, int32_t limit, double value);
/// A search wants only solutions better than this. If there is none, the status is unknown, with WEIR_STOP_CUTOFF. NAN
/// removes the cutoff.
weir_code weir_set_cutoff(weir_solver* solver, double cutoff);
/// Restores the default options, and removes the limits and the cutoff.
weir_code weir_reset_options(weir_solver* solver);

enum { WEIR_LOG_WARNING = 0, WEIR_LOG_PROGRESS = 1, WEIR_LOG_DETAIL = 2 };
/// Receives one line, without a line end, which is valid only during the call. It must return, and not leave by
/// `longjmp`.
typedef void (*weir_log_callback)(void* data, int32_t level, const char* line);
/// Has `callback` called with `data` for each line up to `level`, on the thread that solves. Null turns the log off.
weir_code weir_set_log(weir_solver* solver, int32_t level, weir_log_callback callback, void* data);

/// Stops the running solve soon, with its best result so far; if none is running, stops the next one. Any thread or
/// callback may call it, but not a signal handler. It does not change the error message.
weir_code weir_interrupt(weir_solver* solver);
/// Withdraws an interrupt that came too late for the last solve.
weir_code weir_clear_interrupt(weir_solver* solver);

// Callbacks of branch-and-cut. They stay for all later solves, and null removes one. Like the log callback, they are
// called on the thread that solves and must return, and their arguments are valid only during the call. With the option
// "thread_safe_callbacks", those for lazy constraints and user cuts may be called on several threads at once.

/// The state of a search. Later releases may add fields at the end.
typedef struct weir_progress {
  int64_t nodes;
  int64_t open_nodes;
  int64_t solutions;  ///< improving solutions found
  int64_t work;
  double seconds;
  double incumbent;  ///< the objective of the best solution, or NAN
  double bound;      ///< the dual bound, or NAN
} weir_progress;
/// For these two, a nonzero result ends the solve as `weir_interrupt` does.
typedef int32_t (*weir_progress_callback)(void* data, const weir_progress* progress);
typedef int32_t (*weir_incumbent_callback)(void* data, const weir_progress* progress, int32_t count,
                                           const double* values);
/// Has `callback` called before each node.
weir_code weir_set_progress_callback(weir_solver* solver, weir_progress_callback callback, void* data);
/// Has `callback` called with each solution that is better than all before.
weir_code weir_set_incumbent_callback(weir_solver* solver, weir_incumbent_callback callback, void* data);

/// Takes the rows or columns that one call of a callback submits. After a submission has failed, the solve fails with
/// the same code and a message, as soon as the callback returns.
typedef struct weir_request weir_request;
/// Sees a value for each of the `count` columns, and submits rows that they violate; others do no harm. A nonzero
/// result makes the solve fail with WEIR_ABORTED.
typedef int32_t (*weir_row_callback)(void* data, weir_request* request, int32_t count, const double* values);
/// Lazy constraints: rows of the problem that are too many to list. `callback` sees each point that would otherwise be
/// accepted. Its rows may use only the `count` given columns, or any if `count` is 0; the fewer, the more presolve can
/// do. With this callback an LP is solved by a search too, and without "thread_safe_callbacks" a search uses one
/// thread. Setting or removing it forgets the last best solution.
weir_code weir_set_lazy_callback(weir_solver* solver, weir_row_callback callback, void* data, int32_t count,
                                 const int32_t* columns);
/// User cuts: rows that all solutions satisfy anyway. `callback` sees fractional LP optima. The rest is as above.
weir_code weir_set_cut_callback(weir_solver* solver, weir_row_callback callback, void* data, int32_t count,
                                const int32_t* columns);
/// Submits a row from one of these two callbacks. The coefficients of a column that occurs several times add up.
weir_code weir_submit_row(weir_request* request, double lower, double upper, int32_t count, const int32_t* columns,
                          const double* coefficients);

// Solving.

/// A MIP start for the next solve: the `values` of `count` distinct columns. A short search fills in the others, and a
/// start that cannot be completed is dropped. If `columns` is null, there is a value for each column.
weir_code weir_add_start(weir_solver* solver, int32_t count, const int32_t* columns, const double* values);

/// The basis status of a column or a row. WEIR_AT_ZERO is for a nonbasic one with no finite bound.
enum { WEIR_BASIC = 0, WEIR_AT_LOWER = 1, WEIR_AT_UPPER = 2, WEIR_AT_ZERO = 3 };
/// A basis as the warm start of the next LP solve. The counts are those of the problem. A bad basis is repaired.
weir_code weir_set_basis(weir_solver* solver, int32_t column_count, const int32_t* column_statuses, int32_t row_count,
                         const int32_t* row_statuses);

/// Solves the problem: by branch-and-cut if it has integers, sets, indicators or semi-continuous columns and the option
/// "relax" is off, and otherwise as an LP. The first LP is presolved; later ones are warm starts from the last basis
/// and its factors. A later MIP solve uses the last best solution as a MIP start. A quadratic objective goes to the
/// barrier method, and the answer is that of an LP without a basis. So is the answer of an LP with several objectives.
weir_code weir_solve(weir_solver* solver);
/// For a host that starts a thread for each solve, so as to stay responsive. If the solve would be a warm start of the
/// simplex method, with no limit on work or iterations, this spends about `work` units on it. If that is enough, it is
/// `weir_solve`, and sets `is_done` to 1. Otherwise `weir_solve` goes on from there, and counts that effort too.
weir_code weir_try_solve(weir_solver* solver, int64_t work, int32_t* is_done);

/// The pricing problem. The reduced cost of a column (c, a) is `cost_weight * c - a'duals`; the weight is 1, or 0 while
/// only feasibility is sought. A column improves if that is negative, or positive when maximising. If any column does,
/// the callback must submit one that improves most. It may set `*bound` to a bound on the sum of value * reduced cost
/// over all columns, such as the best reduced cost times the most that their values add up to; that gives a dual bound
/// in each round, and smoothing. A nonzero result makes the solve fail with WEIR_ABORTED.
typedef int32_t (*weir_pricing_callback)(void* data, weir_request* request, int32_t row_count, const double* duals,
                                         double cost_weight, double* bound);
/// Submits a column with the bounds [0, infinity), at its true cost. `*column` becomes the number that it will have in
/// the problem, or -1 if it cannot improve the master and is not taken.
weir_code weir_submit_column(weir_request* request, double cost, int32_t count, const int32_t* rows,
                             const double* coefficients, int32_t* column);
/// Column generation. Solves the LP that has the problem's columns and all that pricing can make, without integrality
/// or disjunctions. The columns taken are appended to the problem. The answer has values, and dual values that prove
/// its bound, but no basis, reduced costs, Farkas certificate or ray.
weir_code weir_solve_with_pricing(weir_solver* solver, weir_pricing_callback callback, void* data);

// The answer of the last solve. Without one, these give WEIR_NOT_AVAILABLE.

enum {
  WEIR_UNKNOWN = 0,     ///< a limit ended the solve before there was a solution
  WEIR_OPTIMAL = 1,     ///< a solution, proved optimal within the requested gap
  WEIR_FEASIBLE = 2,    ///< a solution, not proved optimal
  WEIR_INFEASIBLE = 3,  ///< proved to have no solution
  WEIR_UNBOUNDED = 4    ///< feasible, with an unbounded objective
};
/// One of the statuses above.
weir_code weir_get_status(weir_solver* solver, int32_t* status);
/// One of the WEIR_STOP_ constants.
weir_code weir_get_stop_reason(weir_solver* solver, int32_t* reason);

enum {
  WEIR_OBJECTIVE = 0,  ///< of the returned solution
  WEIR_BOUND = 1,      ///< the dual bound: no solution is better than this
  WEIR_GAP = 2,        ///< |objective - bound| / max(|objective|, 1e-9)
  WEIR_SECONDS = 3     ///< wall time
};
/// One of the numbers above, if the answer has it.
weir_code weir_get_number(weir_solver* solver, int32_t which, double* number);

/// All of the above in one call, with the counters that every solve has. A number that the answer lacks is NAN.
typedef struct weir_outcome {
  int32_t status;
  int32_t stop_reason;
  double objective;
  double bound;
  double gap;
  double seconds;
  int64_t iterations;  ///< simplex pivots, or if there were none the steps of the barrier method
  int64_t nodes;
  int64_t pool_count;
} weir_outcome;
weir_code weir_get_outcome(weir_solver* solver, weir_outcome* outcome);

enum {
  WEIR_VALUES = 10,         ///< by column; optimal, feasible or unbounded: a feasible point x
  WEIR_ACTIVITIES = 11,     ///< by row; with the values: Ax
  WEIR_DUALS = 12,          ///< by row; an LP's optimum: the dual values (shadow prices) y
  WEIR_REDUCED_COSTS = 13,  ///< by column; an LP's optimum: costs - A'y, in either sense
  /// By row; an infeasible LP: a Farkas certificate y, such that the minimum of y'r over the row bounds exceeds the
  /// maximum of y'Ax over the column bounds. All zero if a column's own bounds cross.
  WEIR_FARKAS = 14,
  WEIR_RAY = 15,  ///< by column; unbounded: a feasible direction that improves the objective
  // These are data of the problem, and need no solve. The bounds of a semi-continuous column are widened to include 0.
  WEIR_COSTS = 20,
  WEIR_COLUMN_LOWER = 21,
  WEIR_COLUMN_UPPER = 22,
  WEIR_ROW_LOWER = 23,
  WEIR_ROW_UPPER = 24
};
/// Copies one of the vectors above, if the answer has it. `count` must be the number of columns, or of rows.
weir_code weir_get_vector(weir_solver* solver, int32_t which, int32_t count, double* vector);
/// The entries at `count` indices of one of the vectors above; if `indices` is null, the first.
weir_code weir_get_entries(weir_solver* solver, int32_t which, int32_t count, const int32_t* indices, double* entries);
/// A solution from the pool of a search, best first, with a value for each of the `count` columns. Past the last,
/// WEIR_NOT_AVAILABLE. The option "mip.pool_size" limits the pool.
weir_code weir_get_pool_solution(weir_solver* solver, int32_t position, double* objective, int32_t count,
                                 double* values);
/// The basis of an LP's optimum. The counts are those of the problem.
weir_code weir_get_basis(weir_solver* solver, int32_t column_count, int32_t* column_statuses, int32_t row_count,
                         int32_t* row_statuses);

/// A counter such as "iterations", "nodes" or "work". One that the solve did not keep is 0.
weir_code weir_get_statistic(weir_solver* solver, const char* name, double* value);
/// The names of the counters that it kept, at positions from 0 on. Past the last, WEIR_NOT_AVAILABLE.
weir_code weir_get_statistic_name(weir_solver* solver, int32_t position, const char** name);

// Explanations. These use the solver's options, limits and log, and leave its answer alone.

/// Sensitivity analysis of an LP's optimum. While one cost stays between its lower and upper value, the solution stays
/// optimal. While one row's active bound stays between its two, the dual values stay optimal; for a basic row it is the
/// nearer bound. The counts are those of the problem. If a limit ends the work, WEIR_NOT_AVAILABLE.
weir_code weir_find_ranges(weir_solver* solver, int32_t column_count, double* cost_lower, double* cost_upper,
                           int32_t row_count, double* bound_lower, double* bound_upper);

/// Finds an irreducible infeasible subsystem (IIS), which lasts until the next change. `status` becomes WEIR_INFEASIBLE
/// if there is one, WEIR_FEASIBLE if the problem has a solution, or WEIR_UNKNOWN. `is_irreducible` becomes 0 if a limit
/// left open whether a member can be dropped.
weir_code weir_find_iis(weir_solver* solver, int32_t* status, int32_t* is_irreducible);
enum {
  WEIR_IIS_ROWS = 0,
  WEIR_IIS_LOWER = 1,  ///< columns whose lower bound takes part
  WEIR_IIS_UPPER = 2,
  WEIR_IIS_SEMI_CONTINUOUS = 3,
  WEIR_IIS_SOS = 4,
  WEIR_IIS_INDICATORS = 5
};
/// The members of one kind, in rising order. If `members` is null, only `count` is set.
weir_code weir_get_iis(weir_solver* solver, int32_t which, int32_t* count, int32_t* members);
/// Writes the IIS as a problem of its own, like `weir_write_problem`.
weir_code weir_write_iis(weir_solver* solver, const char* path);

/// What a repair minimises: the sum of weight * distance over the bounds that move, or the sum of their weights.
enum { WEIR_REPAIR_SUM = 0, WEIR_REPAIR_COUNT = 1 };
/// Finds the least change of bounds that makes the problem feasible, and then optimises its objective; the problem
/// stays as it is. There is a positive weight for each row and each column, or null for all 1. INFINITY keeps its
/// bounds hard, as those of binary and semi-continuous columns always are. `status` becomes WEIR_OPTIMAL, WEIR_FEASIBLE
/// if a limit left open whether the repair is the least, WEIR_INFEASIBLE if the hard constraints conflict, or
/// WEIR_UNKNOWN. With the first two, `size` is the repair's measure and `count` the number of its changes. It lasts
/// until the next change of the problem.
weir_code weir_find_repair(weir_solver* solver, int32_t measure, const double* row_weights,
                           const double* column_weights, int32_t* status, double* size, int32_t* count);
/// The `count` changes. Each moves the bound `which[k]`, from WEIR_COLUMN_LOWER to WEIR_ROW_UPPER, of the column or row
/// `indices[k]`.
weir_code weir_get_repair(weir_solver* solver, int32_t count, int32_t* which, int32_t* indices, double* from,
                          double* to);
/// The status and the objective, or NAN, of the repaired problem, and a feasible value for each of the `count` columns.
weir_code weir_get_repaired_solution(weir_solver* solver, int32_t* status, double* objective, int32_t count,
                                     double* values);

// Checks, by code that the solvers do not share. Each sets `passed` to 1 and `text` to what is proved, or `passed` to 0
// and `text` to the first fault.

/// Verifies the answer: the point, and the certificate of its status (dual values, Farkas certificate or ray).
weir_code weir_check(weir_solver* solver, int32_t* passed, const char** text);
/// Verifies that any point, with a value for each of the `count` columns, meets every constraint.
weir_code weir_check_point(weir_solver* solver, int32_t count, const double* values, int32_t* passed,
                           const char** text);

// Models as text. These use the solver's options, limits and log, and leave its problem and answer alone. Each size
// is a number of bytes; no NUL need follow them.

/// As `weir solve --json`: solves a JSON model, or the content of any other file that the program reads, and gives the
/// result object.
weir_code weir_solve_json(weir_solver* solver, const char* model, int64_t model_size, const char** result);
/// As `weir check`: verifies a result object against its model. The result of another model is WEIR_BAD_INPUT.
weir_code weir_check_json(weir_solver* solver, const char* model, int64_t model_size, const char* result,
                          int64_t result_size, int32_t* passed, const char** text);

// Flows and paths. These use the solver's options, limits and log, and leave its problem and answer alone. Each array
// has an entry for each node or for each arc. Integers up to 2^53 are treated exactly. An output array may be null, and
// is filled only under the statuses stated.

/// A directed graph, with nodes and arcs counted from 0. Parallel arcs and loops are allowed.
typedef struct weir_graph {
  int32_t node_count;
  int32_t arc_count;
  const int32_t* tails;
  const int32_t* heads;
} weir_graph;

/// The cheapest flow within the arcs' bounds whose outflow - inflow at each node is its supply. A null `lower` means 0,
/// and a null `upper` no limit. Optimal or unbounded: `flows`. Optimal: `potentials`, under which no flow can rise at a
/// negative `cost + potentials[tail] - potentials[head]`, or fall at a positive one. Infeasible: `cut` is 1 for the
/// nodes of a set whose supply cannot be met, and 0 for the others.
weir_code weir_solve_min_cost_flow(weir_solver* solver, const weir_graph* graph, const double* supplies,
                                   const double* lower, const double* upper, const double* costs, int32_t* status,
                                   double* flows, double* potentials, int32_t* cut);
/// A maximum flow. Optimal: `flows`, and `cut`, which is 1 for the nodes that cannot send more to the sink: the source
/// side of a minimum cut.
weir_code weir_solve_max_flow(weir_solver* solver, const weir_graph* graph, const double* capacities, int32_t source,
                              int32_t sink, int32_t* status, double* flows, int32_t* cut);
/// The shortest paths from the nearest of `root_count` roots. Lengths may be negative, and INFINITY closes an arc.
/// Optimal: `distances`, INFINITY for a node without a path, and in `tree` the last arc of each path, or -1. Unbounded:
/// `tree` has the arcs of a negative cycle in order, and then -1.
weir_code weir_solve_shortest_paths(weir_solver* solver, const weir_graph* graph, const double* lengths,
                                    int32_t root_count, const int32_t* roots, int32_t* status, double* distances,
                                    int32_t* tree);
/// Begins the sequence of all paths that repeat no node, by rising length. No length is negative.
weir_code weir_start_paths(weir_solver* solver, const weir_graph* graph, const double* lengths, int32_t source,
                           int32_t target);
/// The next path, as `count` arcs; `arcs` has room for one for each node. After the last, WEIR_NOT_AVAILABLE.
weir_code weir_next_path(weir_solver* solver, double* length, int32_t* count, int32_t* arcs);
/// Rounds each arc's flow, and each node's outflow - inflow, to its floor or ceiling. The result costs no more than
/// `flows`. If `costs` is null, it is drawn by the option "seed", and its expected value is `flows`.
weir_code weir_round_flow(weir_solver* solver, const weir_graph* graph, const double* flows, const double* costs,
                          double* rounded);

#ifdef __cplusplus
}
#endif

#endif
