// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SNR_H
#define CELL_FREE_SNR_H

#include "cell-free-radio-parameters.h"

namespace ns3::cellfree
{

/// The SNR of a data symbol at full power over a link of gain 1, rho.
inline double
GetDataSnr(const RadioParameters& radio)
{
    return radio.dataPowerW / radio.noiseW;
}

/// The SNR of a despread pilot over a link of gain 1, tau rho.
inline double
GetPilotSnr(const RadioParameters& radio)
{
    return radio.pilotLength * radio.pilotPowerW / radio.noiseW;
}

} // namespace ns3::cellfree

#endif // CELL_FREE_SNR_H
