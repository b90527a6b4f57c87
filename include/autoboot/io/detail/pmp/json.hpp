#pragma once

#include <iosfwd>
#include <string>

#include <autoboot/io/detail/pmp/builder.hpp>

namespace autoboot::detail::pmp_file {

/// Reads SDPB's JSON form, holding the text of one matrix at a time.
void read_json(std::istream& in, const std::string& path, Builder& builder);

}  // namespace autoboot::detail::pmp_file

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/pmp/json.ipp>
#endif
