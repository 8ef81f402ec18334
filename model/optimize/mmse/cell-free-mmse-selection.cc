// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-mmse-selection.h"

#include "../../radio/cell-free-combiner-kinds.h"

#include <algorithm>

namespace ns3::cellfree
{

MmseSelection::MmseSelection(const LinkModel& model)
    : m_model(&model),
      m_corrections(RealVector::Ones(model.GetNUsers())),
      m_available(model.GetNAps())
{
    const RadioParameters& radio = model.GetSnapshot().GetRadio();
    const CombinerKind kind = GetNearestKind(radio.combiner, radio.ownCombiner);
    m_isPartial = kind == CombinerKind::LP_MMSE || kind == CombinerKind::P_MMSE;
    std::vector<std::vector<double>> distortions(model.GetNAps());
    for (uint32_t m = 0; m < model.GetNAps(); ++m)
    {
        for (const auto& adc : model.GetSnapshot().GetAdcs()[m])
        {
            distortions[m].push_back(1 / adc.GetAlpha() - 1);
        }
    }
    m_distortions = std::make_shared<decltype(distortions)>(std::move(distortions));
    Reset();
}

void
MmseSelection::Reset()
{
    m_allocation = m_model->GetFullAllocation();
    m_open.assign(m_model->GetLinks().size(), 1);
    for (uint32_t m = 0; m < m_model->GetNAps(); ++m)
    {
        m_available[m] =
            m_model->GetLinksOfAp(m).empty() ? AntennaSet() : m_model->GetAllAntennas(m);
    }
}

void
MmseSelection::Adopt(const Allocation& start, bool paysForLinks)
{
    auto& antennas = m_allocation.antennas;
    const auto& links = m_model->GetLinks();
    std::fill(antennas.begin(), antennas.end(), AntennaSet());
    std::fill(m_available.begin(), m_available.end(), AntennaSet());
    m_model->Import(start, m_allocation);
    std::fill(m_allocation.weights.begin(), m_allocation.weights.end(), 1);
    std::vector<bool> hasAntenna(m_model->GetNUsers());
    for (uint32_t l = 0; l < links.size(); ++l)
    {
        m_available[links[l].ap] |= antennas[l];
        hasAntenna[links[l].user] = hasAntenna[links[l].user] || antennas[l].any();
    }
    for (uint32_t l = 0; l < links.size(); ++l)
    {
        // A user with no link in use gets all to choose from.
        const bool used = antennas[l].any() || !hasAntenna[links[l].user];
        SetOpen(l, used || !paysForLinks);
        antennas[l] = used ? m_available[links[l].ap] : AntennaSet();
    }
}

void
MmseSelection::Calibrate(const RealVector& approximate, const RealVector& real)
{
    for (uint32_t k = 0; k < real.size(); ++k)
    {
        if (approximate[k] > TINY && real[k] > TINY)
        {
            m_corrections[k] *= real[k] / approximate[k];
        }
    }
}

uint32_t
MmseSelection::CountOpenLinks() const
{
    return std::count(m_open.begin(), m_open.end(), 1);
}

void
MmseSelection::CompleteCoupling(uint32_t user, double noise, double merit, Coupling& coupling) const
{
    auto leakage = coupling.leakage.col(user);
    if (noise > TINY && merit > 0)
    {
        leakage = leakage.cwiseMax(0) * (1 / noise);
        coupling.signal[user] = merit * (1 + leakage.dot(m_allocation.power));
    }
    else
    {
        leakage.setZero();
        coupling.signal[user] = 0;
    }
}

} // namespace ns3::cellfree
