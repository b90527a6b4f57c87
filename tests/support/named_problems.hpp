#pragma once

#include <numeric>
#include <string>
#include <vector>

#include <autoboot/group/catalogue.hpp>
#include <autoboot/program/problem.hpp>

namespace named {

struct Field {
  std::string name;
  std::string irrep;
  autoboot::Number delta;
};

inline std::vector<int> spins_to(int last) {
  std::vector<int> spins(last + 1);
  std::iota(spins.begin(), spins.end(), 0);
  return spins;
}

inline autoboot::Problem problem(const std::string& group, const std::vector<Field>& fields,
                                 const autoboot::ProblemOptions& options) {
  std::vector<autoboot::External> externals;
  externals.reserve(fields.size());
  for (const Field& field : fields) externals.push_back({field.name, autoboot::find_group(group).irrep(field.irrep)});
  autoboot::Problem result(autoboot::System::generate(externals), options);
  for (const Field& field : fields) result.set(field.name, field.delta);
  return result;
}

inline autoboot::Irrep irrep(const autoboot::Problem& problem, const std::string& name) {
  return problem.system().group().irrep(name);
}

inline autoboot::Problem with_gap(autoboot::Problem problem, const std::string& name, const autoboot::Number& gap,
                                  autoboot::SpinRange spins = 0) {
  problem.gap(irrep(problem, name), spins, gap);
  return problem;
}

/// One scalar, odd under Z2.
inline autoboot::Problem scalar(const autoboot::Number& delta, const autoboot::ProblemOptions& options) {
  return problem("SmallGroup(2,1)", {{"sigma", "rep[2]", delta}}, options);
}

/// The mixed system in which sigma and epsilon are the only relevant scalars.
inline autoboot::Problem ising(const autoboot::Number& sigma, const autoboot::Number& epsilon,
                               const autoboot::ProblemOptions& options) {
  const autoboot::Problem bare =
      problem("SmallGroup(2,1)", {{"sigma", "rep[2]", sigma}, {"epsilon", "singlet", epsilon}}, options);
  return with_gap(with_gap(bare, "singlet", 3), "rep[2]", 3);
}

}  // namespace named
