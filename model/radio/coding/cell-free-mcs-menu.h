// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MCS_MENU_H
#define CELL_FREE_MCS_MENU_H

#include "cell-free-code-model.h"

#include <optional>

namespace ns3::cellfree
{

/// The schemes of one MCS table, each with the SINR at which a full slot meets the target error
/// rate.
class McsMenu
{
  public:
    /// @param samples the data samples of a slot
    McsMenu(uint32_t table, double gapDb, double targetErrorRate, double samples);

    const std::vector<Mcs>& GetTable() const;
    /// The fastest scheme that meets the target at this SINR; none below the lowest.
    std::optional<uint32_t> Pick(double sinr) const;
    /// The fastest scheme with at most this se, or else the lowest.
    uint32_t RoundDown(double se) const;
    /// The SINR that the lowest scheme needs.
    double GetLeastSinr() const;
    /// The se of the fastest scheme.
    double GetHighestSe() const;

    /// The mean se that is decoded at a steady SINR: that of Pick(), less the target's share of
    /// failures.
    double GetMeanSe(double sinr) const;
    /// The least SINR at which GetMeanSe() reaches a value; infinite if none does.
    double FindSinr(double meanSe) const;

  private:
    struct Step
    {
        double sinr;
        double se;
        uint32_t index;
    };

    const std::vector<Mcs>& m_table;
    double m_success;
    std::vector<Step>
        m_steps; //!< Ascending in both; a scheme that a faster one outdoes is left out
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MCS_MENU_H
