// One multiply-add inside a matrix product on one thread: each kernel beside GMP's floats, which SDPB 1 uses.
#include <gmpxx.h>

#include <algorithm>
#include <chrono>
#include <functional>

#include <autoboot/numeric/detail/kernels/arithmetic.hpp>
#include <autoboot/numeric/error.hpp>

using namespace autoboot;
using namespace autoboot::detail::kernels;

namespace {

constexpr int size = 96;
constexpr int entries = size * size;

/// The best of several runs, per multiply-add.
double nanoseconds(const std::function<void()>& product) {
  double best = 1e9;
  for (int run = 0; run < 7; ++run) {
    const auto start = std::chrono::steady_clock::now();
    product();
    best = std::min(best, std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count());
  }
  return best / entries / size;
}

Real entry(int i, int bits) { return sqrt(Real(2 + i, bits)) - 50; }

double time_gmp(int bits) {
  std::vector<mpf_class> a(entries, mpf_class(0, bits));
  std::vector<mpf_class> c = a;
  for (int i = 0; i < entries; ++i) mpfr_get_f(a[i].get_mpf_t(), entry(i, bits).get(), MPFR_RNDN);
  mpf_class term(0, bits);
  return nanoseconds([&] {
    for (int i = 0; i < entries; ++i) {
      for (int k = 0; k < size; ++k) {
        term = a[i / size * size + k] * a[i % size * size + k];
        c[i] += term;
      }
    }
  });
}

double time_kernel(const Kernel& kernel, int bits) {
  const Arithmetic arithmetic{&kernel, limbs_for(bits), 1};
  const Matrix a = arithmetic.zeros(size, size);
  for (int i = 0; i < entries; ++i) set(a, i / size, i % size, entry(i, bits));
  const Matrix b = arithmetic.transposed(a);
  const Matrix c = arithmetic.zeros(size, size);
  return nanoseconds([&] { arithmetic.multiply(c, a, b, {.update = Update::add}); });
}

}  // namespace

int main() {
  fmt::print("| Bits | GMP, ns |");
  for (const Kernel* kernel : available()) fmt::print(" {}, ns (times faster) |", kernel->name);
  fmt::print("\n|---|---|");
  for (std::size_t i = 0; i < available().size(); ++i) fmt::print("---|");
  for (const int bits : {128, 256, 448, 768}) {
    const double gmp = time_gmp(bits);
    fmt::print("\n| {} | {:.1f} |", bits, gmp);
    for (const Kernel* kernel : available()) {
      const double ours = time_kernel(*kernel, bits);
      fmt::print(" {:.2f} ({:.1f}) |", ours, gmp / ours);
    }
  }
  fmt::print("\n");
}
