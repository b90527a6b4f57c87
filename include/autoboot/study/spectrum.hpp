#pragma once

#include <optional>
#include <string>
#include <vector>

#include <autoboot/study/gap_bound.hpp>

namespace autoboot {

/// Which of the solutions of crossing at the point is taken: the one that saturates a bound.
struct SpectrumOptions {
  /// The greatest |lambda| of this coefficient, or with `least` the least. If nothing is chosen, the least c_T of a
  /// stress tensor, which is then assumed whatever the gap.
  std::optional<OpeName> ope{};
  /// See `ope`.
  bool least = false;
  /// The smaller, the better the operators are resolved.
  double duality_gap = 1e-30;
  /// In place of `ope` or c_T, the least c_J of this one of System::currents().
  std::optional<int> current{};
  /// This gap is first moved to the allowed end of its bound, for which a tolerance of about 1e-8 is good. Unless `ope`
  /// or `current` is given too, the solution is then that with the greatest coefficient of an operator on the gap.
  std::optional<GapSearch> gap{};
  /// Each solve of that search starts from the state of the last.
  bool hot = true;
};

/// An operator of an extremal solution.
struct ExchangedOperator {
  /// Its OPE coefficient with two externals.
  struct Coefficient {
    /// With c = "O" for an operator that has no name.
    OpeName name{};
    /// In the normalisation of docs/conventions.md.
    Real value{};
  };

  /// It stands for its conjugate too.
  Irrep irrep;
  /// The spin.
  int spin = 0;
  /// The scaling dimension.
  Real delta{};
  /// Of an external or isolated operator; "T" and "J" for the conserved ones; else empty.
  std::string name{};
  /// Up to one sign. Where several operators share irrep, spin and dimension, their vectors are orthogonal.
  std::vector<Coefficient> ope{};
};

/// The answer of `spectrum`.
struct Spectrum : Report {
  /// Allowed if there is a spectrum. Excluded if the point is.
  Verdict verdict = Verdict::undecided;
  /// By irrep, spin and dimension.
  std::vector<ExchangedOperator> operators{};
  /// c_T of this solution, if it has a stress tensor.
  std::optional<Real> central_charge{};
  /// What the solution uses beside `operators`, at dimensions far above any that lambda resolves. They mean nothing.
  std::vector<ExchangedOperator> artefacts{};
  /// Where SpectrumOptions::gap was moved to.
  std::optional<Number> gap{};
};

/// The operators of an extremal solution. If the problem searches over the OPE ratio, the solution has one ratio.
Spectrum spectrum(const Problem& problem, const AnyBackend& backend, const SpectrumOptions& which = {},
                  const CheckOptions& options = {});
/// With the embedded solver.
Spectrum spectrum(const Problem& problem, const SpectrumOptions& which = {}, const CheckOptions& options = {});

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/point/spectrum.ipp>
#endif
