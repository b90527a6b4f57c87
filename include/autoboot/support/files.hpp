#pragma once

#include <functional>
#include <iosfwd>
#include <string>

#include <autoboot/numeric/config.hpp>

namespace autoboot::detail::files {

bool exists(const std::string& path);

/// The bytes of a regular file. Throws Error if it cannot be read.
std::string read(const std::string& path);

/// Writes a file through a stream. Throws Error if that fails.
void write(const std::string& path, const std::function<void(std::ostream&)>& fill);

/// A new directory, named by a prefix and a random ending, that is removed with its contents unless it is kept.
class Scratch {
 public:
  explicit Scratch(const std::string& prefix, bool keep = false);
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  /// The absolute path of a name inside it.
  [[nodiscard]] std::string operator/(const std::string& name) const { return path_ + "/" + name; }
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
  bool keep_;
};

}  // namespace autoboot::detail::files

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/support/files.ipp>
#endif
