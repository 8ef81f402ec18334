// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-draw-meter.h"

#include "ns3/simulator.h"

#include <numeric>

namespace ns3::cellfree
{

void
DrawMeter::Load::Set(Part part, double watts)
{
    if (partsW[part] == watts)
    {
        return;
    }
    bookedJ = GetEnergyJ();
    bookedUntil = Simulator::Now();
    partsW[part] = watts;
    drawW = std::accumulate(partsW.begin(), partsW.end(), 0.0);
    if (listener)
    {
        listener(drawW);
    }
}

double
DrawMeter::Load::GetEnergyJ() const
{
    return drawW == 0 ? bookedJ : bookedJ + drawW * (Simulator::Now() - bookedUntil).GetSeconds();
}

void
DrawMeter::Resize(uint32_t aps, uint32_t users)
{
    m_aps.resize(aps);
    m_users.resize(users);
}

void
DrawMeter::SetApListener(uint32_t ap, Listener listener)
{
    m_aps[ap].listener = std::move(listener);
}

void
DrawMeter::SetUserListener(uint32_t user, Listener listener)
{
    m_users[user].listener = std::move(listener);
}

void
DrawMeter::SetApDraw(uint32_t ap, Part part, double watts)
{
    m_aps[ap].Set(part, watts);
}

void
DrawMeter::SetUserDraw(uint32_t user, Part part, double watts)
{
    m_users[user].Set(part, watts);
}

double
DrawMeter::GetEnergyJ() const
{
    const auto add = [](double joules, const Load& load) { return joules + load.GetEnergyJ(); };
    return std::accumulate(m_aps.begin(), m_aps.end(), 0.0, add) +
           std::accumulate(m_users.begin(), m_users.end(), 0.0, add);
}

} // namespace ns3::cellfree
