#pragma once

#include <string>

#include <autoboot/program/pmp.hpp>

namespace autoboot::io {

struct PmpOptions {
  /// The bits with which numbers are read and polynomials are sampled.
  int precision = 768;
  /// pmp2sdp's maxNumPoles: if not negative, each block is interpolated with at most this many poles.
  int max_poles = -1;
};

/// Reads a program in SDPB's JSON or XML form, or an .nsv list of such files. It needs nlohmann-json and pugixml.
/// A file that is cut off, inconsistent or past a limit (docs/sdpb.md) throws Error with its place.
Program read_pmp(const std::string& path, const PmpOptions& options = {});

}  // namespace autoboot::io

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/pmp/pmp_file.ipp>
#endif
