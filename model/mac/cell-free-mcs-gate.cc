// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-mcs-gate.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// How long a user's lone SINR is trusted, unless an allocation comes first.
constexpr int64_t VERDICT_MS = 50;

} // namespace

McsGate::McsGate(SlotPhy& phy)
    : m_phy(phy)
{
}

void
McsGate::Admit(LinkDirection direction, double leastSinr, std::vector<bool>& active)
{
    m_verdicts[direction].resize(active.size());
    std::vector<uint32_t> below;
    do
    {
        const RealVector sinr = m_phy.Expect(direction, active);
        below.clear();
        for (uint32_t k = 0; k < active.size(); ++k)
        {
            if (active[k])
            {
                m_verdicts[direction][k].keptOut = false;
                if (sinr[k] < leastSinr)
                {
                    below.push_back(k);
                }
            }
        }
        // Each that leaves helps the rest, so only half of them go at a time.
        std::stable_sort(below.begin(), below.end(), [&sinr](uint32_t a, uint32_t b) {
            return sinr[a] < sinr[b];
        });
        below.resize((below.size() + 1) / 2);
        for (uint32_t k : below)
        {
            active[k] = false;
            KeepOut(direction, k, leastSinr);
        }
    } while (!below.empty());
}

void
McsGate::KeepOut(LinkDirection direction, uint32_t user, double leastSinr)
{
    Verdict& verdict = m_verdicts[direction][user];
    verdict.keptOut = true;
    if (Simulator::Now() >= verdict.expiry)
    {
        std::vector<bool> alone(m_verdicts[direction].size());
        alone[user] = true;
        verdict.hopeless = m_phy.Expect(direction, alone)[user] < leastSinr;
        verdict.expiry = Simulator::Now() + MilliSeconds(VERDICT_MS);
    }
}

bool
McsGate::IsHopeless(LinkDirection direction, uint32_t user) const
{
    const auto& verdicts = m_verdicts[direction];
    return user < verdicts.size() && verdicts[user].hopeless &&
           Simulator::Now() < verdicts[user].expiry;
}

bool
McsGate::WasKeptOut(LinkDirection direction, uint32_t user) const
{
    return user < m_verdicts[direction].size() && m_verdicts[direction][user].keptOut;
}

void
McsGate::Forget()
{
    for (LinkDirection direction : DIRECTIONS)
    {
        for (Verdict& verdict : m_verdicts[direction])
        {
            verdict.expiry = Time();
        }
    }
}

} // namespace ns3::cellfree
