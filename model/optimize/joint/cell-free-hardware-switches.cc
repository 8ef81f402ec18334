// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-hardware-switches.h"

#include "../mmse/cell-free-central-selection.h"
#include "../mmse/cell-free-local-selection.h"
#include "../shaped/cell-free-shaped-selection.h"
#include "cell-free-selection.h"

#include <algorithm>
#include <numeric>

namespace ns3::cellfree
{

template <typename AnySelection>
HardwareSwitches<AnySelection>::HardwareSwitches(const LinkModel& model,
                                                 const PowerModel& powerModel,
                                                 const SinrWorth& sinrWorth)
    : m_model(model),
      m_powerModel(powerModel),
      m_sinrWorth(sinrWorth),
      m_worths(model.GetNUsers()),
      m_apDrawsW(model.GetNAps())
{
    for (uint32_t m = 0; m < model.GetNAps(); ++m)
    {
        m_firstSwitch.push_back(m_switches.size());
        if (!model.GetLinksOfAp(m).empty())
        {
            AddSwitches(m);
        }
    }
    m_firstSwitch.push_back(m_switches.size());
    m_triedDrawsW.resize(m_switches.size());
}

template <typename AnySelection>
void
HardwareSwitches<AnySelection>::AddSwitches(uint32_t ap)
{
    const AdcList& adcs = m_model.GetSnapshot().GetAdcs()[ap];
    AntennaSet gainControlled;
    AntennaSet lowResolution;
    for (std::size_t n = 0; n < adcs.size(); ++n)
    {
        m_switches.push_back({ap, AntennaSet().set(n), 0});
        gainControlled[n] = PowerModel::NeedsGainControl(adcs[n]);
        lowResolution[n] = !adcs[n].IsHigh();
    }
    const auto addGroup = [&](const AntennaSet& group) {
        if (group.count() > 1 && group != m_switches.back().antennas)
        {
            m_switches.push_back({ap, group, 0});
        }
    };
    addGroup(gainControlled);
    if (m_powerModel.apAwakeW > 0 || m_powerModel.linkW > 0)
    {
        addGroup(lowResolution);
        addGroup(m_model.GetAllAntennas(ap));
    }
    if (m_powerModel.linkW > 0)
    {
        for (uint32_t l : m_model.GetLinksOfAp(ap))
        {
            m_switches.push_back({ap, {}, l});
        }
    }
}

template <typename AnySelection>
void
HardwareSwitches<AnySelection>::Attach(AnySelection& selection)
{
    m_selection = &selection;
    for (uint32_t k = 0; k < m_model.GetNUsers(); ++k)
    {
        m_worths[k] = m_sinrWorth.GetWorth(k, selection.GetMerit(k));
    }
    m_drawW = m_powerModel.linkW * selection.CountOpenLinks();
    for (uint32_t m = 0; m < m_model.GetNAps(); ++m)
    {
        m_apDrawsW[m] = m_powerModel.GetApDrawW(m_model.GetSnapshot().GetAdcs()[m],
                                                selection.GetAvailable(m),
                                                0);
        m_drawW += m_apDrawsW[m];
    }
}

template <typename AnySelection>
[[gnu::always_inline]] inline typename HardwareSwitches<AnySelection>::Change
HardwareSwitches<AnySelection>::Propose(uint32_t link, const AntennaSet& allowed) const
{
    const uint32_t user = m_model.GetLinks()[link].user;
    const auto choice = m_selection->FindBest(link, allowed);
    const bool same = choice.antennas == m_selection->GetAllocation().antennas[link];
    return {link,
            choice,
            same ? 0 : m_sinrWorth.GetWorth(user, choice.merit) - m_worths[user],
            m_powerModel.linkW == 0 || choice.antennas.any()};
}

template <typename AnySelection>
inline void
HardwareSwitches<AnySelection>::Record(const Change& change)
{
    m_effect.worth += change.worth;
    m_effect.watts +=
        m_powerModel.linkW * (int{change.open} - int{m_selection->IsOpen(change.link)});
    m_changes.push_back(change);
}

template <typename AnySelection>
typename HardwareSwitches<AnySelection>::Effect
HardwareSwitches<AnySelection>::Try(uint32_t index, bool on, double roomW)
{
    const Switch& tried = m_switches[index];
    const AntennaSet& before = m_selection->GetAvailable(tried.ap);
    m_ap = tried.ap;
    m_available = on ? before | tried.antennas : before & ~tried.antennas;
    m_apDrawW = m_apDrawsW[m_ap];
    m_effect = {};
    m_changes.clear();
    if (tried.antennas.none())
    {
        if (on != m_selection->IsOpen(tried.link) && (!on || m_powerModel.linkW <= roomW))
        {
            Record(Propose(tried.link, on ? before : AntennaSet()));
        }
        return m_effect;
    }
    if (m_available == before)
    {
        return m_effect;
    }
    auto& [lastTried, drawW] = m_triedDrawsW[index];
    if (lastTried != m_available)
    {
        lastTried = m_available;
        drawW = m_powerModel.GetApDrawW(m_model.GetSnapshot().GetAdcs()[m_ap], m_available, 0);
    }
    m_apDrawW = drawW;
    m_effect.watts = m_apDrawW - m_apDrawsW[m_ap];
    if (on && m_effect.watts > roomW)
    {
        return {};
    }
    m_closedLinks.clear();
    for (uint32_t l : m_model.GetLinksOfAp(m_ap))
    {
        if (!m_selection->IsOpen(l))
        {
            if (on)
            {
                m_closedLinks.push_back(Propose(l, m_available));
            }
        }
        else if (on || (m_selection->GetAllocation().antennas[l] & tried.antennas).any())
        {
            Record(Propose(l, m_available));
        }
    }
    if (!m_closedLinks.empty())
    {
        OpenLinks(roomW);
    }
    return m_effect;
}

template <typename AnySelection>
void
HardwareSwitches<AnySelection>::OpenLinks(double roomW)
{
    std::sort(m_closedLinks.begin(), m_closedLinks.end(), [](const Change& a, const Change& b) {
        return a.worth != b.worth ? a.worth > b.worth : a.link < b.link;
    });
    for (const auto& change : m_closedLinks)
    {
        if (change.worth * m_effect.watts <= m_effect.worth * m_powerModel.linkW ||
            m_effect.watts + m_powerModel.linkW > roomW)
        {
            return;
        }
        Record(change);
    }
}

template <typename AnySelection>
void
HardwareSwitches<AnySelection>::Commit()
{
    m_selection->SetAvailable(m_ap, m_available);
    m_apDrawsW[m_ap] = m_apDrawW;
    m_drawW += m_effect.watts;
    for (const auto& change : m_changes)
    {
        const uint32_t user = m_model.GetLinks()[change.link].user;
        m_selection->Apply(change.link, change.choice);
        m_selection->SetOpen(change.link, change.open);
        m_worths[user] = m_sinrWorth.GetWorth(user, m_selection->GetMerit(user));
    }
}

template <typename AnySelection>
double
HardwareSwitches<AnySelection>::GetDrawW() const
{
    return m_drawW;
}

template <typename AnySelection>
double
HardwareSwitches<AnySelection>::GetWorth() const
{
    return std::accumulate(m_worths.begin(), m_worths.end(), 0.0);
}

template class HardwareSwitches<Selection>;
template class HardwareSwitches<ShapedSelection>;
template class HardwareSwitches<CentralSelection>;
template class HardwareSwitches<LocalSelection>;

} // namespace ns3::cellfree
