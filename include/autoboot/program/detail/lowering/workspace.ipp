#pragma once

#include <autoboot/program/detail/lowering/block_cache.hpp>
#include <autoboot/program/workspace.hpp>

namespace autoboot {

AUTOBOOT_INLINE Workspace::Workspace(std::size_t max_bytes)
    : contents{std::make_shared<detail::BlockCache>(max_bytes)} {}

}  // namespace autoboot
