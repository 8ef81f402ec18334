// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sounding.h"

#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeSounding");

namespace
{

/// However short the lifetime is set, an estimate outlives this many chances to renew it.
constexpr int64_t CHANCES = 5;

/// The same for an AP that sleeps, whose chances are far apart.
constexpr int64_t SLEEPING_CHANCES = 3;

/// A thousandth of the noise in a despread pilot: too weak to matter to a predicted rate.
constexpr double SMALLEST_PILOT_SNR = 1e-3;

} // namespace

Sounding::Sounding(ControlPort& port,
                   Fronthaul& fronthaul,
                   const Settings& settings,
                   std::function<void()> ready)
    : m_port(port),
      m_fronthaul(fronthaul),
      m_settings(settings),
      m_turns((port.GetNUsers() + port.GetRadio().pilotLength - 1) / port.GetRadio().pilotLength),
      m_estimator({port.GetNAps(),
                   port.GetNUsers(),
                   port.GetRadio().pilotLength,
                   SMALLEST_PILOT_SNR / GetPilotSnr(port.GetRadio()),
                   settings.smoothing,
                   std::max(settings.lifetime, settings.interval * CHANCES),
                   std::max(settings.lifetime, settings.interval * (CHANCES * m_turns))}),
      m_ready(std::move(ready))
{
    port.ShareEstimates(m_estimator.Get());
    fronthaul.reportArrived = [this](const Report& report) { Receive(report); };
    if (port.GetSleep().chargeSounding)
    {
        AllowSleep();
    }
    TakeTurn();
}

void
Sounding::AllowSleep()
{
    m_serving.resize(m_port.GetNAps());
    m_rounds.emplace(m_port,
                     m_turns,
                     m_port.GetTurnDuration(m_settings.blocks),
                     [this](uint32_t turn) { Sound(turn); });
    const Time round = m_settings.interval * int64_t{m_turns};
    GainEstimator::Sleep sleep{
        std::max(
            {m_settings.lifetime, round * CHANCES, m_rounds->GetLongestGap() * SLEEPING_CHANCES}),
        round,
        1 / GetPilotSnr(m_port.GetRadio()),
        static_cast<double>(m_port.CountSoundingBlocks(m_settings.blocks)),
        {}};
    for (const auto& adcs : m_port.GetAdcs())
    {
        sleep.antennas.push_back(adcs.size());
    }
    m_estimator.AllowSleep(std::move(sleep));
    m_port.SetEnactListener([this] { FollowAllocation(); });
}

void
Sounding::FollowAllocation()
{
    const std::vector<bool> before = std::exchange(m_serving, m_port.ListServingAps());
    bool anyStarts = false;
    for (uint32_t m = 0; m < before.size(); ++m)
    {
        if (m_serving[m] != before[m])
        {
            // One whose command was late has yet to wake.
            m_estimator.SetServing(m,
                                   m_serving[m]
                                       ? std::optional(Simulator::Now() + m_port.GetWakeTime())
                                       : std::nullopt);
            anyStarts |= m_serving[m];
        }
    }
    if (anyStarts)
    {
        m_rounds->Refresh();
    }
}

void
Sounding::Stop()
{
    m_nextTurn.Cancel();
    m_readyDeadline.Cancel();
    m_ready = nullptr;
    if (m_rounds)
    {
        m_rounds->Stop();
    }
}

void
Sounding::Sound(uint32_t turn)
{
    const uint32_t firstUser = turn * m_port.GetRadio().pilotLength;
    NS_LOG_INFO("Turn " << m_sequence << " sounds the users from " << firstUser);
    m_fronthaul.SendReports(m_port.Sound(firstUser, m_settings.blocks, m_sequence));
    ++m_sequence;
}

void
Sounding::TakeTurn()
{
    Prune();
    if (m_rounds)
    {
        m_rounds->LookForNewcomers();
    }
    if (!m_rounds || std::find(m_serving.begin(), m_serving.end(), true) != m_serving.end())
    {
        Sound(m_regularTurns++ % m_turns);
    }
    const bool hurries = !m_rounds && m_regularTurns < m_turns;
    const int64_t step = (hurries ? m_port.GetSlotDuration() : m_settings.interval).GetTimeStep();
    m_nextTurn = Simulator::Schedule(TimeStep(step - Simulator::Now().GetTimeStep() % step),
                                     &Sounding::TakeTurn,
                                     this);
}

void
Sounding::Receive(const Report& report)
{
    NS_LOG_LOGIC("The report of AP " << report.ap << " on turn " << report.sequence << " arrives");
    m_estimator.Add(report, Simulator::Now());
    if (!m_ready)
    {
        return;
    }
    if (m_estimator.IsComplete())
    {
        DeclareReady();
    }
    else if (m_readyDeadline.IsExpired())
    {
        // Some APs may be off or cut off, so the wait for the first round has an end.
        m_readyDeadline = Simulator::Schedule(m_port.GetSlotDuration() * int64_t{m_turns} +
                                                  m_settings.interval * int64_t{2},
                                              &Sounding::DeclareReady,
                                              this);
    }
}

void
Sounding::DeclareReady()
{
    m_readyDeadline.Cancel();
    NS_LOG_INFO("There are estimates to decide on");
    std::exchange(m_ready, nullptr)();
}

void
Sounding::Prune()
{
    m_estimator.Expire(Simulator::Now());
    for (uint32_t k = 0; k < m_port.GetNUsers(); ++k)
    {
        m_estimator.SetUserOn(k, m_port.IsUserOn(k));
    }
}

RealMatrix
Sounding::GetEstimates()
{
    Prune();
    const RadioParameters& radio = m_port.GetRadio();
    const double blocks = m_port.CountSoundingBlocks(m_settings.blocks);
    std::vector<double> samples;
    for (const auto& adcs : m_port.GetAdcs())
    {
        samples.push_back(blocks * adcs.size());
    }
    return m_estimator.GetDetected(1 / GetPilotSnr(radio), samples);
}

} // namespace ns3::cellfree
