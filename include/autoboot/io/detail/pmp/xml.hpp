#pragma once

#include <string>
#include <string_view>

#include <autoboot/io/detail/pmp/builder.hpp>

namespace autoboot::detail::pmp_file {

/// Reads SDPB's XML form from UTF-8.
void read_xml(std::string_view text, const std::string& path, Builder& builder);

}  // namespace autoboot::detail::pmp_file

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/pmp/xml.ipp>
#endif
