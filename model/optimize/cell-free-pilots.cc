// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-pilots.h"

#include "../base/cell-free-random.h"
#include "../base/cell-free-text.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// Moves users to the pilot whose other users overlap least with them in where they are heard.
void
SeparateUsers(const RealMatrix& gains,
              uint32_t pilotLength,
              bool keep,
              std::vector<uint32_t>& pilots)
{
    // Without hysteresis, noise in estimated gains would reshuffle the pilots at every decision.
    constexpr double clearGain = 0.8;
    constexpr int maxPasses = 10;
    constexpr double rounding = 1e-12; // What is left of an overlap after its users have gone

    RealMatrix footprint = gains.cwiseSqrt();
    RealMatrix occupied = RealMatrix::Zero(gains.rows(), pilotLength);
    for (uint32_t k = 0; k < pilots.size(); ++k)
    {
        footprint.col(k).normalize();
        if (keep || k < pilotLength)
        {
            occupied.col(pilots[k]) += footprint.col(k);
        }
    }
    RealVector overlap(pilotLength);
    const auto place = [&](uint32_t k, double threshold) {
        for (uint32_t pilot = 0; pilot < pilotLength; ++pilot)
        {
            overlap[pilot] = occupied.col(pilot).dot(footprint.col(k));
        }
        uint32_t best = 0;
        const bool moves = overlap.minCoeff(&best) < threshold * overlap[pilots[k]] - rounding;
        pilots[k] = moves ? best : pilots[k];
        occupied.col(pilots[k]) += footprint.col(k);
        return moves;
    };
    for (uint32_t k = pilotLength; !keep && k < pilots.size(); ++k)
    {
        place(k, 1);
    }
    bool moved = true;
    for (int pass = 0; moved && pass < maxPasses; ++pass)
    {
        moved = false;
        for (uint32_t k = 0; k < pilots.size(); ++k)
        {
            occupied.col(pilots[k]) -= footprint.col(k);
            moved |= place(k, clearGain);
        }
    }
}

std::vector<uint32_t>
ParsePilotList(const std::string& text, uint32_t users, uint32_t pilotLength)
{
    std::vector<uint32_t> pilots;
    for (const auto& entry : Split(text, ','))
    {
        const auto pilot = ToInteger(entry);
        Require(pilot.has_value(),
                "'",
                text,
                "' is unknown; use greedy, round-robin, random, or a list such as 0,1,0");
        Require(*pilot < pilotLength,
                "there is no pilot ",
                *pilot,
                "; with a pilot length of ",
                pilotLength,
                " they run from 0 to ",
                pilotLength - 1);
        pilots.push_back(*pilot);
    }
    Require(pilots.size() == users,
            "the list has ",
            pilots.size(),
            " pilots; give one for each of the ",
            users,
            " users");
    return pilots;
}

} // namespace

std::vector<uint32_t>
AssignPilots(const std::string& rule,
             const RealMatrix& gains,
             uint32_t pilotLength,
             uint64_t seed,
             const std::vector<uint32_t>& previous)
{
    Require(pilotLength >= 1, "the pilot length must be at least 1");
    const uint32_t users = gains.cols();
    const bool keep = !previous.empty();
    const auto exists = [pilotLength](uint32_t pilot) { return pilot < pilotLength; };
    Require(!keep ||
                (previous.size() == users && std::all_of(previous.begin(), previous.end(), exists)),
            "the previous pilots do not fit ",
            users,
            " users and ",
            pilotLength,
            " pilots");

    std::vector<uint32_t> pilots(users);
    if (rule == "random")
    {
        SplitMix random(seed);
        std::generate(pilots.begin(), pilots.end(), [&] { return random.Below(pilotLength); });
        return keep ? previous : pilots;
    }
    if (rule != "greedy" && rule != "round-robin")
    {
        return ParsePilotList(rule, users, pilotLength);
    }
    for (uint32_t k = 0; k < users; ++k)
    {
        pilots[k] = k % pilotLength;
    }
    if (rule == "greedy" && users > pilotLength)
    {
        pilots = keep ? previous : pilots;
        SeparateUsers(gains, pilotLength, keep, pilots);
    }
    return pilots;
}

} // namespace ns3::cellfree
