// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sample-plan.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

SamplePlan::SamplePlan(const Scene& scene, const ReceiverOptions& options, bool splitTerms)
    : symbols(options.symbols),
      withTerms(splitTerms),
      sendersOnPilot(scene.radio.pilotLength)
{
    const double rho = GetDataSnr(scene.radio);
    const double pilotSnr = GetPilotSnr(scene.radio);
    pilotAmplitude = static_cast<float>(std::sqrt(pilotSnr / rho));

    std::vector<uint32_t> senderOf(scene.active.size());
    for (uint32_t k = 0; k < scene.active.size(); ++k)
    {
        if (scene.active[k])
        {
            senderOf[k] = users.size();
            sendersOnPilot[scene.pilots[k]].push_back(senderOf[k]);
            users.push_back(k);
            dataAmplitudes.push_back(static_cast<float>(std::sqrt(scene.power[k])));
        }
    }

    // Single precision needs each user's output near 1, whatever the gains and weights.
    units.assign(users.size(), 0);
    std::vector<std::vector<const RunningLink*>> linksOf(scene.gains.rows());
    for (const auto& link : scene.links)
    {
        if (scene.active[link.user] && link.antennas.any() && link.scale != 0)
        {
            linksOf[link.ap].push_back(&link);
            const double gain = scene.gains(link.ap, link.user);
            const double size = GetMrOutputSize(link.scale, gain, rho, pilotSnr);
            units[senderOf[link.user]] = std::max(units[senderOf[link.user]], size);
        }
    }

    for (uint32_t m = 0; m < linksOf.size(); ++m)
    {
        for (uint32_t k : users)
        {
            channelAmplitudes.push_back(static_cast<float>(std::sqrt(rho * scene.gains(m, k))));
        }
        for (uint32_t n = 0; n < scene.adcs[m].size(); ++n)
        {
            const Adc& adc = scene.adcs[m][n];
            const bool real = options.quantizer == Quantizer::LLOYD_MAX && !adc.IsHigh();
            Antenna antenna{m,
                            static_cast<float>(adc.GetAlpha()),
                            real ? &LloydMaxQuantizer::Get(adc.GetBits()) : nullptr,
                            {},
                            {}};
            for (const RunningLink* link : linksOf[m])
            {
                if (!link->antennas[n])
                {
                    continue;
                }
                auto& pilots = antenna.pilots;
                const uint32_t pilot =
                    std::find(pilots.begin(), pilots.end(), link->pilot) - pilots.begin();
                if (pilot == pilots.size())
                {
                    pilots.push_back(link->pilot);
                }
                const uint32_t sender = senderOf[link->user];
                antenna.taps.push_back(
                    {sender, pilot, static_cast<float>(link->scale / units[sender])});
            }
            if (!antenna.taps.empty())
            {
                antennas.push_back(std::move(antenna));
            }
        }
    }
}

} // namespace ns3::cellfree
