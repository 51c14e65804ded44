#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <weir/control.hpp>
#include <weir/options.hpp>
#include <weir/outcome.hpp>

namespace weir {
class Problem;
}

/// The cheapest shipments that are enough for all customers at once with a given probability (Luedtke and Ahmed, 2008;
/// Matin Moghaddam, 2020). The fields are those of the JSON model, and errors name them by its paths; see
/// docs/models/reliable-transport.md.
namespace weir::reliable_transport {

struct Supplier {
  std::string id;
  double capacity = kInfinity;
};

/// Its demand is one of the samples, whatever the other customers' demands are.
struct Customer {
  std::string id;
  std::vector<double> samples;
  std::vector<double> weights;  ///< one for each sample, or none if they are equally likely
};

struct Route {
  std::int32_t from = 0;  ///< a position in `suppliers`
  std::int32_t to = 0;    ///< a position in `customers`
  double cost = 0;        ///< of one unit
  double capacity = kInfinity;
  std::string id;
};

struct Model {
  double epsilon = 0;  ///< the permitted probability that somebody runs short
  std::vector<Supplier> suppliers;
  std::vector<Customer> customers;
  std::vector<Route> routes;  ///< at most one for a pair
};

/// Without a solution, the lists are empty.
struct Result : Outcome {
  std::vector<double> shipments;  ///< one for each route
  std::vector<double> delivered;  ///< one for each customer
  double reliability = 0;         ///< the probability that nobody runs short
};

/// Throws `InputError` at the first field that is out of range. The functions below call it.
void validate(const Model& model);

/// The option `method` is `auto`, `reduced`, `strong`, `mip` or `ira`. Under `relax` the shipments are those of an LP,
/// and need not be reliable enough.
Result solve(const Model& model, const Options& options = {}, const Control& control = {});

/// Verifies the shipments and their cost to a relative 1e-6, and their reliability by multiplying. `options` are those
/// of the solve. The bound and the status "infeasible" have no witness.
Verdict check(const Model& model, const Result& result, const Options& options = {});

/// The MIP of the method `mip`, or for any other that of `strong`, with names.
Problem formulate(const Model& model, const Options& options = {});

}  // namespace weir::reliable_transport
