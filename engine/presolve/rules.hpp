#pragma once

#include "engine/presolve/model.hpp"

// One function for each `Rule`, in the file of its name under rules/, which also gives its maths.

namespace weir::reduction {

// Cheap rules, for one live row or column from the queues.

void singleton_row(Model& model, Row row);
void redundant_row(Model& model, Row row);
void forcing_row(Model& model, Row row);
void doubleton_equation(Model& model, Row row);
void tighten_integer_bounds(Model& model, Row row);
void tighten_coefficients(Model& model, Row row);
void divide_by_gcd(Model& model, Row row);
void dual_fixing(Model& model, Col column);
void singleton_column(Model& model, Col column);
void shift_to_binary(Model& model, Col column);

// Rules that pass over the whole problem.

void substitution(Model& model);
void implied_rows(Model& model);
void parallel_rows(Model& model);
void parallel_columns(Model& model);
void dual_bounds(Model& model);
void dependent_equations(Model& model);
void sparsify(Model& model);
void tighten_continuous_bounds(Model& model);
void parity(Model& model);
void implied_integers(Model& model);
void dominated_columns(Model& model);
void probing(Model& model);
void merge_cliques(Model& model);

}  // namespace weir::reduction
