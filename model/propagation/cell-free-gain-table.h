// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GAIN_TABLE_H
#define CELL_FREE_GAIN_TABLE_H

#include "cell-free-shadow-field.h"

#include "ns3/cell-free-types.h"
#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"

#include <vector>

namespace ns3::cellfree
{

/// The true gains between APs and users, computed anew only for the ends that have moved.
class GainTable
{
  public:
    using Ends = std::vector<Ptr<MobilityModel>>;

    /// @param userPowerW at which the model is asked, from each user to each AP
    GainTable(Ptr<PropagationLossModel> loss, Ends aps, Ends users, double userPowerW = 0.1);

    /// Brings the gains up to the present positions.
    /// @param all also those between ends that have not moved
    void Refresh(bool all);

    /// @return linear, APs by users
    const RealMatrix& Get() const;

  private:
    /// Which ends are not where they were, which it then notes.
    static std::vector<bool> FindMoved(const Ends& ends, std::vector<Vector>& positions);

    /// Calls getDb(ap, user) for each pair of which an end has moved.
    template <typename GetDb>
    void Fill(const std::vector<bool>& apMoved, const std::vector<bool>& userMoved, GetDb getDb);

    Ptr<PropagationLossModel> m_loss;
    double m_powerDbm{0};
    Ends m_aps;
    Ends m_users;
    std::vector<Vector> m_apPositions;
    std::vector<Vector> m_userPositions;
    RealMatrix m_gains;
    std::vector<ShadowPatch> m_patches; //!< Like the gains, or one for all in a large network
};

} // namespace ns3::cellfree

#endif // CELL_FREE_GAIN_TABLE_H
