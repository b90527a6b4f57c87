// The inner loops, for any vector type; kernel.ipp includes this in one namespace for each.
// A template argument N is the number of limbs if that is known at compile time, and else 0.

inline constexpr int lanes = sizeof(Lanes) / 8;

template <int N>
inline constexpr int capacity = N > 0 ? N + 1 : max_limbs + 1;

[[gnu::always_inline]] inline Lanes splat(Word word) { return Lanes{} + word; }
[[gnu::always_inline]] inline Lanes greater(Lanes a, Lanes b) { return a > b ? a : b; }
[[gnu::always_inline]] inline void store(Word* to, Lanes value) { std::memcpy(to, &value, sizeof value); }
[[gnu::always_inline]] inline Lanes load(const Word* from) {
  Lanes value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

/// All ones in the first `count` lanes.
[[gnu::always_inline]] inline Lanes first_lanes(int count) {
  static constexpr Word ones[2 * panel_width] = {-1, -1, -1, -1, -1, -1, -1, -1};
  return load(ones + panel_width - (count < lanes ? count : lanes));
}

/// The number of bits of 0 < x < 2^52, read from the exponent of a double.
[[gnu::always_inline]] inline Lanes bit_length(Lanes x) {
  const Doubles value = __builtin_bit_cast(Doubles, x | (Word{0x433} << 52)) - 0x1p52;
  return (__builtin_bit_cast(Lanes, value) >> 52) - 1022;
}

/// Divides the n limbs of x by 2^shift, with `fill` for the limbs above them. The limbs may be signed and oversized.
template <int N>
[[gnu::always_inline]] inline void shift_right(Lanes* x, int n, Lanes shift, Lanes fill) {
  if (any(shift >= limb_bits)) {
    shift = shift > n * limb_bits ? splat(n * limb_bits) : shift;
    AUTOBOOT_UNROLL
    for (int step = 1 << (31 - __builtin_clz(n)); step > 0; step /= 2) {
      const auto far = shift >= step * limb_bits;
      shift = far ? shift - step * limb_bits : shift;
      if (N == 0 && !any(far)) continue;
      AUTOBOOT_UNROLL
      for (int i = n - 1; i >= 0; --i) x[i] = far ? (i >= step ? x[i - step] : fill) : x[i];
    }
  }
  const Lanes rest = limb_bits - shift;
  Lanes above = fill;
  AUTOBOOT_UNROLL
  for (int i = 0; i < n; ++i) {
    const Lanes limb = x[i];
    x[i] = (limb >> shift) + ((above << rest) & limb_mask);
    above = limb;
  }
}

/// Brings r[1..n] into [0, 2^52); r[0] takes the sign.
[[gnu::always_inline]] inline void carry(Lanes* r, int n) {
  AUTOBOOT_UNROLL
  for (int i = n; i > 0; --i) {
    r[i - 1] += r[i] >> limb_bits;
    r[i] &= limb_mask;
  }
}

/// Turns 2^(exponent - bias) sum_{i = 0..n} r[i] 2^(-52 i) into the n + 1 words of a number, in place.
[[gnu::always_inline]] inline void normalize(Lanes* r, int n, Lanes exponent) {
  carry(r, n);
  Lanes bits{};
  AUTOBOOT_UNROLL
  for (int i = 0; i <= n; ++i) bits |= r[i];
  const Lanes nonzero = (exponent > bias / 2 ? bits : Lanes{}) != 0 ? splat(-1) : Lanes{};
  for (;;) {
    const Lanes next = (r[1] << (64 - limb_bits)) >> (64 - limb_bits);
    const auto empty = ((r[0] ^ (next >> 63)) | ~nonzero) == 0;
    if (!any(empty)) break;
    exponent = empty ? exponent - limb_bits : exponent;
    r[0] = empty ? next : r[0];
    AUTOBOOT_UNROLL
    for (int i = 1; i < n; ++i) r[i] = empty ? r[i + 1] : r[i];
    r[n] = empty ? Lanes{} : r[n];
  }
  r[0] &= nonzero;
  const Lanes shift = bit_length(2 * (r[0] ^ (r[0] >> 63)) + 1);
  const Lanes rest = limb_bits - shift;
  AUTOBOOT_UNROLL
  for (int i = n; i > 1; --i) r[i] = ((r[i] >> shift) | ((r[i - 1] << rest) & limb_mask)) & nonzero;
  r[1] = ((r[1] >> shift) | (r[0] << rest)) & nonzero;
  r[0] = (exponent + shift) & nonzero;
}

[[gnu::always_inline]] inline Lanes fetch(const Factor& factor, int k, int column, int word) {
  const Word* at = factor.data + k * factor.step + word * factor.plane;
  return factor.scalar ? splat(*at) : load(at + column);
}

[[gnu::always_inline]] inline Lanes exponent_of(const Term& term, int k, int column) {
  const Lanes a = load(term.a.data + k * term.a.step + column) + term.shift;
  return term.b.data == nullptr ? a : a + fetch(term.b, k, column, 0) - bias;
}

/// The upper n limbs of a b. A negative mantissa is multiplied as itself plus 1, and the surplus is taken off.
[[gnu::always_inline]] inline void multiply(Lanes* product, Lanes* a, Lanes* b, int n) {
  const Lanes a_negative = a[0] >> 63;
  const Lanes b_negative = b[0] >> 63;
  a[0] &= limb_mask;
  b[0] &= limb_mask;
  Lanes low = a_negative & b_negative & (limb_mask + 1);
  AUTOBOOT_UNROLL
  for (int d = 0; d < n; ++d) {
    Accumulator sum{};
    AUTOBOOT_UNROLL
    for (int i = 0; i <= d; ++i) sum.add(a[i], b[d - i]);
    product[d] = low + sum.high() - (b[d] & a_negative) - (a[d] & b_negative);
    low = sum.low();
  }
}

template <int N>
void combine_limbs(View out, const Term* terms, int count) {
  const int n = N > 0 ? N : out.limbs;
  const int carry_period = 512 / (n + 1);
  for (int column = 0; column < out.columns; column += lanes) {
    const Lanes inside = first_lanes(out.columns - column);
    Lanes exponent{};
    for (const Term* term = terms; term != terms + count; ++term)
      for (int k = 0; k < term->count; ++k) exponent = greater(exponent, exponent_of(*term, k, column) & inside);
    const Lanes least = greater(exponent - n * limb_bits, splat(bias / 2));

    Lanes sum[capacity<N>];
    AUTOBOOT_UNROLL
    for (int i = 0; i <= n; ++i) sum[i] = Lanes{};
    int pending = 0;
    for (const Term* term = terms; term != terms + count; ++term) {
      for (int k = 0; k < term->count; ++k) {
        const Lanes own = exponent_of(*term, k, column) & inside;
        if (!any(own > least)) continue;
        Lanes a[capacity<N>];
        Lanes b[capacity<N>];
        Lanes product[capacity<N>];
        const Word* row = term->a.data + k * term->a.step + column;
        if (term->b.data == nullptr) {
          AUTOBOOT_UNROLL
          for (int i = 0; i < n; ++i) product[i] = load(row + (i + 1) * term->a.plane);
        } else {
          a[0] = load(row + term->a.plane);
          b[0] = fetch(term->b, k, column, 1);
          AUTOBOOT_UNROLL
          for (int i = 1; i < n; ++i) {
            a[i] = load(row + (i + 1) * term->a.plane);
            b[i] = fetch(term->b, k, column, i + 1);
          }
          multiply(product, a, b, n);
        }
        shift_right<N>(product, n, own > bias / 2 ? exponent - own : Lanes{}, Lanes{});
        const Lanes sign = splat(term->negative ? -1 : 0);
        AUTOBOOT_UNROLL
        for (int i = 0; i < n; ++i) sum[i + 1] += (product[i] ^ sign) - sign;
        if (++pending == carry_period) {
          carry(sum, n);
          pending = 0;
        }
      }
    }
    normalize(sum, n, exponent);
    AUTOBOOT_UNROLL
    for (int i = 0; i <= n; ++i) store_some(out.data + i * out.plane + column, sum[i], out.columns - column);
  }
}

inline void row_exponents(View a, Word* exponents) {
  for (int k = 0; k < a.rows; ++k) {
    Lanes most{};
    for (int column = 0; column < a.columns; column += lanes) most = greater(most, load(a.at(k, column)));
    Word words[lanes];
    store(words, most);
    exponents[k] = 0;
    for (const Word word : words) exponents[k] = word > exponents[k] ? word : exponents[k];
  }
}

template <int N>
void pack_limbs(View a, const Word* shifts, Panel& panel) {
  const int n = N > 0 ? N : panel.limbs;
  int begin = a.rows;
  int end = 0;
  for (int column = 0; column < panel_width; column += lanes) {
    Lanes most{};
    for (int k = 0; k < a.rows; ++k) {
      const Lanes own = load(a.at(k, column)) + shifts[k];
      if (!any(own > bias / 2)) continue;
      most = greater(most, own);
      begin = k < begin ? k : begin;
      end = k >= end ? k + 1 : end;
    }
    store(&panel.exponents[column], most);
  }
  panel.begin = begin;
  panel.end = end;
  const std::ptrdiff_t plane = (end - begin) * panel_width;
  for (int column = 0; column < panel_width; column += lanes) {
    const Lanes most = load(&panel.exponents[column]);
    for (int k = begin; k < end; ++k) {
      const Word* from = a.at(k, column);
      const Lanes own = load(from) + shifts[k];
      Lanes x[capacity<N>];
      const Lanes top = load(from + a.plane);
      x[0] = top & limb_mask;
      AUTOBOOT_UNROLL
      for (int i = 1; i < n; ++i) x[i] = load(from + (i + 1) * a.plane);
      shift_right<N>(x, n, own > bias / 2 ? most - own : Lanes{}, (top >> 63) & limb_mask);
      x[0] ^= Word{1} << (limb_bits - 1);
      Word* to = panel.words + (k - begin) * panel_width + column;
      AUTOBOOT_UNROLL
      for (int i = 0; i < n; ++i) store(to + i * plane, x[i]);
    }
  }
}

/// Consecutive rows of a panel.
struct Strip {
  const Word* words;
  std::ptrdiff_t plane;
  int limbs;
  int count;
};

[[gnu::always_inline]] inline Strip strip(const Panel& panel, int first, int count) {
  return {panel.words + (first - panel.begin) * panel_width, (panel.end - panel.begin) * panel_width, panel.limbs,
          count};
}

/// The n limbs of half the sum of each column, at halves[limb * 8 + column].
[[gnu::always_inline]] inline void half_sums(const Strip& a, int n, Word* halves) {
  for (int column = 0; column < panel_width; column += lanes) {
    Lanes odd{};
    for (int i = 0; i < n; ++i) {
      Lanes sum{};
      if (i < a.limbs)
        for (int k = 0; k < a.count; ++k) sum += load(a.words + i * a.plane + k * panel_width + column);
      store(halves + i * panel_width + column, (sum >> 1) + (odd << (limb_bits - 1)));
      odd = sum & 1;
    }
  }
}

/// Adds the products of limbs i and d - i to sums[row][d + 1] and, if Low, to sums[row][d + 2].
template <bool Low, int Capacity>
[[gnu::always_inline]] inline void diagonal(Lanes (*sums)[Capacity], const Strip& a, const Strip& b, int d) {
  Accumulator sum[tile_rows] = {};
  for (int i = d < b.limbs ? 0 : d - b.limbs + 1; i <= d && i < a.limbs; ++i) {
    const Word* left = a.words + i * a.plane;
    const Word* right = b.words + (d - i) * b.plane;
    for (int k = 0; k < a.count * panel_width; k += panel_width) {
      const Lanes row = load(right + k);
#pragma GCC unroll 8
      for (int r = 0; r < tile_rows; ++r) sum[r].add(row, splat(left[k + r]));
    }
  }
#pragma GCC unroll 8
  for (int r = 0; r < tile_rows; ++r) {
    sums[r][d + 1] += sum[r].high();
    if constexpr (Low) sums[r][d + 2] += sum[r].low();
  }
}

/// Updates the numbers at `out` with the n + 1 limbs of `sum`.
template <int N>
[[gnu::always_inline]] inline void finish(Word* out, std::ptrdiff_t plane, int n, const Lanes* sum, Lanes exponent,
                                          Update update) {
  Lanes r[capacity<N>];
  const Lanes keep = exponent > bias / 2 ? splat(-1) : Lanes{};
  const Lanes sign = splat(update == Update::subtract ? -1 : 0);
  AUTOBOOT_UNROLL
  for (int i = 0; i <= n; ++i) r[i] = ((sum[i] ^ sign) - sign) & keep;
  if (update != Update::assign) {
    const Lanes own = load(out);
    const Lanes most = greater(own, exponent);
    Lanes old[capacity<N>];
    AUTOBOOT_UNROLL
    for (int i = 0; i < n; ++i) old[i] = load(out + (i + 1) * plane);
    shift_right<N>(old, n, own > bias / 2 ? most - own : Lanes{}, Lanes{});
    shift_right<N>(r, n + 1, (most - exponent) & keep, Lanes{});
    AUTOBOOT_UNROLL
    for (int i = 0; i < n; ++i) r[i + 1] += old[i];
    exponent = most;
  }
  normalize(r, n, exponent);
  AUTOBOOT_UNROLL
  for (int i = 0; i <= n; ++i) store(out + i * plane, r[i]);
}

// With a' = a + 1/2 and b' = b + 1/2 as packed, sum_k a b = sum_k a' b' - (sum_k a' + sum_k b') / 2 + count / 4.
template <int N>
void tile_limbs(View out, const Panel& a, const Panel& b, Update update) {
  constexpr int groups = panel_width / lanes;
  const int n = N > 0 ? N : out.limbs;
  const int begin = a.begin > b.begin ? a.begin : b.begin;
  const int end = a.end < b.end ? a.end : b.end;
  const int chunk = 512 / n;
  Lanes sums[groups][panel_width][capacity<N>];
  for (int first = begin; first < end; first += chunk) {
    const int count = end - first < chunk ? end - first : chunk;
    const Strip left = strip(a, first, count);
    const Strip right = strip(b, first, count);
    Word left_halves[capacity<N> * panel_width];
    Word right_halves[capacity<N> * panel_width];
    half_sums(left, n, left_halves);
    half_sums(right, n, right_halves);
    for (int g = 0; g < groups; ++g) {
      for (int r = 0; r < panel_width; ++r) {
        Lanes* sum = sums[g][r];
        if (first == begin) {
          AUTOBOOT_UNROLL
          for (int i = 0; i <= n; ++i) sum[i] = Lanes{};
        } else {
          carry(sum, n);
        }
        sum[1] += Word{count} << (limb_bits - 2);
        AUTOBOOT_UNROLL
        for (int i = 0; i < n; ++i)
          sum[i + 1] -= load(right_halves + i * panel_width + g * lanes) + left_halves[i * panel_width + r];
      }
      for (int r = 0; r < out.rows; r += tile_rows) {
        const Strip rows{left.words + r, left.plane, left.limbs, count};
        const Strip columns{right.words + g * lanes, right.plane, right.limbs, count};
        for (int d = 0; d + 1 < n; ++d) diagonal<true>(sums[g] + r, rows, columns, d);
        diagonal<false>(sums[g] + r, rows, columns, n - 1);
      }
    }
  }
  if (begin >= end) return;
  for (int r = 0; r < out.rows; ++r)
    for (int g = 0; g < groups; ++g)
      finish<N>(out.at(r, g * lanes), out.plane, n, sums[g][r], load(&b.exponents[g * lanes]) + (a.exponents[r] - bias),
                update);
}

inline void transpose(View out, View a) {
  for (int row = 0; row < panels_for(a.rows) * panel_width; row += lanes) {
    for (int column = 0; column < a.columns; column += lanes) {
      for (int word = 0; word <= a.limbs; ++word) {
        Lanes square[lanes];
#pragma GCC unroll 8
        for (int i = 0; i < lanes; ++i)
          square[i] = row + i < a.rows ? load(a.at(row + i, column) + word * a.plane) : Lanes{};
        transpose_square(square);
#pragma GCC unroll 8
        for (int i = 0; i < lanes; ++i)
          if (column + i < a.columns) store(out.at(column + i, row) + word * out.plane, square[i]);
      }
    }
  }
}

template <std::size_t I = 0>
void combine(View out, const Term* terms, int count) {
  if constexpr (I == unrolled_limbs.size())
    combine_limbs<0>(out, terms, count);
  else if (out.limbs == unrolled_limbs[I])
    combine_limbs<unrolled_limbs[I]>(out, terms, count);
  else
    combine<I + 1>(out, terms, count);
}

template <std::size_t I = 0>
void pack(View a, const Word* shifts, Panel& panel) {
  if constexpr (I == unrolled_limbs.size())
    pack_limbs<0>(a, shifts, panel);
  else if (panel.limbs == unrolled_limbs[I])
    pack_limbs<unrolled_limbs[I]>(a, shifts, panel);
  else
    pack<I + 1>(a, shifts, panel);
}

template <std::size_t I = 0>
void tile(View out, const Panel& a, const Panel& b, Update update) {
  if constexpr (I == unrolled_limbs.size())
    tile_limbs<0>(out, a, b, update);
  else if (out.limbs == unrolled_limbs[I])
    tile_limbs<unrolled_limbs[I]>(out, a, b, update);
  else
    tile<I + 1>(out, a, b, update);
}

inline constexpr Kernel kernel{name, combine<>, row_exponents, pack<>, tile<>, transpose};
