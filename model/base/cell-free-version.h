// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_VERSION_H
#define CELL_FREE_VERSION_H

namespace ns3::cellfree
{

/// The version of this module. The text lies in the library's own file.
const char* GetModuleVersion();

} // namespace ns3::cellfree

#endif // CELL_FREE_VERSION_H
