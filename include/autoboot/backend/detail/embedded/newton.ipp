#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>

#include <autoboot/backend/detail/embedded/newton.hpp>
#include <autoboot/support/parallel.hpp>

namespace autoboot::detail::embedded {
namespace newton {

inline PositiveMatrix constant_block(const std::vector<Real>& values) {
  PolynomialVector entry{std::vector<int>(values.size()), values};
  std::iota(entry.components.begin(), entry.components.end(), 0);
  return {.entries = {entry}, .points = {Real(0, 64)}, .scalings = {Real(1, 64)}};
}

inline double length(View v) {
  double sum = 0;
  for (int i = 0; i < v.columns; ++i) sum += double_at(v, 0, i) * double_at(v, 0, i);
  return std::sqrt(sum);
}

inline Real greatest(View v) {
  Real most;
  for (int i = 0; i < v.columns; ++i) most = std::max(most, abs(real_at(v, 0, i)));
  return most;
}

/// T a T^T, for a symmetric a.
inline Matrix unscaled(const Arithmetic& arithmetic, const Frame& frame, View a) {
  const Matrix t(frame.t_transposed, arithmetic.limbs);
  return arithmetic.product(t, arithmetic.product(a, t));
}

}  // namespace newton

AUTOBOOT_INLINE Newton::Newton(const Program& program, bool optimizes, std::vector<int> columns,
                               const Arithmetic& arithmetic, std::map<std::string, double>& seconds)
    : arithmetic_(arithmetic),
      seconds_(seconds),
      optimizes_(optimizes),
      program_blocks_(program.blocks.size()),
      columns_(std::move(columns)) {
  const PhaseTimer timer(seconds_["loading"]);
  const PositiveMatrix normal_block = newton::constant_block(program.normalization);
  std::vector<const PositiveMatrix*> sources;
  for (std::size_t j = 0; j < program_blocks_ + (optimizes_ ? 0 : 1); ++j) {
    const PositiveMatrix& source = j < program_blocks_ ? program.blocks[j] : normal_block;
    if (Block::rows_in_use(source, columns_).empty()) continue;
    sources.push_back(&source);
    places_.push_back(j);
  }
  order_.resize(sources.size());
  std::iota(order_.begin(), order_.end(), 0);
  const auto cost = [&](std::size_t j) { return sources[j]->entries.size() * sources[j]->points.size(); };
  std::sort(order_.begin(), order_.end(), [&](std::size_t a, std::size_t b) { return cost(a) > cost(b); });
  std::vector<std::optional<Block>> loaded(sources.size());
  parallel_for(sources.size(), arithmetic.threads,
               [&](std::size_t i) { loaded[order_[i]].emplace(*sources[order_[i]], columns_, arithmetic); });
  first_cones_.push_back(0);
  for (std::optional<Block>& block : loaded) {
    first_cones_.push_back(first_cones_.back() + block->cones());
    blocks_.push_back(std::move(*block));
  }

  const int size = *std::max_element(columns_.begin(), columns_.end()) + 1;
  objective_ = arithmetic.zeros(1, size);
  normalization_ = arithmetic.zeros(1, size);
  for (std::size_t n = 0; n < columns_.size(); ++n) {
    if (columns_[n] < 0) continue;
    set(objective_, 0, columns_[n], program.objective[n]);
    set(normalization_, 0, columns_[n], program.normalization[n]);
  }
}

AUTOBOOT_INLINE std::vector<int> Newton::cone_sizes() const {
  std::vector<int> sizes;
  for (const Block& block : blocks_)
    for (std::size_t cone = 0; cone < block.cones(); ++cone) sizes.push_back(block.cone_size(cone));
  return sizes;
}

AUTOBOOT_INLINE void Newton::for_each_block(const std::function<void(std::size_t, std::size_t)>& body) const {
  parallel_for(order_.size(), arithmetic_.threads, [&](std::size_t i) { body(order_[i], first_cones_[order_[i]]); });
}

AUTOBOOT_INLINE Matrix Newton::scalar(const Real& value) const {
  Matrix result = arithmetic_.zeros(1, 1);
  set(result, 0, 0, value);
  return result;
}

AUTOBOOT_INLINE Real Newton::dot(View a, View b) const {
  return real_at(arithmetic_.times(a, arithmetic_.transposed(b)), 0, 0);
}

AUTOBOOT_INLINE void Newton::add_square(View gram, View row) const {
  for (int i = 0; i < gram.rows; ++i) {
    const Matrix factor = scalar(real_at(row, 0, i) * Real(weight_, 64));
    arithmetic_.combine(gram.row(i), {{rows_of(gram.row(i))}, {rows_of(row), along(factor)}});
  }
}

// Q = sum_blocks (G M)^T (G M). A few blocks are held at a time, and each tile of Q takes them in the same order.
AUTOBOOT_INLINE Matrix Newton::gram_matrix() const {
  using kernels::panel_width;
  const int size = normalization_.columns;
  const Arithmetic serial{arithmetic_.kernel, arithmetic_.limbs, 1};
  Matrix gram = arithmetic_.zeros(size, size);
  // Enough to keep the threads evenly busy, and few enough that G M takes little memory.
  constexpr std::size_t blocks_per_thread = 8;
  const std::size_t batch = blocks_per_thread * static_cast<std::size_t>(arithmetic_.threads);
  for (std::size_t first = 0; first < order_.size(); first += batch) {
    std::vector<kernels::Packed> packed(std::min(batch, order_.size() - first));
    parallel_for(packed.size(), arithmetic_.threads,
                 [&](std::size_t i) { packed[i] = serial.pack(blocks_[order_[first + i]].whitened_coefficients()); });
    parallel_for(kernels::panels_for(size), arithmetic_.threads, [&](std::size_t panel) {
      const int row = static_cast<int>(panel) * panel_width;
      for (std::size_t i = 0; i < packed.size(); ++i) {
        const std::vector<int>& panels = blocks_[order_[first + i]].panels();
        const std::size_t a = std::find(panels.begin(), panels.end(), panel) - panels.begin();
        for (std::size_t b = a; b < panels.size(); ++b)
          arithmetic_.kernel->tile(
              gram.part(row, panels[b] * panel_width, std::min(panel_width, size - row), panel_width),
              packed[i].panels[a], packed[i].panels[b], kernels::Update::add);
      }
    });
  }
  return gram;
}

AUTOBOOT_INLINE bool Newton::factor(const Frames& frames, double mu, bool with_objective) {
  gram_ = {};
  std::vector<int> lost(blocks_.size());
  {
    const PhaseTimer timer(seconds_["Schur complements"]);
    for_each_block([&](std::size_t j, std::size_t cone) { lost[j] = blocks_[j].factor(&frames[cone]); });
  }
  if (std::find(lost.begin(), lost.end(), -1) != lost.end()) return false;
  Matrix gram;
  {
    const PhaseTimer timer(seconds_["forming Q"]);
    weight_ = optimizes_ ? mu : 0;
    gram = gram_matrix();
    if (optimizes_) add_square(gram, normalization_);
    if (with_objective) add_square(gram, objective_);
  }
  const PhaseTimer timer(seconds_["factoring Q"]);
  gram_ = arithmetic_.inverse_factor(gram);
  if (gram_.failed_row >= 0) return false;
  lost.push_back(gram_.lost_bits);
  lost_bits_ = *std::max_element(lost.begin(), lost.end());
  // Half of the guard bits may go too: a direction needs few correct bits, and a proof measures its own residuals.
  if (lost_bits_ > kernels::bits_of(arithmetic_.limbs) + kernels::guard_bits / 2) return false;
  if (optimizes_) normal_direction_ = solve_gram(normalization_);
  return true;
}

AUTOBOOT_INLINE int Newton::singular_component() const {
  if (gram_.failed_row < 0) return -1;
  return static_cast<int>(std::find(columns_.begin(), columns_.end(), gram_.failed_row) - columns_.begin());
}

AUTOBOOT_INLINE Matrix Newton::solve_gram(View v) const {
  return arithmetic_.times(arithmetic_.times(v, gram_.upper, Shape::upper), gram_.lower, Shape::lower);
}

AUTOBOOT_INLINE Matrix Newton::gather(const std::vector<Matrix>& parts, bool homogeneous, const Real& t) const {
  using kernels::panel_width;
  Matrix sum = arithmetic_.zeros(1, normalization_.columns);
  const Matrix factor = scalar(t);
  arithmetic_.combine(
      sum, {{rows_of(objective_), {}, homogeneous ? 0 : 1}, {rows_of(normalization_), along(factor), 1, 0, true}});
  for (std::size_t j = 0; j < blocks_.size(); ++j) {
    for (std::size_t p = 0; p < blocks_[j].panels().size(); ++p) {
      const View out = sum.part(0, blocks_[j].panels()[p] * panel_width, 1, panel_width);
      arithmetic_.combine(out, {{rows_of(out)}, {rows_of(parts[j].part(0, static_cast<int>(p) * panel_width, 1, 1))}});
    }
  }
  return sum;
}

AUTOBOOT_INLINE Candidate Newton::split(const Matrices& c, bool homogeneous) {
  const PhaseTimer timer(seconds_["directions"]);
  Candidate result{
      homogeneous, Matrices(c.size()), c, std::vector<Matrix>(blocks_.size()), std::vector<Matrix>(blocks_.size()), {},
      {}};
  std::vector<Matrix>& traces = result.traces;
  std::vector<Matrix> parts(blocks_.size());
  for_each_block([&](std::size_t j, std::size_t cone) {
    traces[j] = blocks_[j].trace(&c[cone]);
    parts[j] = blocks_[j].pull_back(blocks_[j].solve(traces[j]));
  });
  if (!homogeneous) result.t = t_;
  result.z = solve_gram(gather(parts, homogeneous, result.t));
  if (optimizes_) {
    const int wanted = homogeneous ? 0 : 1;
    const Real change = (norm(result) - wanted) / dot(normalization_, normal_direction_);
    const Matrix factor = scalar(change);
    arithmetic_.combine(result.z, {{rows_of(result.z)}, {rows_of(normal_direction_), along(factor), 1, 0, true}});
    result.t += change + Real(weight_ * wanted, 64);
    if (!homogeneous) t_ = result.t;
  }
  for_each_block([&](std::size_t j, std::size_t first) {
    result.x[j] = blocks_[j].solve(blocks_[j].minus_image(traces[j], result.z));
    for (std::size_t cone = 0; cone < blocks_[j].cones(); ++cone) {
      result.primal[first + cone] = to_doubles(blocks_[j].adjoint(result.x[j], cone));
      result.dual[first + cone].add(-1, result.primal[first + cone]);
    }
  });
  return result;
}

AUTOBOOT_INLINE Residuals Newton::residuals(const Candidate& candidate) const {
  const PhaseTimer timer(seconds_["verifying"]);
  std::vector<Matrix> parts(blocks_.size());
  std::vector<double> distances(blocks_.size());
  std::vector<Real> errors(blocks_.size());
  for_each_block([&](std::size_t j, std::size_t cone) {
    const Block& block = blocks_[j];
    parts[j] = block.pull_back(candidate.x[j]);
    distances[j] = newton::length(block.whiten(block.minus_image(block.trace(&candidate.dual[cone]), candidate.z)));
    errors[j] =
        newton::greatest(block.minus_image(block.minus_schur(candidate.traces[j], candidate.x[j]), candidate.z));
  });
  const Matrix primal = gather(parts, candidate.homogeneous, candidate.t);
  Residuals result{newton::length(arithmetic_.times(primal, gram_.upper)), 0, newton::greatest(primal), {}};
  for (const double distance : distances) result.dual_distance = std::hypot(result.dual_distance, distance);
  for (const Real& error : errors) result.dual_error = std::max(result.dual_error, error);
  return result;
}

// Within the cones, z can move by about sqrt(mu) in the norm of Q.
AUTOBOOT_INLINE std::vector<double> Newton::extents(const Candidate& candidate, double mu) const {
  const std::vector<kernels::Word> widths = arithmetic_.row_exponents(gram_.upper);
  std::vector<double> result(columns_.size(), no_extent);
  for (std::size_t n = 0; n < columns_.size(); ++n)
    if (columns_[n] >= 0)
      result[n] =
          std::log10(2) * std::max(static_cast<double>(*candidate.z.at(0, columns_[n]) - kernels::bias),
                                   static_cast<double>(widths[columns_[n]] - kernels::bias) + std::log2(mu) / 2);
  return result;
}

AUTOBOOT_INLINE double Newton::objective_range(double mu) const {
  return std::sqrt(mu) * newton::length(arithmetic_.times(objective_, gram_.upper));
}

AUTOBOOT_INLINE std::vector<Real> Newton::functional(const Candidate& candidate) const {
  std::vector<Real> z(columns_.size(), Real(0, arithmetic_.limbs * kernels::limb_bits));
  for (std::size_t n = 0; n < z.size(); ++n)
    if (columns_[n] >= 0) z[n] = real_at(candidate.z, 0, columns_[n]);
  return z;
}

AUTOBOOT_INLINE std::vector<std::vector<Real>> Newton::weights(const Candidate& candidate) const {
  std::vector<std::vector<Real>> result(program_blocks_);
  for_each_block([&](std::size_t j, std::size_t /*cone*/) {
    if (places_[j] < program_blocks_) result[places_[j]] = blocks_[j].weights(candidate.x[j]);
  });
  return result;
}

// X is the inverse of T diag(lambda)^-1 T^T, whose condition is the square of that of T.
AUTOBOOT_INLINE std::vector<Parities> Newton::primal_matrices(const Frames& frames) const {
  const Arithmetic wide{arithmetic_.kernel, std::min(2 * arithmetic_.limbs, kernels::max_limbs), 1};
  std::vector<Parities> result(program_blocks_);
  for_each_block([&](std::size_t j, std::size_t first) {
    for (std::size_t cone = 0; cone < blocks_[j].cones() && places_[j] < program_blocks_; ++cone) {
      const Frame& frame = frames[first + cone];
      const Matrix middle = wide.zeros(frame.t_transposed.rows, frame.t_transposed.rows);
      for (int i = 0; i < middle.rows; ++i) set(middle, i, i, 1 / frame.lambda[i]);
      const kernels::InverseFactor factor = wide.inverse_factor(newton::unscaled(wide, frame, middle));
      if (factor.failed_row < 0)
        result[places_[j]][cone] = blocks_[j].with_all_rows(wide.product(factor.lower, factor.lower));
    }
  });
  return result;
}

AUTOBOOT_INLINE std::vector<Parities> Newton::dual_matrices(const Frames& frames, const Matrices& c,
                                                            const Candidate* candidate) const {
  const Arithmetic serial{arithmetic_.kernel, arithmetic_.limbs, 1};
  std::vector<Parities> result(program_blocks_);
  for_each_block([&](std::size_t j, std::size_t first) {
    for (std::size_t cone = 0; cone < blocks_[j].cones() && places_[j] < program_blocks_; ++cone) {
      // The product rounds C as it did in the split.
      const Dense& given = c[first + cone];
      const Dense unit = Dense(given.size).add(1, std::vector<double>(given.size, 1));
      const Matrix y = serial.product(from_doubles(given, 1), from_doubles(unit, serial.limbs));
      if (candidate != nullptr) {
        const Matrix x = blocks_[j].adjoint(candidate->x[j], cone);
        for (int a = 0; a < y.rows; ++a) {
          for (int b = a; b < y.rows; ++b) {
            const Real value = (real_at(y, a, b) + real_at(y, b, a)) / 2 - real_at(x, a, b);
            set(y, a, b, value);
            set(y, b, a, value);
          }
        }
      }
      result[places_[j]][cone] = blocks_[j].with_all_rows(newton::unscaled(serial, frames[first + cone], y));
    }
  });
  return result;
}

}  // namespace autoboot::detail::embedded
