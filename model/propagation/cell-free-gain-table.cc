// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-table.h"

#include "cell-free-loss-laws.h"
#include "cell-free-shadowing-loss-model.h"
#include "cell-free-three-slope-loss-model.h"

#include "ns3/abort.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <typeinfo>

namespace ns3::cellfree
{

namespace
{

/// They take 4 MB. More would be fetched from memory no faster than they are drawn.
constexpr Eigen::Index MOST_PATCHES = 20000;

/// Null for a subclass too, which may compute something else.
template <typename Model>
const Model*
CastExactly(const Ptr<PropagationLossModel>& model)
{
    const PropagationLossModel* plain = PeekPointer(model);
    return plain && typeid(*plain) == typeid(Model) ? static_cast<const Model*>(plain) : nullptr;
}

} // namespace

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

template <typename GetDb>
void
GainTable::Fill(const std::vector<bool>& apMoved, const std::vector<bool>& userMoved, GetDb getDb)
{
    std::vector<uint32_t> all(m_aps.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<uint32_t> moved;
    std::copy_if(all.begin(), all.end(), std::back_inserter(moved), [&](uint32_t m) {
        return apMoved[m];
    });
    std::vector<double> dbs(m_aps.size());
    for (uint32_t k = 0; k < m_users.size(); ++k)
    {
        // Two short loops keep more pairs in flight than one long one.
        const auto& aps = userMoved[k] ? all : moved;
        for (uint32_t m : aps)
        {
            dbs[m] = getDb(m, k);
        }
        for (uint32_t m : aps)
        {
            m_gains(m, k) = std::exp(dbs[m] * (M_LN10 / 10));
            NS_ABORT_MSG_UNLESS(std::isfinite(m_gains(m, k)),
                                "cell-free: the loss model gives a gain of "
                                    << dbs[m] << " dB between AP " << m << " and user " << k);
        }
    }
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
    const auto* slopes = CastExactly<ThreeSlopeLossModel>(m_loss);
    const auto* shadows = CastExactly<ShadowingLossModel>(m_loss->GetNext());
    if (!slopes || !shadows || m_loss->GetNext()->GetNext())
    {
        Fill(apMoved, userMoved, [this](uint32_t m, uint32_t k) {
            return m_loss->CalcRxPower(m_powerDbm, m_users[k], m_aps[m]) - m_powerDbm;
        });
        return;
    }

    // The default chain gives the same numbers in a third of the time if each end is looked up only
    // once.
    const auto list = [shadows](const Ends& ends, const std::vector<Vector>& positions) {
        std::vector<ShadowingLaw::End> listed;
        listed.reserve(ends.size());
        for (std::size_t i = 0; i < ends.size(); ++i)
        {
            listed.push_back({shadows->Identify(ends[i]), &positions[i]});
        }
        return listed;
    };
    const auto aps = list(m_aps, m_apPositions);
    const auto users = list(m_users, m_userPositions);
    const bool keepsPatches = m_gains.size() <= MOST_PATCHES;
    m_patches.resize(keepsPatches ? m_gains.size() : 1);
    const ThreeSlopeLaw pathLoss = slopes->GetLaw();
    const ShadowingLaw shadowing = shadows->GetLaw();
    Fill(apMoved, userMoved, [&](uint32_t m, uint32_t k) {
        const double db = pathLoss.Attenuate(0, *users[k].position, *aps[m].position);
        return shadowing.Shade(db,
                               users[k],
                               aps[m],
                               m_patches[keepsPatches ? k * aps.size() + m : 0]);
    });
}

const RealMatrix&
GainTable::Get() const
{
    return m_gains;
}

} // namespace ns3::cellfree
