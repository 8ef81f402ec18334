// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SINR_WORTH_H
#define CELL_FREE_SINR_WORTH_H

#include "../cell-free-objective-function.h"

namespace ns3::cellfree
{

/// What each user's SINR is worth while the powers stand still.
class SinrWorth
{
  public:
    /// @param objective must outlive this object
    explicit SinrWorth(const ObjectiveFunction& objective);

    /**
     * Values the users around a point that the power step reached.
     * @param multipliers see PowerControl::GetMultipliers()
     * @param stiffness the penalty on losses of SINR that the powers may not make good
     */
    void Anchor(const RealVector& power,
                const RealVector& sinr,
                const RealVector& multipliers,
                const Score& score,
                double stiffness);

    /// @param merit the user's SINR over its power
    double GetWorth(uint32_t user, double merit) const
    {
        const double sinr = m_power[user] * merit;
        return m_hasPenalties ? Penalize(user, sinr) : m_objective.GetUtility(user, sinr);
    }

    /// The worth of a watt: the efficiency reached, if that is the objective (Dinkelbach), or 0.
    double GetPrice() const;

  private:
    /// The utility, less what targets and max-min ask for.
    double Penalize(uint32_t user, double sinr) const;

    const ObjectiveFunction& m_objective;
    RealVector m_power;
    RealVector m_sinr;
    RealVector m_multipliers;
    bool m_meetsTargets{true};
    bool m_equalizes{false};
    bool m_hasPenalties{false};
    double m_stiffness{0};
    double m_barrier{0};
    double m_price{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SINR_WORTH_H
