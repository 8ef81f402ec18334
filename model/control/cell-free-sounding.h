// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SOUNDING_H
#define CELL_FREE_SOUNDING_H

#include "cell-free-fronthaul.h"
#include "cell-free-gain-estimator.h"
#include "cell-free-sleep-rounds.h"

namespace ns3::cellfree
{

/// Lets the users take turns on the pilots, and keeps the estimates that the reports give.
class Sounding
{
  public:
    struct Settings
    {
        Time interval;
        uint32_t blocks;
        Time smoothing;
        Time lifetime;
    };

    /**
     * Starts at once, with a turn in every slot until all users have had one. If sounding is
     * charged, it starts by waking all APs for a round.
     * @param ready called once, when there are estimates to decide on
     */
    Sounding(ControlPort& port,
             Fronthaul& fronthaul,
             const Settings& settings,
             std::function<void()> ready);

    /// Ends the turns, and leaves the estimates as they are.
    void Stop();

    /// The gains to decide on: an estimate within the sounding noise of 0 is no link.
    RealMatrix GetEstimates();

  private:
    void AllowSleep();

    /// Notes which APs a decision has put to work, and gives those a round.
    void FollowAllocation();
    void TakeTurn();
    void Sound(uint32_t turn);
    void Receive(const Report& report);
    void Prune();
    void DeclareReady();

    ControlPort& m_port;
    Fronthaul& m_fronthaul;
    Settings m_settings;
    uint32_t m_turns;
    GainEstimator m_estimator;
    std::function<void()> m_ready;
    uint32_t m_sequence{0};
    uint32_t m_regularTurns{0};
    std::optional<SleepRounds> m_rounds; //!< If sounding is charged
    std::vector<bool> m_serving;         //!< By AP, in that case
    EventId m_nextTurn;
    EventId m_readyDeadline;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SOUNDING_H
