#pragma once

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <system_error>

#include <autoboot/numeric/error.hpp>
#include <autoboot/support/files.hpp>

namespace autoboot::detail::files {

inline std::string last_error() { return std::generic_category().message(errno); }

AUTOBOOT_INLINE bool exists(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

AUTOBOOT_INLINE std::string read(const std::string& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) fail("cannot read {}: {}", path, error.message());
  std::string bytes(size, '\0');
  std::ifstream in(path, std::ios::binary);
  if (!in.read(bytes.data(), static_cast<std::streamsize>(size))) fail("cannot read {}: {}", path, last_error());
  return bytes;
}

AUTOBOOT_INLINE void write(const std::string& path, const std::function<void(std::ostream&)>& fill) {
  std::ofstream out(path, std::ios::binary);
  if (out) fill(out);
  if (out) out.close();
  if (!out) fail("cannot write {}: {}", path, last_error());
}

AUTOBOOT_INLINE Scratch::Scratch(const std::string& prefix, bool keep)
    : path_(std::filesystem::absolute(prefix + "XXXXXX").string()), keep_(keep) {
  if (mkdtemp(path_.data()) == nullptr) fail("cannot make the directory {}XXXXXX: {}", prefix, last_error());
}

AUTOBOOT_INLINE Scratch::~Scratch() {
  std::error_code ignored;
  if (!keep_) std::filesystem::remove_all(path_, ignored);
}

}  // namespace autoboot::detail::files
