// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ENERGY_FLAGS_H
#define CELL_FREE_ENERGY_FLAGS_H

#include "cell-free-flags.h"

#include "ns3/cell-free-solver.h"

#include <ostream>

namespace ns3::cellfree
{

/// The flags of the downlink's least se, the association, the fronthaul and the amplifiers.
void AddEnergyFlags(Flags& flags);

/// Those that need a running network: following the traffic, waking and sounding.
void AddSleepFlags(Flags& flags);

/// What the attributes' present defaults make of the control of energy.
struct EnergyDefaults
{
    EnergyDefaults();

    bool seeksLeastEnergy;
    bool hasLeastSe; //!< Some user, in some direction
    bool followsTraffic;
    bool chargesSounding;
    bool drawVaries; //!< Between decisions
    Time delayTarget;
    Time reaction; //!< From the start of a decision until a sleeping AP serves
};

/// Refuses a least downlink se that does not fit the users or the objective.
void CheckLeastDownlinkSe(const ProblemSettings& settings, uint32_t users);

/// Refuses a fronthaul rate at which an AP with these ADCs can serve no one.
void CheckFronthaulRate(const RadioParameters& radio,
                        const AdcList& adcs,
                        const ProblemSettings& settings);

/// Refuses a delay target that no packet can meet.
void CheckDelayTarget(Time slot);

/// The notes on settings that save less, or switch off more, than their user may expect.
std::vector<std::string> ListEnergyNotes(bool hasPackets);

/// Says who falls short of its least se, and in which direction.
void ReportShortfall(const Problem& problem, const Solution& solution, std::ostream& log);

} // namespace ns3::cellfree

#endif // CELL_FREE_ENERGY_FLAGS_H
