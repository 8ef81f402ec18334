// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-timeline.h"

#include "../../model/device/cell-free-layers.h"
#include "gains/cell-free-gain-readers.h"

#include "ns3/cell-free-channel.h"

#include <cmath>

namespace ns3::cellfree
{

GainTimeline::GainTimeline(const RealMatrix& initial)
{
    Snapshot::CheckSize(initial.rows(), initial.cols());
    Require(initial.allFinite() && initial.minCoeff() >= 0,
            "gains must be linear, finite and not negative");
    m_history = std::make_shared<GainHistory>(GainHistory{initial, {}});
}

GainTimeline
GainTimeline::Read(const std::string& path, GainUnit unit, double noiseW)
{
    GainTimeline timeline;
    timeline.m_history = std::make_shared<GainHistory>(LoadGains(path, unit, noiseW).history);
    return timeline;
}

void
GainTimeline::Add(Time time, uint32_t ap, uint32_t user, double gain)
{
    Require(ap < GetNAps() && user < GetNUsers(),
            "AP ",
            ap,
            " and user ",
            user,
            " are no pair of ",
            GetNAps(),
            " APs and ",
            GetNUsers(),
            " users");
    Require(std::isfinite(gain) && gain >= 0,
            "a gain must be linear, finite and not negative, not ",
            gain);
    const double lastS = m_history->changes.empty() ? 0 : m_history->changes.back().timeS;
    const double timeS = time.GetSeconds();
    Require((timeS >= lastS || time >= Seconds(lastS)) && timeS <= GainHistory::MAX_TIME_S,
            "a change at ",
            timeS,
            " s is not from ",
            lastS,
            " to ",
            GainHistory::MAX_TIME_S,
            " s; add changes in order of time");
    if (m_history.use_count() > 1)
    {
        m_history = std::make_shared<GainHistory>(*m_history);
    }
    m_history->changes.push_back({timeS, gain, ap, user});
}

uint32_t
GainTimeline::GetNAps() const
{
    return m_history->initial.rows();
}

uint32_t
GainTimeline::GetNUsers() const
{
    return m_history->initial.cols();
}

RealMatrix
GainTimeline::GetGains(Time time) const
{
    RealMatrix gains = m_history->initial;
    ApplyChanges(*m_history, 0, time, gains);
    return gains;
}

void
GainTimeline::Install(Ptr<CellFreeChannel> channel) const
{
    Require(static_cast<bool>(channel), "there is no channel to install the gains on");
    channel->GetLayers().GetTrueGains().Follow(m_history);
}

} // namespace ns3::cellfree
