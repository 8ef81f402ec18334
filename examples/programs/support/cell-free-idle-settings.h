// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_IDLE_SETTINGS_H
#define CELL_FREE_IDLE_SETTINGS_H

#include "cell-free-directions.h"
#include "cell-free-studies.h"
#include "cell-free-traffic.h"

namespace ns3::cellfree
{

/// What decides, besides the flags and the attributes, which settings matter in a run.
struct RunFacts
{
    /// Of a sweep, the points of each study that it runs.
    std::map<Study, std::vector<StudyPoint>> studies;

    /// Of a packet run.
    std::optional<Traffic::Kind> traffic;
    bool usersMove{false}; //!< In a snapshot, whether they have a speed
    bool pcap{false};

    /// Of the traffic, or of the validation.
    Directions directions{Directions::UPLINK};
};

/**
 * Refuses an --ns3:: flag that has no effect in this run, with the reason. Any other such flag, or
 * entry of the environment, gets a note. Call it after all other checks.
 */
void ReportIdleSettings(const Flags& flags, const FadingFlags& fading, const RunFacts& facts = {});

/// The same for a program that reads only a few attributes.
/// @param attributes those, without their namespaces and with blanks between them
void ReportAllBut(const Flags& flags, const std::string& attributes, const std::string& reason);

} // namespace ns3::cellfree

#endif // CELL_FREE_IDLE_SETTINGS_H
