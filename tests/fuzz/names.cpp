// A group's name and, on a second line, an irrep's; or after "@" the record of a small group, as a damaged cache would
// give it. A name that is accepted must read back from its canonical form.
#include <cstdint>
#include <optional>

#include <autoboot/group/catalogue.hpp>
#include <autoboot/group/small_group.hpp>
#include <autoboot/numeric/error.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace autoboot;
  const std::string text(data, data + size);
  const CatalogueOptions without_gap{.gap = "/dev/null/gap", .cache = "/dev/null/cache"};
  std::optional<Irrep> irrep;
  try {
    if (text.starts_with('@')) detail::recorded_group(6, 1, text.substr(1));
    irrep = find_group(text.substr(0, text.find('\n')), without_gap).irrep(text.substr(text.find('\n') + 1));
  } catch (const Error&) {
    return 0;
  }
  if (find_group(irrep->group().name()).irrep(irrep->name()) != *irrep) __builtin_trap();
  return 0;
}
