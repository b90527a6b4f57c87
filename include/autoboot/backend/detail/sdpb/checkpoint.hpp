#pragma once

#include <string>

#include <autoboot/backend/backend.hpp>

/// SDPB's checkpoint directory as a State. The bytes are fields that end in NUL: the format's name, the `shape`, and
/// each file's name and size, followed by its contents.
namespace autoboot::detail::sdpb_checkpoint {

/// `shape` describes all that must be the same for SDPB to load the checkpoint.
State pack(const std::string& directory, const std::string& shape);

/// Writes the files into the directory. Returns false if the state is not SDPB's, is of another shape, or is damaged.
bool unpack(const State& state, const std::string& directory, const std::string& shape);

}  // namespace autoboot::detail::sdpb_checkpoint

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/checkpoint.ipp>
#endif
