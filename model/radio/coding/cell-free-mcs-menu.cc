// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-mcs-menu.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::cellfree
{

McsMenu::McsMenu(uint32_t table, double gapDb, double targetErrorRate, double samples)
    : m_table(GetMcsTable(table)),
      m_success(1 - targetErrorRate)
{
    const CodeModel model(gapDb);
    for (uint32_t index = 0; index < m_table.size(); ++index)
    {
        const double se = m_table[index].GetSe();
        const double sinr = model.FindSinr(m_table[index], samples * se, targetErrorRate);
        if (!m_steps.empty() && se <= m_steps.back().se)
        {
            continue;
        }
        while (!m_steps.empty() && sinr <= m_steps.back().sinr)
        {
            m_steps.pop_back();
        }
        m_steps.push_back({sinr, se, index});
    }
}

const std::vector<Mcs>&
McsMenu::GetTable() const
{
    return m_table;
}

std::optional<uint32_t>
McsMenu::Pick(double sinr) const
{
    const auto above = std::partition_point(m_steps.begin(),
                                            m_steps.end(),
                                            [sinr](const Step& step) { return step.sinr <= sinr; });
    return above == m_steps.begin() ? std::nullopt : std::optional(std::prev(above)->index);
}

uint32_t
McsMenu::RoundDown(double se) const
{
    const auto above = std::partition_point(m_steps.begin() + 1,
                                            m_steps.end(),
                                            [se](const Step& step) { return step.se <= se; });
    return std::prev(above)->index;
}

double
McsMenu::GetLeastSinr() const
{
    return m_steps.front().sinr;
}

double
McsMenu::GetHighestSe() const
{
    return m_steps.back().se;
}

double
McsMenu::GetMeanSe(double sinr) const
{
    const auto index = Pick(sinr);
    return index ? m_success * m_table[*index].GetSe() : 0;
}

double
McsMenu::FindSinr(double meanSe) const
{
    const auto step = std::find_if(m_steps.begin(), m_steps.end(), [&](const Step& each) {
        return m_success * each.se >= meanSe;
    });
    return meanSe <= 0             ? 0
           : step == m_steps.end() ? std::numeric_limits<double>::infinity()
                                   : step->sinr;
}

} // namespace ns3::cellfree
