#pragma once

#include <charconv>
#include <filesystem>
#include <ostream>
#include <utility>

#include <autoboot/backend/detail/sdpb/checkpoint.hpp>
#include <autoboot/support/files.hpp>

namespace autoboot::detail::sdpb_checkpoint {

inline constexpr const char* backend_name = "sdpb";

inline std::string header(const std::string& shape) { return std::string("checkpoint 1") + '\0' + shape + '\0'; }

AUTOBOOT_INLINE State pack(const std::string& directory, const std::string& shape) {
  std::string bytes;
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(directory)) {
    if (!entry.is_regular_file() || entry.path().extension() == ".bk") continue;
    const std::string contents = files::read(entry.path().string());
    bytes += entry.path().filename().string() + '\0' + std::to_string(contents.size()) + '\0';
    bytes += contents;
  }
  return bytes.empty() ? State() : State(backend_name, header(shape) + bytes);
}

AUTOBOOT_INLINE bool unpack(const State& state, const std::string& directory, const std::string& shape) {
  std::string_view rest = state.bytes();
  if (state.backend() != backend_name || !rest.starts_with(header(shape))) return false;
  rest.remove_prefix(header(shape).size());
  const auto field = [&] {
    const std::string_view text = rest.substr(0, rest.find('\0'));
    rest.remove_prefix(std::min(text.size() + 1, rest.size()));
    return text;
  };
  while (!rest.empty()) {
    const std::string name(field());
    const std::string_view digits = field();
    std::size_t size = 0;
    if (name.empty() || name.size() > 200 || name.front() == '.' || name.find('/') != std::string::npos ||
        std::from_chars(digits.data(), digits.data() + digits.size(), size).ec != std::errc() || size > rest.size())
      return false;
    files::write((std::filesystem::path(directory) / name).string(),
                 [&](std::ostream& out) { out << rest.substr(0, size); });
    rest.remove_prefix(size);
  }
  return true;
}

}  // namespace autoboot::detail::sdpb_checkpoint
