#pragma once

#include <memory>
#include <vector>

#include <weir/extend/separator.hpp>

#include "engine/mip/cuts/lp_point.hpp"
#include "engine/mip/named.hpp"
#include "engine/mip/settings.hpp"
#include "engine/presolve/clique_table.hpp"

namespace weir {

// The built-in separators, each in the file of its name. They share one `LpPoint`, which the caller keeps up to date.

std::shared_ptr<Separator> implied_bound_separator(const LpPoint& point);
std::shared_ptr<Separator> clique_separator(const CliqueTable& cliques, std::uint64_t seed);
std::shared_ptr<Separator> aggregation_separator(const LpPoint& point, const CutSettings& settings, std::uint64_t seed);
std::shared_ptr<Separator> cut_set_separator(const LpPoint& point, std::uint64_t seed);
std::shared_ptr<Separator> zero_half_separator(const LpPoint& point, std::uint64_t seed);
std::shared_ptr<Separator> gomory_separator(const LpPoint& point, const CutSettings& settings, std::uint64_t seed);

/// Those that the settings switch on, cheap ones first.
std::vector<Named<Separator>> builtin_separators(const MipSettings& settings, const LpPoint& point,
                                                 const CliqueTable& cliques);

/// `CutSink::add` for an `Inequality`.
bool add_cut(CutSink& cuts, const Inequality& cut);

/// The point in the run's work at which a separator that starts now should end its round: the work of so many passes
/// over the problem later, and a fraction of that in the tree.
std::int64_t work_deadline(const NodeView& node, std::int32_t passes);

}  // namespace weir
