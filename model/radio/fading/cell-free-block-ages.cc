// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-block-ages.h"

#include <array>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// Gauss and Legendre's rule of four nodes, on the interval from 0 to 1.
constexpr std::array<double, 4> NODES{0.0694318442029737,
                                      0.3300094782075719,
                                      0.6699905217924281,
                                      0.9305681557970263};
constexpr std::array<double, 4> WEIGHTS{0.1739274225687269,
                                        0.3260725774312731,
                                        0.3260725774312731,
                                        0.1739274225687269};

/// One rule serves while the Bessel function's argument grows by this much: 70 m/s at the defaults.
constexpr double PANEL_PHASE = 2.7;

/// Past so many such panels r^2 is under 0.4%, and one more panel takes the rest of the block.
constexpr double MOST_PANELS = 63;

} // namespace

double
CountDopplerCycles(double speed, double carrierHz, double blockSeconds)
{
    constexpr double lightSpeed = 299792458;
    return speed * carrierHz / lightSpeed * blockSeconds;
}

BlockAges::BlockAges(const RealVector& dopplerCycles, const RadioParameters& radio)
{
    if (dopplerCycles.size() == 0 || dopplerCycles.maxCoeff() == 0)
    {
        return;
    }
    const double samples = radio.coherenceLength - radio.pilotLength;
    const double phasePerSample = 2 * M_PI / radio.coherenceLength;
    const double longest = PANEL_PHASE / (phasePerSample * dopplerCycles.maxCoeff());
    const double panels = std::min(std::ceil(samples / longest), MOST_PANELS + 1);
    const double width = std::max(std::min(samples / panels, longest), 1.0);

    std::vector<double> positions;
    m_shares.clear();
    for (double first = 0, panel = 1; first < samples; ++panel)
    {
        const double count =
            (panel < panels ? std::min(std::round(panel * width), samples) : samples) - first;
        const bool takesAll = count <= NODES.size();
        for (std::size_t i = 0; i < NODES.size() && i < count; ++i)
        {
            // Sample z stands for the stretch from z - 1/2 to z + 1/2.
            positions.push_back(first + (takesAll ? i : NODES[i] * count - 0.5));
            m_shares.push_back((takesAll ? 1 : WEIGHTS[i] * count) / samples);
        }
        first += count;
    }
    m_correlations.resize(positions.size(), dopplerCycles.size());
    for (Eigen::Index k = 0; k < dopplerCycles.size(); ++k)
    {
        for (std::size_t age = 0; age < positions.size(); ++age)
        {
            m_correlations(age, k) = j0(phasePerSample * dopplerCycles[k] * positions[age]);
        }
    }
}

} // namespace ns3::cellfree
