#pragma once

#include <string>

#include <autoboot/io/detail/pmp/builder.hpp>
#include <autoboot/program/pmp.hpp>

namespace autoboot::io {

/// How `read_pmp` samples a program.
struct PmpOptions {
  /// The bits with which numbers are read and polynomials are sampled.
  int precision = 768;
  /// pmp2sdp's maxNumPoles: if not negative, each block is interpolated with at most this many poles.
  int max_poles = -1;
  /// What a matrix leaves out gets the default of SDPB 2.5 to 3.0. The weights of their runs fit only those points.
  bool before_sdpb_3_1 = false;
};

/// Reads a program in SDPB's JSON, XML or Mathematica form, or an .nsv list of such files. It also reads a directory
/// that pmp2sdp wrote, whose functional is (1, y). It needs nlohmann-json and pugixml. A file that is cut off,
/// inconsistent or past a limit (docs/sdpb.md) throws Error with its place.
Program read_pmp(const std::string& path, const PmpOptions& options = {});

}  // namespace autoboot::io

namespace autoboot::detail::pmp_file {

/// Throws Error if the precision is out of range.
Builder builder_for(const io::PmpOptions& options);

/// io::read_pmp, with all else that the files say.
Sdp read(const std::string& path, const io::PmpOptions& options);

}  // namespace autoboot::detail::pmp_file

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/pmp/pmp_file.ipp>
#endif
