/* Takes the place of glibc's header. On macOS uint64_t is not the type of size_t or of GMP's limbs. */
#pragma once
#include <bits/types.h>
typedef __uint8_t uint8_t;
typedef __uint16_t uint16_t;
typedef __uint32_t uint32_t;
typedef unsigned long long uint64_t;
