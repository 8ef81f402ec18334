// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-version.h"

namespace ns3::cellfree
{

const char*
GetModuleVersion()
{
    return "0.1.0";
}

} // namespace ns3::cellfree
