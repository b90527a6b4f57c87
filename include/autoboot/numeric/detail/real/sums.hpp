#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <autoboot/numeric/real.hpp>

// Long sums of Reals in fixed point. MPFR aligns and rounds at each step, which at a few words is most of its time.
namespace autoboot::detail {

/// A sum of products. Where all factors have as many words as the sum, from two to four, it is fast, and right to one
/// unit in the last place of the sum or of the largest product. Otherwise MPFR rounds each step.
class ProductSum {
 public:
  using Factors = std::pair<mpfr_srcptr, mpfr_srcptr>;

  explicit ProductSum(int bits) : bits_(bits) {}

  /// The factors must stay where they are until take().
  void add(const Real& a, const Real& b) { products_.emplace_back(a.get(), b.get()); }
  /// The sum so far; the next begins at zero.
  Real take();

 private:
  int bits_;
  std::vector<Factors> products_;
};

/// Multiples of 2^lowest, which begin at zero and are added to each other exactly. They must stay below 2^highest.
class RunningSums {
 public:
  RunningSums() = default;
  RunningSums(std::size_t count, long lowest, long highest);

  /// Adds x, cut off toward zero. Throws Error if it is not finite.
  void add(std::size_t to, const Real& x);
  void add(std::size_t to, std::size_t from) { mpn_add_n(at(to), at(to), at(from), words_); }
  /// Rounds to the precision that `result` has.
  void get(std::size_t index, Real& result);

 private:
  mp_limb_t* at(std::size_t index) { return data_.data() + index * words_; }

  long lowest_ = 0;
  long words_ = 0;
  /// In two's complement, with one more number for scratch.
  std::vector<mp_limb_t> data_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/numeric/detail/real/sums.ipp>
#endif
