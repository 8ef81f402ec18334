// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_STUDIES_H
#define CELL_FREE_STUDIES_H

#include "cell-free-system-flags.h"

namespace ns3::cellfree
{

enum class Study
{
    ALL,
    APS,
    UES,
    KAPPA,
    USERS_PER_AP,
    CONVERGENCE,
    EXHAUSTIVE,
    SCHEMES,   //!< All schemes at one size; not a figure of the paper
    COMBINERS, //!< All combiners at several resolutions; no part of ALL
    SPEED      //!< Ageing at several speeds and block durations; no part of ALL
};

constexpr Choices<Study, 10> STUDIES{{{Study::ALL, "all"},
                                      {Study::APS, "aps"},
                                      {Study::UES, "ues"},
                                      {Study::KAPPA, "kappa"},
                                      {Study::USERS_PER_AP, "users-per-ap"},
                                      {Study::CONVERGENCE, "convergence"},
                                      {Study::EXHAUSTIVE, "exhaustive"},
                                      {Study::SCHEMES, "schemes"},
                                      {Study::COMBINERS, "combiners"},
                                      {Study::SPEED, "speed"}}};

/// One setting of a study, at which several schemes run on the same drop.
struct StudyPoint
{
    uint32_t aps;
    uint32_t users;
    AdcList adcs;
    uint32_t usersPerAp;
    double energyBudget;
    std::vector<Scheme> schemes;
    CombinerKind combiner;
    bool listsUsers{false}; //!< Whether each user's se is saved

    /// What the study speed varies.
    struct Motion
    {
        double speed; //!< In m/s
        double slotS;
        uint32_t coherenceLength;
    };

    std::optional<Motion> motion{};
};

/// The paper's settings for a study. A flag that was given replaces one that the study holds fixed.
std::vector<StudyPoint> ListPoints(Study study, const Flags& flags, const SystemFlags& system);

} // namespace ns3::cellfree

#endif // CELL_FREE_STUDIES_H
