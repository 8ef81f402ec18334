// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CONTROL_TYPES_H
#define CELL_FREE_CONTROL_TYPES_H

namespace ns3::cellfree
{

/// Where the controller's gains come from.
enum class Knowledge
{
    ESTIMATED, //!< Sounding, through the fronthaul
    PERFECT    //!< The truth, at no cost
};

/// How reports and commands travel.
enum class FronthaulType
{
    IDEAL, //!< With a fixed delay and no loss
    UDP    //!< As packets over the IP network between the APs and the CPU
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CONTROL_TYPES_H
