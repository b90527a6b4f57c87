#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include <autoboot/program/pmp.hpp>
#include <autoboot/program/problem.hpp>

namespace autoboot {

namespace detail {
class BlockCache;
}

/// What one study learns at a point and can use at the next: the tables of blocks that stay the same, and the spins
/// that had to be added to the default ones. One call at a time may use it.
class Workspace {
 public:
  /// The tables never take more memory than this.
  explicit Workspace(std::size_t max_bytes = std::size_t{256} << 20);

  /// Used on top of a problem's default spins, never on top of given ones.
  std::vector<int> added_spins;
  /// Where a search over the OPE ratio starts: the direction that was last allowed.
  std::vector<double> ope_direction;

  [[nodiscard]] detail::BlockCache& cache() const { return *cache_; }

 private:
  std::shared_ptr<detail::BlockCache> cache_;
};

/// A linear functional on the crossing equations. With z, zbar = 1/2 + x +- sqrt(t), it is the sum over its terms of
/// `value` times the coefficient of x^m t^n in that equation.
struct Functional {
  struct Term {
    int equation = 0;
    int m = 0;
    int n = 0;
    Real value{};
  };
  std::vector<Term> terms{};
};

/// What a program asks.
enum class Goal {
  /// Is there a functional that is 1 on the identity? Then the point is excluded.
  exclusion,
  /// The optimum is -1/c_T, for the least c_T in units of one free real scalar.
  central_charge
};

struct LowerOptions {
  Goal goal = Goal::exclusion;
  /// Bits of the blocks. With 0 they suit lambda.
  int precision = 0;
  /// With 0, all that OpenMP offers.
  int threads = 0;
  Workspace* workspace = nullptr;
};

/// The polynomial matrix program of a problem. Nearby problems give programs of one shape, for hot starts.
/// Throws Error if a dimension is missing, or if the program would need more memory than the machine has.
Program lower(const Problem& problem, const LowerOptions& options = {});

/// The functional that a solution z of lower(problem, options) stands for.
Functional to_functional(const Problem& problem, const std::vector<Real>& z, const LowerOptions& options = {});

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/lower.ipp>
#endif
