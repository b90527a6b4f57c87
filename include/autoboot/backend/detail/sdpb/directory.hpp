#pragma once

#include <string>
#include <vector>

#include <autoboot/backend/detail/sdpb/sdp.hpp>

/// The SDP directory that pmp2sdp makes and sdpb reads.
namespace autoboot::detail::sdpb_input {

struct DirectoryOptions {
  /// With 0 the blocks are in JSON, and else binary at this precision.
  int binary_bits = 0;
  bool has_normalization = true;
  /// What control.json records after our name and version.
  std::string command{};
  int threads = 1;
};

/// sdpb::write_directory. There is a form for each block, or none at all.
void write_directory(const Program& program, const std::vector<BlockForm>& forms, const DirectoryOptions& options,
                     const std::string& path);

/// Throws Error unless the path is free, or a directory that holds nothing but an SDP.
void check_replaceable(const std::string& path);

}  // namespace autoboot::detail::sdpb_input

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/directory.ipp>
#endif
