// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-rate-picker.h"

#include "cell-free-margin-link-adaptation.h"
#include "cell-free-mcs-link-adaptation.h"

#include "ns3/simulator.h"

#include <cmath>

namespace ns3::cellfree
{

RatePicker::RatePicker(const PlugInHolder<LinkAdaptation>& adaptation)
    : m_adaptation(adaptation)
{
}

const std::shared_ptr<const McsMenu>&
RatePicker::GetMenu(const CodingSettings& settings, double samples) const
{
    const std::array<double, 4> inputs{static_cast<double>(settings.mcsTable),
                                       settings.gapDb,
                                       settings.targetErrorRate,
                                       samples};
    if (settings.decoder != Decoder::NR)
    {
        m_menu = nullptr;
    }
    else if (!m_menu || inputs != m_menuInputs)
    {
        m_menu = std::make_shared<const McsMenu>(settings.mcsTable,
                                                 settings.gapDb,
                                                 settings.targetErrorRate,
                                                 samples);
        m_menuInputs = inputs;
    }
    return m_menu;
}

void
RatePicker::BeginSlot(const CodingSettings& settings, double samples)
{
    const std::pair kind(settings.decoder, settings.harq);
    NS_ABORT_MSG_IF(m_kind.value_or(kind) != kind,
                    "cell-free: Decoder and Harq cannot change once data has been sent");
    m_kind = kind;
    GetMenu(settings, samples);
    m_present = &m_adaptation.Use();
    if (auto* margins = dynamic_cast<MarginLinkAdaptation*>(m_present))
    {
        margins->Configure(settings.marginStepDb, settings.targetErrorRate);
    }
    else if (auto* offsets = dynamic_cast<McsLinkAdaptation*>(m_present))
    {
        offsets->Configure(m_menu, settings.marginStepDb, settings.targetErrorRate);
    }
    DeliverFeedback();
}

RatePicker::Rate
RatePicker::Pick(LinkDirection direction, uint32_t user, double expectedSinr)
{
    const double se = m_present->PickSe(direction, user, expectedSinr);
    NS_ABORT_MSG_UNLESS(std::isfinite(se) && se >= 0,
                        "cell-free: link adaptation gives user "
                            << user << " a rate of " << se
                            << "; it must be finite and not negative");
    if (!m_menu || se == 0)
    {
        return {se, std::nullopt, 0};
    }
    const uint32_t index = m_menu->RoundDown(se);
    const Mcs& mcs = m_menu->GetTable()[index];
    return {mcs.GetSe(), index, mcs.order};
}

void
RatePicker::Report(LinkDirection direction, uint32_t user, bool decoded, Time heard)
{
    m_feedback.push_back({heard, m_present, direction, user, decoded});
    DeliverFeedback();
}

void
RatePicker::DeliverFeedback()
{
    while (!m_feedback.empty() && m_feedback.front().heard <= Simulator::Now())
    {
        const Feedback feedback = m_feedback.front();
        m_feedback.pop_front();
        feedback.listener->NotifyOutcome(feedback.direction, feedback.user, feedback.decoded);
    }
}

} // namespace ns3::cellfree
