#pragma once

#include <iosfwd>
#include <string_view>

#include <autoboot/backend/detail/sdpb/sdp.hpp>

// block_data_j.bin is a binary archive of Boost.Serialization, from a little-endian machine with 64-bit words:
//   the archive's header, the precision (8 bytes), the matrix B, the vector c, and the two bases.
// A matrix is its height, width and column stride (4 bytes each) and then its columns. The vector is its length (8) and
// the version of its items (4), and then those. A number is a flag for zero (1; not in version 0), and unless that is
// set, GMP's signed count of words (4), its exponent in words (8), and a fixed number of words with the lowest first.
// The first object of each of these three classes follows a flag for tracking (1) and the class's version (4).
namespace autoboot::detail::sdpb_binary {

/// The bits that GMP takes when it is asked for so many.
int gmp_bits(int bits);

/// SDPB reads the file only if its own precision has the same gmp_bits.
void write_block(const BlockData& block, int bits, std::ostream& out);

/// The numbers get the precision of the file. The Error that it throws does not name the file.
BlockData parse_block(std::string_view bytes, std::size_t max_numbers);

}  // namespace autoboot::detail::sdpb_binary

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/binary.ipp>
#endif
