// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TRUE_GAINS_H
#define CELL_FREE_TRUE_GAINS_H

#include "cell-free-gain-history.h"
#include "cell-free-gain-table.h"

#include "ns3/event-id.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <functional>
#include <memory>
#include <optional>

namespace ns3::cellfree
{

/// Applies the changes from an index on that are due at a time. @return the index of the next
std::size_t ApplyChanges(const GainHistory& history,
                         std::size_t next,
                         Time time,
                         RealMatrix& gains);

/**
 * A network's true gains over time. Loss models may have a state, and nodes move, so it computes at
 * moments that do not depend on who looks.
 */
class TrueGains
{
  public:
    struct Settings
    {
        Ptr<PropagationLossModel> loss;
        double userPowerW;
        Time interval;       //!< Between refreshes
        bool updateStanding; //!< Also between ends that have not moved
        double carrierHz;    //!< 0 if it is not set
    };

    /// @param getSettings asked at each use, since attributes can change
    explicit TrueGains(std::function<Settings()> getSettings);
    TrueGains(const TrueGains&) = delete;

    void SetNodes(const NodeContainer& aps, const NodeContainer& users);

    /// Call it when the loss model has been replaced, or given other streams.
    void Reset();

    /// Takes in what a script has changed in the models since it looked, for the last time.
    void Start();

    /// Lets go of the nodes and the models.
    void Release();

    /// @return linear, APs by users
    const RealMatrix& Get();

    /// Uses these gains from now on, in place of positions and the loss model.
    void Fix(const RealMatrix& gains);

    /// The same for gains that change. It needs no events, so it keeps no simulation alive.
    void Follow(std::shared_ptr<const GainHistory> history);

    /// Calls this at each refresh from now on. Refreshes then go on even if the gains are fixed.
    void Accompany(std::function<void()> companion);

  private:
    void ShareCarrier(const Settings& settings);
    /// All that can be read of the loss models without asking them for a loss that they would draw.
    std::string Describe(const Settings& settings) const;

    void Build(const Settings& settings);
    void RefreshIfDue(const Settings& settings);
    void OnTimer();

    std::function<Settings()> m_getSettings;
    std::function<void()> m_companion;
    double m_sharedCarrierHz{0};
    NodeContainer m_aps;
    NodeContainer m_users;
    std::optional<GainTable> m_table;
    std::string m_description; //!< When the table was built
    RealMatrix m_fixed;
    std::shared_ptr<const GainHistory> m_history;
    std::size_t m_nextChange{0};
    bool m_started{false};
    bool m_anyMobile{false};
    Time m_nextRefresh;
    EventId m_timer;
    uint32_t m_unreadRefreshes{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TRUE_GAINS_H
