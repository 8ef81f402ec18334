// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LINK_MOMENTS_H
#define CELL_FREE_LINK_MOMENTS_H

#include "../../radio/fading/cell-free-pilot-estimator.h"
#include "../cell-free-link-model.h"

namespace ns3::cellfree
{

/**
 * What each antenna adds to the moments of a link's output under maximum ratio, on a snapshot with
 * shapes. The ADCs' gains and the data SNR are part of every term.
 *
 * A link's senders are its own user and then that user's co-pilot users. A sender is heard with
 * eta r^2. What an AP receives is a Toeplitz covariance, whose first column is kept as real lags:
 * the diagonal, and then twice the real and the imaginary part of each other entry.
 */
class LinkMoments
{
  public:
    /// A view of one link's terms.
    struct Terms
    {
        std::size_t antennas;
        std::size_t senders;
        std::size_t lags;
        const double* distortions; //!< (1 - alpha) / alpha
        const Complex* means;      //!< By sender and antenna; real for the link's own user
        const Complex* directs;    //!< The part that a line of sight holds steady, or null
        const Complex* pairs; //!< The estimate's covariance under its diagonal by rows, or null
    };

    /// A view of one link's terms, summed over some antennas.
    struct Sums
    {
        const Complex* means;    //!< By sender
        const double* extras;    //!< By sender, the variance for each unit that is heard
        const double* responses; //!< The variance for a unit of each lag
    };

    /**
     * @param model must outlive this object
     * @param mostBytes if the terms need more, they are computed on each call and not stored
     */
    LinkMoments(const LinkModel& model, std::size_t mostBytes);

    /// Valid until the next call, unless the terms are stored.
    Terms Get(uint32_t link)
    {
        Terms terms = m_views[link];
        if (m_isStored)
        {
            return terms;
        }
        Compute(link, m_values.data(), terms);
        return terms;
    }

    /// Valid until the next call. A search mostly asks for a link's last antennas again.
    Sums Sum(uint32_t link, const AntennaSet& antennas)
    {
        const Slot& slot = m_slots[m_isStored ? link : 0];
        if (!m_isStored || slot.antennas != antennas)
        {
            FillSlot(link, antennas);
        }
        const double* extras = &m_variances[slot.firstVariance];
        return {&m_means[slot.firstMean], extras, extras + m_views[link].senders};
    }

    /// How many lags describe what an AP receives.
    std::size_t CountLags(uint32_t ap) const;

    /// Writes the lags that a user causes at full power, each so far from the last.
    void GetLags(uint32_t ap, uint32_t user, double* lags, std::size_t stride) const;

    /**
     * Writes the symmetric matrix Q for which d' Q d is all that disturbs the link's output on the
     * antennas d.
     * @param load the lags of all that the AP receives, noise included
     * @param heard by sender
     */
    static void FormDisturbance(const Terms& terms,
                                const double* load,
                                const double* heard,
                                double* matrix);

  private:
    /// Where a link's last sums are.
    struct Slot
    {
        AntennaSet antennas;
        std::size_t firstMean;
        std::size_t firstVariance;
    };

    void FillSlot(uint32_t link, const AntennaSet& antennas);
    std::size_t CountValues(const Terms& terms) const;

    /// Writes a link's terms, and points the view at them.
    void Compute(uint32_t link, Complex* values, Terms& terms);

    /// Writes Terms::directs of one sender, without the ADCs' gains.
    void FindDirects(uint32_t ap, uint32_t sender, const Complex* filter, Complex* directs);

    const LinkModel& m_model;
    const ChannelShapes& m_shapes;
    const double m_pilotAmplitude;
    const bool m_hasDirects;
    bool m_isStored;
    PilotEstimator m_estimator;
    std::vector<std::vector<uint32_t>> m_senders;   //!< By user
    std::vector<std::vector<double>> m_distortions; //!< By AP
    std::vector<Terms> m_views;
    std::vector<Complex> m_values;
    std::vector<Slot> m_slots; //!< By link, or one for all if the terms are not stored
    std::vector<Complex> m_means;
    std::vector<double> m_variances;
    std::vector<Complex> m_steering; //!< Work space
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LINK_MOMENTS_H
