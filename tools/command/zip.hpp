#pragma once

#include <string>

#include <autoboot/io/pmp_file.hpp>

#include <autoboot/io/detail/pmp/sdp_folder.hpp>

namespace autoboot::command {

/// Whether the file starts as a zip archive does.
bool is_zip(const std::string& path);

/// The files of a directory, or else of a zip archive. Throws Error if it is neither.
detail::pmp_file::Folder open_folder(const std::string& path);

/// A program in any form that io::read_pmp takes, or an SDP in a zip archive.
detail::Sdp read_program(const std::string& path, const io::PmpOptions& options);

/// Writes a new archive of the files in a directory, without compression.
void write_zip(const std::string& directory, const std::string& path);

}  // namespace autoboot::command
