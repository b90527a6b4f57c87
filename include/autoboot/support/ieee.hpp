#pragma once

// The definitions detect a failed computation, and refuse bad input, by comparisons with NaN and infinity. A compiler
// that assumes finite numbers removes those tests, and no pragma restores them in the standard library's functions.
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error \
    "autoboot's definitions cannot be compiled with -ffast-math, -Ofast or -ffinite-math-only. Add -fno-finite-math-only, or keep your flags and define AUTOBOOT_PRECOMPILED; see docs/install.md."
#endif
