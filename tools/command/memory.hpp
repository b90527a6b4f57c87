#pragma once

namespace autoboot::command {

/// While it lives, a lack of memory that can throw no std::bad_alloc prints the message as an error, and ends the
/// program with this status. GMP and MPFR would abort, and OpenMP would exit with 1 for want of a thread's stack. It
/// replaces GMP's global allocators, so it is no job for the library.
class MemoryWatch {
 public:
  MemoryWatch(const char* message, int status);
  MemoryWatch(const MemoryWatch&) = delete;
  MemoryWatch& operator=(const MemoryWatch&) = delete;
  ~MemoryWatch();
};

}  // namespace autoboot::command
