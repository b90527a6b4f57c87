#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include <autoboot/numeric/config.hpp>

namespace autoboot::detail::files {

bool exists(const std::string& path);

/// 16 random hexadecimal digits.
std::string random_name();

/// Whether the name is the pattern, in which # stands for a whole number and * for what random_name gives.
bool fits(std::string_view name, std::string_view pattern);

/// The paths in a directory whose names fit the pattern, in order. Throws Error if it cannot be read.
std::vector<std::string> named(const std::string& directory, std::string_view pattern);

/// The bytes of a regular file. Throws Error if it cannot be read.
std::string read(const std::string& path);

/// Writes a file in a Scratch directory; a path of the user's takes an AtomicBuffer. Throws Error if that fails.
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
