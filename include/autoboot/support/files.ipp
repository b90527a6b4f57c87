#pragma once

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <system_error>

#include <autoboot/numeric/error.hpp>
#include <autoboot/support/files.hpp>

namespace autoboot::detail::files {

inline std::string last_error() { return std::generic_category().message(errno); }

AUTOBOOT_INLINE bool exists(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

AUTOBOOT_INLINE std::string random_name() {
  std::random_device random;
  return fmt::format("{:08x}{:08x}", random(), random());
}

AUTOBOOT_INLINE bool fits(std::string_view name, std::string_view pattern) {
  constexpr std::size_t random_digits = 16;
  for (const char c : pattern) {
    std::size_t length = name.starts_with(c) ? 1 : 0;
    if (c == '#' || c == '*')
      length = std::min(name.find_first_not_of(c == '#' ? "0123456789" : "0123456789abcdef"), name.size());
    if (length == 0 || (c == '*' && length != random_digits)) return false;
    name.remove_prefix(length);
  }
  return name.empty();
}

AUTOBOOT_INLINE std::vector<std::string> named(const std::string& directory, std::string_view pattern) {
  std::vector<std::string> paths;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(directory, error), end; !error && entry != end; entry.increment(error))
    if (const std::string name = entry->path().filename().string(); fits(name, pattern))
      paths.push_back(fmt::format("{}/{}", directory, name));
  if (error) fail("cannot read the directory {}: {}; check the path and its permissions", directory, error.message());
  std::ranges::sort(paths);
  return paths;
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
