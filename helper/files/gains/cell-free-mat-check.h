// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MAT_CHECK_H
#define CELL_FREE_MAT_CHECK_H

#include <cstdint>
#include <string>

namespace ns3::cellfree
{

/// Deflate packs at most so many bytes into one.
constexpr uint64_t MAX_DEFLATE_RATIO = 1032;

// libmatio trusts the sizes in a level 5 MAT-file, and skips its checksums. These two check them
// in constant memory, and refuse a file in which they do not hold.

/// Checks the start of every variable.
void CheckMatHeaders(const std::string& path);

/// Checks that a real array has all its values, unharmed. @param index its place in the file
void CheckMatValues(const std::string& path, std::size_t index);

} // namespace ns3::cellfree

#endif // CELL_FREE_MAT_CHECK_H
