#pragma once

// Each module is a header of declarations and an .ipp of definitions. The header includes the .ipp, unless
// AUTOBOOT_PRECOMPILED is defined. The definitions then come from autoboot::precompiled or from implementation.hpp.
#ifdef AUTOBOOT_PRECOMPILED
#define AUTOBOOT_INLINE
#else
#define AUTOBOOT_INLINE inline
#endif

namespace autoboot {

inline constexpr const char* version = "1.0.0";

}  // namespace autoboot
