// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RUN_RECORDER_H
#define CELL_FREE_RUN_RECORDER_H

#include "../../../helper/files/cell-free-output.h"
#include "cell-free-flow-meter.h"
#include "cell-free-presence.h"

#include <optional>
#include <set>

namespace ns3::cellfree
{

/// What a packet run gave. Rates are over the time in which traffic ran.
struct UplinkResults
{
    struct User
    {
        uint64_t sent;
        uint64_t received;
        uint64_t dropped;
        uint64_t pending;
        double goodputMbps;
        double linkMbps;
        double analyticalMbps;
        double meanDelayMs;
        double p95DelayMs;
        bool starved;
        double presentS; //!< Of the time in which traffic ran
        bool unserved;   //!< This and the next are the causes of starving
        bool belowMcs;
        FlowMeter::Blocks blocks;
    };

    /// The sum of one field over the users.
    template <typename Field>
    static Field Sum(const std::vector<User>& users, Field User::*field)
    {
        Field sum{};
        for (const auto& user : users)
        {
            sum += user.*field;
        }
        return sum;
    }

    template <typename Field>
    Field Sum(Field User::*field) const
    {
        return Sum(users, field);
    }

    std::vector<User> users;         //!< In the traffic's direction; the uplink if it has both
    std::vector<User> downlinkUsers; //!< Only if it has both
    bool usersComeAndGo{false};
    double trafficS{0};
    double p95DelayMs{0}; //!< Over all packets
    double meanDrawW{0};
    double budgetW{0};
    double sree{0};            //!< The mean analytical sum se over the mean draw
    double meanGainErrorDb{0}; //!< Over the decisions
    uint64_t decisions{0};
    uint64_t leastSeMisses{0};        //!< One for each user and decision
    std::set<uint32_t> limitingUsers; //!< Those that held the others down at any decision
    std::set<uint32_t> unheardUsers;  //!< Those that were on, but had no link at some decision
};

/// Follows a packet run beside the closed form, and writes its files. Its memory does not grow.
class RunRecorder
{
  public:
    /// @param meters of one direction, or of the uplink and then the downlink; they must outlive
    /// this
    RunRecorder(const CellFreeNetwork& network,
                const std::vector<FlowMeter*>& meters,
                std::string folder);

    /// Starts the clock of the traffic.
    void Begin();

    bool HasBegun() const;

    /// Books the closed-form rates and the draw up to now, and takes their new values.
    void Sample();

    /// Ends the clock, and writes the files.
    UplinkResults Finish(const Presence& presence);

  private:
    /// The rates of one direction.
    struct Account
    {
        FlowMeter* meter;
        RealVector bitRates;
        RealVector analyticalBits;
        RealVector windowAnalyticalBits; //!< The totals at the window's start
        RealVector windowLinkBits;
    };

    struct Decision
    {
        Snapshot believed;
        RealMatrix trueGains;
        Allocation allocation;
    };

    std::vector<UplinkResults::User> ListUsers(const Account& account,
                                               const Presence& presence) const;
    void RecordDecision(const Problem& problem, const Allocation& allocation);
    void NoteApplied(const Allocation& allocation);
    void NoteLeastSeMissed(uint32_t user, double se);

    void SampleRegularly();

    /// Writes each user's rates since the last window.
    void CloseWindow();

    /// An AP may wake and sleep between two samples, which its draw shows.
    void NoteDraw(double before, double now);
    void CountAwakeAps();

    /// Writes the draw and the load of a window of this length, which ends now.
    void WritePower(double seconds);

    void WriteFlows() const;
    void WriteLayout() const;

    CellFreeNetwork m_network;
    std::vector<Account> m_accounts;
    std::string m_folder;
    CsvFile m_control;
    CsvFile m_rates;
    CsvFile m_power;
    UplinkResults m_results;
    std::optional<Time> m_begin;
    Time m_sampled;
    Time m_windowStart;
    double m_drawW{0};
    double m_joules{0};
    double m_beginJ{0}; //!< The channel's count when the traffic began
    double m_windowStartJ{0};
    uint64_t m_windowStartBytes{0};
    uint32_t m_awakeAps{0};
    Time m_counted;
    bool m_willCount{false};
    double m_windowAwakeS{0}; //!< Summed over the APs
    std::optional<Decision> m_lastDecision;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RUN_RECORDER_H
