#pragma once

#include <string>
#include <string_view>

#include <autoboot/numeric/config.hpp>

// A user's text, such as an operator's name, as text in another language.

namespace autoboot::detail::escape {

/// For character data or an attribute of XML.
std::string xml(std::string_view text);
/// For TeX's math mode, with amsmath. A Greek letter, or its name, becomes that letter.
std::string tex(std::string_view name);
/// The Greek letter of that name, as "σ" for "sigma". Any other text is returned as it is.
std::string greek(std::string_view name);

}  // namespace autoboot::detail::escape

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/text/escape.ipp>
#endif
