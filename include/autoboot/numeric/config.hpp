#pragma once

// Each module is a header of declarations and an .ipp of definitions. The header includes the .ipp, unless
// AUTOBOOT_PRECOMPILED is defined. The definitions then come from autoboot::precompiled or from implementation.hpp.
#ifdef AUTOBOOT_PRECOMPILED
#define AUTOBOOT_INLINE
#else
#define AUTOBOOT_INLINE inline
#endif

/// The whole library. Names in a namespace `detail`, and members with a type from one, are not public and may change.
namespace autoboot {

/// The release, as "major.minor.patch".
inline constexpr const char* version = "1.2.0";

}  // namespace autoboot
