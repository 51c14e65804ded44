#pragma once

#include "engine/presolve/model.hpp"

// The changes that several rules are made of. Each records its own undo step.

namespace weir::reduction {

/// Removes a column at a value within its bounds.
void fix(Model& model, Col column, double value);
/// The same where the rule has only shown that some optimum has this value.
void choose(Model& model, Col column, double value);

/// Makes a row an equation at the limit in this direction, where the rule has shown that the dual will have the sign
/// for it.
void make_equation(Model& model, Row row, double direction);

/// Uses an equation to cancel the column's cost and its entries in all other rows. `absorb_slack` must follow.
void eliminate(Model& model, Row equation, Col column);

/// Removes a column of one entry and no cost by widening its row. `bounds` are the column's, or wider if the problem
/// implies them. An integer column must pass `stays_whole`.
void absorb_slack(Model& model, Col column, Interval bounds);

/// Whether the column, with this coefficient, is whole whenever the row is at a limit and the other columns are
/// feasible. True of any column that need not be whole.
bool stays_whole(const Model& model, Row row, Col column, double coefficient);

/// Whether taking `factor` times the row from the costs would point one toward a missing bound. The dual simplex method
/// could then no longer start from the basis of logicals without a first phase.
bool spoils_dual_start(const Model& model, Row row, double factor);

/// Replaces a column by shift + scale * other, which may be the column itself. Not for LPs.
void replace(Model& model, Col column, double shift, double scale, Col other);

/// Multiplies a row by a positive factor. Not for LPs.
void scale_row(Model& model, Row row, double factor);

}  // namespace weir::reduction
