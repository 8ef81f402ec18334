// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PRESENCE_H
#define CELL_FREE_PRESENCE_H

#include "cell-free-system-flags.h"

namespace ns3::cellfree
{

/// When each user of a packet run is there, by --presence.
class Presence
{
  public:
    /// @param flags must outlive this object
    explicit Presence(Flags& flags);
    Presence(const Presence&) = delete;

    /// After parsing, and before SystemFlags::Resolve(). @param journeys none without a trace
    void Resolve(const std::vector<Journey>& journeys, SystemFlags& system, std::ostream& log);

    /// Whether users come and go.
    bool IsLimited() const;

    /// The parts of a user's visits that lie in a span of time, without empty ones.
    std::vector<Visit> GetVisits(uint32_t user, Time from, Time until) const;

    /// Notes a trace whose users come and go unheeded, and users who cannot be served.
    void NoteOddities(const std::vector<Journey>& journeys, Time simTime) const;

  private:
    uint32_t CountMostPresent() const;
    void NoteUnheededTrace(const std::vector<Journey>& journeys, Time simTime) const;

    Flags& m_flags;
    std::string m_source{"always"};
    std::vector<std::vector<Visit>> m_visits; //!< By user; empty if all are always there
};

/// The longest that a user who enters can wait for an allocation that knows of it.
Time GetJoiningTime(uint32_t users);

} // namespace ns3::cellfree

#endif // CELL_FREE_PRESENCE_H
