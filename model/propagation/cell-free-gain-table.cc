// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-table.h"

#include "cell-free-shadowing-loss-model.h"
#include "cell-free-three-slope-loss-model.h"

#include "ns3/abort.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

GainTable::GainTable(Ptr<PropagationLossModel> loss, Ends aps, Ends users, double userPowerW)
    : m_loss(loss),
      m_aps(std::move(aps)),
      m_users(std::move(users)),
      m_gains(m_aps.size(), m_users.size())
{
    // The module's own models ignore the power, so 0 dBm spares their gains a rounding.
    for (auto model = loss; model; model = model->GetNext())
    {
        if (!DynamicCast<ThreeSlopeLossModel>(model) && !DynamicCast<ShadowingLossModel>(model))
        {
            m_powerDbm = 10 * std::log10(userPowerW) + 30;
        }
    }
    Refresh(true);
}

std::vector<bool>
GainTable::FindMoved(const Ends& ends, std::vector<Vector>& positions)
{
    std::vector<bool> moved(ends.size(), positions.empty());
    positions.resize(ends.size());
    for (std::size_t i = 0; i < ends.size(); ++i)
    {
        const Vector now = ends[i]->GetPosition();
        NS_ABORT_MSG_UNLESS(std::isfinite(now.x + now.y + now.z),
                            "cell-free: a node is at " << now);
        moved[i] = moved[i] || now.x != positions[i].x || now.y != positions[i].y ||
                   now.z != positions[i].z;
        positions[i] = now;
    }
    return moved;
}

void
GainTable::Refresh(bool all)
{
    if (all)
    {
        m_userPositions.clear();
    }
    const auto apMoved = FindMoved(m_aps, m_apPositions);
    const auto userMoved = FindMoved(m_users, m_userPositions);
    const bool anyApMoved = std::find(apMoved.begin(), apMoved.end(), true) != apMoved.end();
    for (std::size_t k = 0; k < m_users.size(); ++k)
    {
        for (std::size_t m = 0; m < m_aps.size() && (anyApMoved || userMoved[k]); ++m)
        {
            if (userMoved[k] || apMoved[m])
            {
                const double db =
                    m_loss->CalcRxPower(m_powerDbm, m_users[k], m_aps[m]) - m_powerDbm;
                m_gains(m, k) = std::exp(db * (M_LN10 / 10));
                NS_ABORT_MSG_UNLESS(std::isfinite(m_gains(m, k)),
                                    "cell-free: the loss model gives a gain of "
                                        << db << " dB between AP " << m << " and user " << k);
            }
        }
    }
}

const RealMatrix&
GainTable::Get() const
{
    return m_gains;
}

} // namespace ns3::cellfree
