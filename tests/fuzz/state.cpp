// The bytes of the embedded solver's state. Whatever is accepted must be accepted again after it is written.
#include <cstdint>
#include <optional>

#include <autoboot/backend/detail/embedded/snapshot.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace embedded = autoboot::detail::embedded;
  const std::optional<embedded::SavedIterates> saved = embedded::decode({"embedded", std::string(data, data + size)});
  if (saved && !embedded::decode(embedded::encode(*saved))) __builtin_trap();
  return 0;
}
