#pragma once

// Each module is a header of declarations and an .ipp of definitions. The header includes the .ipp, unless the program
// links autoboot::precompiled, which defines AUTOBOOT_PRECOMPILED and holds the definitions as object code.
#ifdef AUTOBOOT_PRECOMPILED
#define AUTOBOOT_INLINE
#else
#define AUTOBOOT_INLINE inline
#endif

namespace autoboot {

inline constexpr const char* version = "1.0.0";

}  // namespace autoboot
