#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <autoboot/crossing/system.hpp>
#include <autoboot/program/assumptions.hpp>

namespace autoboot {

/// Spacetime, and the truncation.
struct ProblemOptions {
  /// Any real d >= 2.
  Number dimension = 3;
  /// Derivatives at z = zbar = 1/2 have m + n <= lambda.
  int lambda = 11;
  /// Used as given. If empty, they suit lambda, and more are added when a functional is negative at another spin.
  std::vector<int> spins{};
  /// The rational approximation keeps the poles up to this level (the paper's nu_max). With 0 it suits lambda.
  int poles = 0;
};

/// Crossing equations, the dimensions of their operators, assumptions and a truncation. Copies are cheap.
/// Whatever sets a value throws Error, and changes nothing, if the value is not unitary or is past a limit.
class Problem {
 public:
  explicit Problem(System system, ProblemOptions options = {});

  /// The dimension of an external operator, or of an isolated one that has a name.
  Problem& set(std::string_view name, const Number& delta);
  template <class Op>
    requires requires(const Op& op) { std::string_view(op.name()); }
  Problem& set(const Op& op, const Number& delta) {
    return set(std::string_view(op.name()), delta);
  }
  Problem& set_lambda(int lambda);
  Problem& set_spins(std::vector<int> spins);
  Problem& set_poles(int poles);

  /// Delta >= delta, or Delta - spin >= twist. It replaces an earlier gap for the same irrep and spins.
  Problem& gap(const Irrep& irrep, SpinRange spins, const Number& delta);
  Problem& twist_gap(const Irrep& irrep, SpinRange spins, const Number& twist);
  Problem& isolated(const Irrep& irrep, int spin, const Number& delta, std::string name = {});
  template <IrrepType R>
  Problem& gap(SpinRange spins, const Number& delta) {
    return gap(R::irrep(), spins, delta);
  }
  template <IrrepType R>
  Problem& twist_gap(SpinRange spins, const Number& twist) {
    return twist_gap(R::irrep(), spins, twist);
  }
  template <IrrepType R>
  Problem& isolated(int spin, const Number& delta, std::string name = {}) {
    return isolated(R::irrep(), spin, delta, std::move(name));
  }

  Problem& stress_tensor(const ConservedOptions& options = {});
  /// The currents of the group that lie in this irrep, or without one all of them.
  Problem& current(const Irrep& irrep, const ConservedOptions& options = {});
  Problem& current(const ConservedOptions& options = {});
  template <IrrepType R>
  Problem& current(const ConservedOptions& options = {}) {
    return current(R::irrep(), options);
  }

  /// As in ope_ratio({{{"sigma", "sigma", "epsilon"}, 1}, {{"epsilon", "epsilon", "epsilon"}, 1.457}}).
  Problem& ope_ratio(std::vector<OpeShare> shares);
  Problem& search_ope_ratio(bool search = true);

  [[nodiscard]] const System& system() const { return *system_; }
  /// As given, but with the spins ascending and distinct.
  [[nodiscard]] const ProblemOptions& options() const { return options_; }
  [[nodiscard]] const Assumptions& assumptions() const { return assumptions_; }
  [[nodiscard]] bool has_delta(std::string_view name) const;
  /// What `set` gave. Throws Error for an unknown name or a missing dimension.
  [[nodiscard]] const Number& delta(std::string_view name) const;
  /// Where the continuum of this irrep and spin starts: at its gap, or else at the unitarity bound.
  [[nodiscard]] Number least_dimension(const Irrep& irrep, int spin) const;
  /// The spins and the level of poles in effect: as given, or the defaults for lambda.
  [[nodiscard]] std::vector<int> spins() const;
  [[nodiscard]] int poles() const;
  /// Lines of text that are equal for two problems only if the problems are. Dimensions that are not set are left out.
  [[nodiscard]] std::string fingerprint() const;

  detail::Remarks remarks;

 private:
  Problem& add_gap(Gap gap);
  void require_own(const Irrep& irrep) const;
  [[noreturn]] void unknown_operator(std::string_view name) const;

  std::shared_ptr<const System> system_;
  ProblemOptions options_;
  std::vector<std::optional<Number>> deltas_;
  Assumptions assumptions_;
};

namespace detail {

/// Whether the equations sum over operators of this irrep and a spin in this range.
bool exchanges(const System& system, const Irrep& irrep, SpinRange spins);

/// One line for each equation, with its coefficients to 30 digits.
std::string equations_fingerprint(const System& system);

}  // namespace detail
}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/problem/problem.ipp>
#include <autoboot/program/detail/problem/problem_fingerprint.ipp>
#endif
