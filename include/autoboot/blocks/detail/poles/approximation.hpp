#pragma once

#include <vector>

#include <autoboot/numeric/rational.hpp>

// The rational approximation of a block's derivatives is (4r)^Delta p(Delta) / prod (Delta - pole), where the
// polynomial p interpolates the exact block at good nodes. It needs no residues, so coinciding poles are no special
// case.
namespace autoboot::detail::blocks {

/// The unitarity bound.
Rational threshold(const Rational& d, int spin);

/// The order of the block's pole at the unitarity bound: 0, 1, or for scalars in d = 2 also 2.
int threshold_order(const Rational& d, int spin, const Rational& delta_12, const Rational& delta_34);

/// The poles in Delta below the unitarity bound whose null states have a level up to `level`, descending and with
/// multiplicity. The residues of odd level vanish unless Delta_12 and Delta_34 are both `unequal` to zero.
std::vector<Rational> poles_below_threshold(const Rational& d, int spin, bool unequal, int level);

/// `count` nodes, from x = 0 up, at which interpolation is nearly the best approximation on x >= 0 in the weight
/// exp(-c x) / prod (x - pole). The poles are negative. The nodes are short binary fractions.
std::vector<double> interpolation_nodes(const std::vector<double>& poles, double c, int count);

/// The same on 0 < x < width, with no node at an end. Each node is given as x / (width - x).
std::vector<double> interval_nodes(const std::vector<double>& poles, double c, int count, double width);

}  // namespace autoboot::detail::blocks

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/blocks/detail/poles/approximation.ipp>
#endif
