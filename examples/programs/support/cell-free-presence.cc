// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-presence.h"

#include "cell-free-attribute-defaults.h"
#include "cell-free-console.h"

#include <algorithm>
#include <filesystem>

namespace ns3::cellfree
{

Presence::Presence(Flags& flags)
    : m_flags(flags)
{
    flags.AddPath("presence",
                  "When users are on: always, trace, or a SUMO activity file",
                  m_source);
}

void
Presence::Resolve(const std::vector<Journey>& journeys, SystemFlags& system, std::ostream& log)
{
    if (m_source == "trace")
    {
        Require(!journeys.empty(),
                "--presence: trace needs a --mobilityTrace; give one, or a SUMO activity file");
        for (const auto& journey : journeys)
        {
            m_visits.push_back({journey.visit});
        }
    }
    else if (m_source != "always")
    {
        std::error_code error;
        Require(std::filesystem::exists(m_source, error),
                "--presence: there is no file '",
                m_source,
                "'; use always, trace, or a SUMO activity file");
        m_visits = ParseActivity(TextFile::Load(m_source));
        system.AdoptSize("ues", m_visits.size(), m_source);
        log << "Read the activity of " << m_visits.size() << " users from " << m_source << '\n';
    }
    if (IsLimited())
    {
        system.mostPresent = CountMostPresent();
    }
}

uint32_t
Presence::CountMostPresent() const
{
    // At one instant the entries come first, since a decision may fall between two switches.
    std::vector<std::pair<Time, bool>> leaves;
    for (const auto& visits : m_visits)
    {
        for (const auto& visit : visits)
        {
            leaves.insert(leaves.end(), {{visit.start, false}, {visit.end, true}});
        }
    }
    std::sort(leaves.begin(), leaves.end());
    int64_t present = 0;
    int64_t most = 0;
    for (const auto& [time, leaving] : leaves)
    {
        present += leaving ? -1 : 1;
        most = std::max(most, present);
    }
    return std::min<int64_t>(most, m_visits.size());
}

bool
Presence::IsLimited() const
{
    return !m_visits.empty();
}

std::vector<Visit>
Presence::GetVisits(uint32_t user, Time from, Time until) const
{
    std::vector<Visit> parts;
    for (const auto& visit : IsLimited() ? m_visits[user] : std::vector<Visit>{{from, until}})
    {
        if (std::max(visit.start, from) < std::min(visit.end, until))
        {
            parts.push_back({std::max(visit.start, from), std::min(visit.end, until)});
        }
    }
    return parts;
}

void
Presence::NoteUnheededTrace(const std::vector<Journey>& journeys, Time simTime) const
{
    // In other traces than SUMO's, a user may simply pause before it first moves.
    const Time longestPause = std::max(simTime, Seconds(60));
    std::size_t count = 0;
    std::string example;
    Time latest;
    for (std::size_t k = 0; k < journeys.size(); ++k)
    {
        const auto& [start, end] = journeys[k].visit;
        const bool late = start > (journeys[k].announced ? Time(0) : longestPause);
        const bool early = journeys[k].announced && end > start && end < simTime;
        count += late || early ? 1 : 0;
        if (late && start > latest)
        {
            latest = start;
            example = Concat("user ", k, " enters only at ", start.GetSeconds(), " s");
        }
        else if (early && example.empty())
        {
            example = Concat("user ", k, " leaves at ", end.GetSeconds(), " s");
        }
    }
    if (count > 0)
    {
        Note(Concat("in the trace ",
                    example,
                    ", but all users send for the whole run (not there throughout: ",
                    count,
                    " of ",
                    journeys.size(),
                    "); give --presence=trace, or --presence=always if that is meant"));
    }
}

void
Presence::NoteOddities(const std::vector<Journey>& journeys, Time simTime) const
{
    if (!IsLimited())
    {
        if (!m_flags.IsGiven("presence"))
        {
            NoteUnheededTrace(journeys, simTime);
        }
        return;
    }
    Time first = Time::Max();
    std::size_t latecomers = 0;
    for (uint32_t k = 0; k < m_visits.size(); ++k)
    {
        const auto visits = GetVisits(k, Time(0), Time::Max());
        const Time entry = visits.empty() ? Time::Max() : visits.front().start;
        first = std::min(first, entry);
        latecomers += entry.IsStrictlyPositive() && entry < simTime ? 1 : 0;
    }
    if (first >= simTime)
    {
        Note(Concat("with --presence no user is there in the ",
                    simTime.GetSeconds(),
                    " s of --simTime",
                    first == Time::Max()
                        ? ""
                        : Concat("; the first enters at ", first.GetSeconds(), " s")));
    }
    if (latecomers > 0 && ReadDefaultTime("Controller::Period").IsZero())
    {
        Note(Concat("with --period=0 the one decision leaves out those who enter later, ",
                    latecomers,
                    " of ",
                    m_visits.size(),
                    " users; give a period"));
    }
}

Time
GetJoiningTime(uint32_t users)
{
    const Time period = ReadDefaultTime("Controller::Period");
    const int64_t turns = (users - 1) / SystemDefaults().radio.pilotLength + 1;
    return period.IsZero() ? period
                           : period + ReadDefaultTime("Controller::SoundingInterval") * turns +
                                 ReadDefaultTime("Controller::FronthaulDelay") * int64_t{2} +
                                 ReadDefaultTime("Controller::ComputingDelay") +
                                 ReadDefaultTime("CellFreeChannel::SlotDuration") * int64_t{2};
}

} // namespace ns3::cellfree
