// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ANTENNA_CHOICE_H
#define CELL_FREE_ANTENNA_CHOICE_H

#include "../../radio/fading/cell-free-toeplitz.h"
#include "../cell-free-link-model.h"

#include <array>

namespace ns3::cellfree
{

/// A user's SINR over its power as a function of one link's antennas, while its other links stay.
struct AntennaProblem
{
    bool isWeighted;        //!< Whether the link takes its best weight, and not 1
    Complex restMean;       //!< Of the other links, for the user's own symbol
    double restDisturbance; //!< 0 if there are none
    std::size_t antennas;
    const Complex* means;   //!< By antenna, for the user's own symbol; they are real
    const Complex* crosses; //!< By antenna, its correlation with the other links' disturbance
    const double* form;     //!< See LinkMoments::FormDisturbance()
    const double* rows;     //!< The form times the present antennas
};

/// One link's antennas, and what they would give its user.
struct AntennaChoice
{
    AntennaSet antennas;
    Complex weight{1};
    double merit{0}; //!< The user's SINR over its own power
};

/// A difference of two sums is at least this share of the larger, whatever the rounding.
constexpr double LEAST_REST_SHARE = 1e-13;

/// All subsets of so many antennas are tried.
constexpr std::size_t MOST_ENUMERATED = 4;

/// By subset, whose index has a bit for each antenna.
using SubsetMerits = std::array<double, 1 << MOST_ENUMERATED>;

/// For a link with a weight of 1 and at most MOST_ENUMERATED antennas.
void RateSubsets(const AntennaProblem& problem, SubsetMerits& merits);

/// The best of the rated subsets that are allowed.
inline AntennaChoice
PickSubset(const SubsetMerits& merits, const AntennaSet& allowed)
{
    uint32_t mask = 0;
    for (std::size_t n = 0; n < MOST_ENUMERATED; ++n)
    {
        mask |= static_cast<uint32_t>(allowed[n]) << n;
    }
    uint32_t best = 0;
    double merit = merits[0];
    for (uint32_t subset = -mask & mask; subset != 0; subset = (subset - mask) & mask)
    {
        best = merits[subset] > merit ? subset : best;
        merit = std::max(merit, merits[subset]);
    }
    return {best, 1, merit};
}

/// Tries every subset of a few allowed antennas. Among more, it changes the present ones one by
/// one.
AntennaChoice ChooseAntennas(const AntennaProblem& problem,
                             const AntennaSet& present,
                             const AntennaSet& allowed);

} // namespace ns3::cellfree

#endif // CELL_FREE_ANTENNA_CHOICE_H
