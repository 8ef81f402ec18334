// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MMSE_SELECTION_H
#define CELL_FREE_MMSE_SELECTION_H

#include "../cell-free-link-model.h"

namespace ns3::cellfree
{

/**
 * What CentralSelection and LocalSelection share: an allocation, the hardware that the budget pays
 * for, and the factors that bring an approximate SINR to the real one. Under MMSE one more antenna
 * never harms a link, so each has all that are available at its AP, or none.
 */
class MmseSelection
{
  public:
    /// Everything on at full power. The model must outlive the selection.
    explicit MmseSelection(const LinkModel& model);

    /**
     * Takes the powers and the antennas that are on from an allocation.
     * @param paysForLinks whether to close the links that it does not use
     */
    void Adopt(const Allocation& start, bool paysForLinks);

    /// Switches everything on.
    void Reset();

    const IndexedAllocation& GetAllocation() const
    {
        return m_allocation;
    }

    /// Linearize() must follow.
    void SetPowers(const RealVector& power)
    {
        m_allocation.power = power;
    }

    /// Corrects the SINRs, given those of the approximation and the real ones at one point.
    void Calibrate(const RealVector& approximate, const RealVector& real);

    const AntennaSet& GetAvailable(uint32_t ap) const
    {
        return m_available[ap];
    }

    /// The AP's links must be given new antennas too.
    void SetAvailable(uint32_t ap, const AntennaSet& antennas)
    {
        m_available[ap] = antennas;
    }

    /// Whether the budget pays for a link's fronthaul.
    bool IsOpen(uint32_t link) const
    {
        return m_open[link] != 0;
    }

    void SetOpen(uint32_t link, bool open)
    {
        m_open[link] = open ? 1 : 0;
    }

    uint32_t CountOpenLinks() const;

  protected:
    /// Sums over antennas whose disturbance is D = common + (1 - alpha) / alpha x received.
    struct AntennaSums
    {
        double inverse{0};    //!< Of 1 / D
        double square{0};     //!< Of 1 / D^2
        double distortion{0}; //!< Of (1 - alpha) / alpha / D^2
    };

    AntennaSums SumAntennas(uint32_t ap,
                            const AntennaSet& antennas,
                            double common,
                            double received) const
    {
        AntennaSums sums;
        const auto& distortions = (*m_distortions)[ap];
        for (std::size_t n = 0; n < distortions.size(); ++n)
        {
            if (antennas[n])
            {
                const double inverse = 1 / (common + distortions[n] * received);
                sums.inverse += inverse;
                sums.square += inverse * inverse;
                sums.distortion += distortions[n] * inverse * inverse;
            }
        }
        return sums;
    }

    /// Scales a user's column to a noise of 1, and sets the signal that gives this merit.
    void CompleteCoupling(uint32_t user, double noise, double merit, Coupling& coupling) const;

    const LinkModel* m_model;
    bool m_isPartial; //!< Whether the combiner knows only the users at its APs
    IndexedAllocation m_allocation;
    RealVector m_corrections; //!< By user

  private:
    std::shared_ptr<const std::vector<std::vector<double>>> m_distortions; //!< By AP and antenna
    std::vector<uint8_t> m_open;
    std::vector<AntennaSet> m_available;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MMSE_SELECTION_H
