#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <autoboot/blocks/conformal_block.hpp>
#include <autoboot/blocks/limits.hpp>

namespace autoboot {

/// Which derivatives and which spins a family of blocks has.
struct BlockShape {
  /// 2 if a block is a symmetric function of z and zbar, and 1 if it depends on z alone.
  int cross_ratios = 2;
  /// The spins are 0, 1, ... up to this one.
  int greatest_spin = limits::spin;
};

/// A family of conformal blocks; see docs/blocks.md. Threads call all its members at the same time.
///
/// - `name()` tells it from every other family, in caches and in saved results.
/// - `shape(d)` and `unitarity_bound(d, spin)` hold in the spacetime dimension d.
/// - `blocks(options)` returns an object whose `derivatives(delta, spin)` is like that of ConformalBlock.
/// - `poles(options, spin, level)` lists the poles in Delta, each as often as its order. The derivative of order k is
///   close to (12 - 8 sqrt 2)^Delta times a rational function with these poles that grows as Delta^k, and the closer
///   the higher the level. No pole is above the unitarity bound, and one on it is listed at every level.
template <class F>
concept BlockFamily = requires(const F& family, const Number& number, const BlockOptions& options, int n) {
  { family.name() } -> std::convertible_to<std::string>;
  { family.shape(number) } -> std::convertible_to<BlockShape>;
  { family.unitarity_bound(number, n) } -> std::convertible_to<Rational>;
  { family.poles(options, n, n) } -> std::convertible_to<std::vector<Rational>>;
  { family.blocks(options).derivatives(number, n) } -> std::convertible_to<std::vector<std::vector<Real>>>;
};

/// The built-in family: the blocks of four scalars, in d = 1 and in any real d >= 2.
struct ScalarBlocks {
  /// "scalar".
  [[nodiscard]] std::string name() const { return "scalar"; }
  /// One cross-ratio and two spins in d = 1, and else two and all.
  [[nodiscard]] BlockShape shape(const Number& dimension) const {
    return dimension == 1 ? BlockShape{.cross_ratios = 1, .greatest_spin = 1} : BlockShape{};
  }
  /// As autoboot::unitarity_bound.
  [[nodiscard]] Rational unitarity_bound(const Number& dimension, int spin) const {
    return autoboot::unitarity_bound(dimension, spin);
  }
  /// The poles whose null states have a level up to this one, descending.
  [[nodiscard]] std::vector<Rational> poles(const BlockOptions& options, int spin, int level) const;
  /// The blocks for these options.
  [[nodiscard]] ConformalBlock blocks(const BlockOptions& options) const { return ConformalBlock(options); }
};

namespace detail::blocks {

using Derivatives = std::function<std::vector<std::vector<Real>>(const Number&, int)>;

/// The options with the bits that a family is asked for, so that it can tell the bound from a point 2^-precision above.
BlockOptions with_spare_bits(BlockOptions options);

/// It throws Error, which names the family, for derivatives that are missing or not finite.
Expander expander_of(Derivatives derivatives, std::string name, int cross_ratios, const BlockOptions& options);

/// What an AnyBlockFamily holds.
struct ErasedFamily {
  std::string name;
  bool built_in = false;
  std::function<BlockShape(const Number&)> shape;
  std::function<Rational(const Number&, int)> unitarity_bound;
  std::function<std::vector<Rational>(const BlockOptions&, int, int)> poles;
  std::function<Derivatives(const BlockOptions&)> derivatives;
};

}  // namespace detail::blocks

/// Any family of blocks, behind one type, so that studies are compiled once. It owns the family, and copies share it.
class AnyBlockFamily {
 public:
  /// ScalarBlocks.
  AnyBlockFamily();
  /// Wraps a family. The conversion is implicit.
  template <BlockFamily F>
  AnyBlockFamily(F family) {
    const auto held = std::make_shared<const F>(std::move(family));
    erased_ = std::make_shared<const detail::blocks::ErasedFamily>(detail::blocks::ErasedFamily{
        held->name(), std::same_as<F, ScalarBlocks>, [held](const Number& d) -> BlockShape { return held->shape(d); },
        [held](const Number& d, int spin) -> Rational { return held->unitarity_bound(d, spin); },
        [held](const BlockOptions& options, int spin, int level) -> std::vector<Rational> {
          return held->poles(options, spin, level);
        },
        [held](const BlockOptions& options) -> detail::blocks::Derivatives {
          // The blocks may refer to their family, so it is kept with them.
          return [held, blocks = std::make_shared<const decltype(held->blocks(options))>(held->blocks(options))](
                     const Number& delta, int spin) { return blocks->derivatives(delta, spin); };
        }});
  }

  /// @name The family's answers
  /// See BlockFamily.
  ///@{
  [[nodiscard]] const std::string& name() const { return erased_->name; }
  [[nodiscard]] BlockShape shape(const Number& dimension) const { return erased_->shape(dimension); }
  [[nodiscard]] Rational unitarity_bound(const Number& dimension, int spin) const {
    return erased_->unitarity_bound(dimension, spin);
  }
  [[nodiscard]] std::vector<Rational> poles(const BlockOptions& options, int spin, int level) const {
    return erased_->poles(options, spin, level);
  }
  ///@}

  /// For the library's own use.
  [[nodiscard]] const detail::blocks::ErasedFamily& erased() const { return *erased_; }
  /// For the library's own use.
  [[nodiscard]] detail::blocks::Expander expander(const BlockOptions& options) const;

 private:
  std::shared_ptr<const detail::blocks::ErasedFamily> erased_;
};

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/blocks/detail/family/family.ipp>
#endif
