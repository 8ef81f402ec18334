// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RADIO_STATE_H
#define CELL_FREE_RADIO_STATE_H

#include "../radio/cell-free-scene.h"
#include "cell-free-per-direction.h"

#include "ns3/nstime.h"

#include <array>
#include <functional>
#include <memory>
#include <optional>

namespace ns3::cellfree
{

/// An Allocation as it is run: what the users are told, and what the CPU takes the APs to do.
struct RunningAllocation
{
    std::vector<uint32_t> pilots;
    RealVector power;
    std::vector<RunningLink> links; //!< Sorted by user

    /// Those of the decision, from which combiners and precoders are built. Null where the links
    /// hold all that is needed.
    std::shared_ptr<const RealMatrix> gains;
};

/// What it takes an AP to leave its sleep.
struct SleepSettings
{
    Time wakeTime;
    bool chargeSounding{false};
    Time soundingInterval; //!< Of a sleeping AP, if sounding is charged
};

/// Whether the direction uses maximum ratio as the paper has it, which needs only the links.
bool HasClosedForm(const RadioParameters& radio, LinkDirection direction);

/// Whether the CPU, and not each AP, combines or precodes in this direction.
bool IsProcessedCentrally(const RadioParameters& radio, LinkDirection direction);

/// What each AP and user is, and does at present. An AP may lag behind the allocation in force.
class RadioState
{
  public:
    /// Everyone starts switched on.
    void Resize(uint32_t aps, uint32_t users);

    /// Fixes the parameters and the ADCs for the run.
    void Start(const RadioParameters& radio,
               const PowerModel& powerModel,
               const SleepSettings& sleep = {});

    bool HasStarted() const;

    /// Aborts if these are not the values that Start() was given.
    void CheckUnchanged(const RadioParameters& radio,
                        const PowerModel& powerModel,
                        const SleepSettings& sleep) const;

    uint32_t GetNAps() const
    {
        return m_aps.size();
    }

    uint32_t GetNUsers() const
    {
        return m_usersOn.size();
    }

    const RadioParameters& GetRadio() const
    {
        return m_radio;
    }

    const PowerModel& GetPowerModel() const;

    const SleepSettings& GetSleep() const
    {
        return m_sleep;
    }

    const std::vector<AdcList>& GetAdcs() const
    {
        return m_adcs;
    }

    void SetAdcs(uint32_t ap, const AdcList& adcs);

    /// @param listener told the AP's draw in W, whenever that may have changed
    void SetDrawListener(uint32_t ap, std::function<void(double)> listener);

    void SetApOn(uint32_t ap, bool on);
    bool IsApOn(uint32_t ap) const;

    /// Those that any of its links has; none while the AP is off or waking.
    const AntennaSet& GetAntennasOn(uint32_t ap) const;

    /// Why an AP has antennas on beyond those of its links.
    enum Errand
    {
        DECISION, //!< One that is under way needs it
        SOUNDING,
        ERRANDS
    };

    /// Keeps antennas on for an errand, until none are given or the AP goes off.
    void Hold(uint32_t ap, Errand errand, const AntennaSet& antennas);

    /// Those that are on, for links or errands.
    const AntennaSet& GetPoweredAntennas(uint32_t ap) const;

    /// When the AP has, or will have, finished waking; none while it sleeps or is off.
    std::optional<Time> GetAwakeTime(uint32_t ap) const;

    /// Those that are waking count.
    uint32_t CountAwakeAps() const;

    void SetUserOn(uint32_t user, bool on);

    /// @return by user
    const std::vector<bool>& GetUsersOn() const
    {
        return m_usersOn;
    }

    /// An AP runs these links from now on.
    void SetApLinks(uint32_t ap, std::vector<RunningLink> links);

    /// The links that the APs that are on, and not waking, really run, sorted by user.
    const std::vector<RunningLink>& GetLiveLinks() const;

    /// The users and the CPU follow this allocation from now on.
    void SetAllocation(RunningAllocation allocation);

    bool HasAllocation() const;
    const RunningAllocation& GetAllocation() const;

    /// It changes whenever the allocation or the live links do.
    uint64_t GetRevision() const;

    /// Whether the allocation lets a user send, or receive, anything at all.
    bool IsServed(LinkDirection direction, uint32_t user) const
    {
        return m_served[direction][user];
    }

  private:
    struct Ap
    {
        bool on{true};
        std::vector<RunningLink> links;
        AntennaSet linked; //!< Those of the links, if the AP is on
        bool waits{false}; //!< Its links wait for it to wake
        AntennaSet antennasOn;
        uint32_t linksInUse{0};
        std::array<AntennaSet, ERRANDS> held;
        AntennaSet powered;
        Time awakeTime;
        std::function<void(double)> drawListener;
    };

    void UpdateAp(uint32_t ap);
    void UpdatePowered(uint32_t ap);
    void ReportDraw(uint32_t ap);

    bool m_started{false};
    RadioParameters m_radio;
    PowerModel m_powerModel;
    SleepSettings m_sleep;
    std::vector<AdcList> m_adcs;
    std::vector<Ap> m_aps;
    std::vector<bool> m_usersOn;
    RunningAllocation m_allocation;
    uint64_t m_revision{0};
    PerDirection<std::vector<bool>> m_served;
    mutable std::vector<RunningLink> m_liveLinks;
    mutable bool m_liveLinksAreStale{false};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RADIO_STATE_H
