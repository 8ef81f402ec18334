// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_STALE_FILES_H
#define CELL_FREE_STALE_FILES_H

#include <string>
#include <vector>

namespace ns3::cellfree
{

/// The size and CRC-32 of a file, with a blank between them; empty if it cannot be read.
std::string DescribeContent(const std::string& path);

/**
 * Clears a folder of the optional files that belong to a program's earlier tables, such as plots.
 * The manifests .outputs-PROGRAM* list those, in lines of "SIZE CRC NAME". Only a listed file that
 * is unchanged is removed, and any other with such a name gets a note.
 *
 * @param written the optional files of this run, which are listed in turn
 * @param team is shared by runs that fill the folder together, and keep each other's files
 * @param member tells those runs apart
 */
void RetireStaleFiles(const std::string& folder,
                      const std::string& program,
                      const std::vector<std::string>& written,
                      const std::string& team = "",
                      const std::string& member = "");

} // namespace ns3::cellfree

#endif // CELL_FREE_STALE_FILES_H
