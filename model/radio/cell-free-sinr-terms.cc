// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sinr-terms.h"

#include <cmath>

namespace ns3::cellfree
{

double
SinrTerms::GetSinr() const
{
    const double rest = beamformingUncertainty + interference + thermalNoise + quantizationNoise;
    return rest > 0 ? desired / rest : 0;
}

double
ToSpectralEfficiency(double sinr)
{
    return std::log1p(sinr) / M_LN2;
}

} // namespace ns3::cellfree
