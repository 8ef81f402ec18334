// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LOCAL_MOMENTS_H
#define CELL_FREE_LOCAL_MOMENTS_H

#include "cell-free-pilot-draws.h"

namespace ns3::cellfree
{

/// The means over the blocks that decide what one link's local vector v gives.
struct LocalMoments
{
    double mean{0};         //!< Of v^H y on its own pilot; the others' is 0
    RealVector variances;   //!< Of v^H y, by pilot
    RealVector distortions; //!< Only under ageing, by pilot: of the sum of c |v|^2 |y|^2, with c =
                            //!< (1 - alpha) / alpha
    double distortion{0};   //!< Only under ageing: of the sum of c |v|^2
    double unexplained{0};  //!< Of v^H Z v with the true Z
    double norm{0};         //!< Of v^H v
};

/// A mean and a variance from batches. It works around the first value, so a small variance
/// survives.
struct SimdSpread
{
    CELL_FREE_INLINE void Add(const Complexes& x, bool isFirst)
    {
        origin = isFirst ? x.re[0] : origin;
        const Complexes offset{x.re - origin, x.im};
        sum.value += offset.re;
        squares.value += Correlate(offset, offset);
    }

    /// @return the mean of the real part, and the mean power of the rest
    std::pair<double, double> Get(double blocks) const
    {
        const double offset = SumElements(sum.value) / blocks;
        return {origin + offset,
                std::max(SumElements(squares.value) / blocks - offset * offset, 0.0)};
    }

    Reals sum{};
    Reals squares{};
    float origin{0};
};

/// @return by feed; exact for maximum ratio
std::vector<LocalMoments> FindLocalMoments(const CombiningPlan& plan,
                                           const Scene& scene,
                                           const PilotDraws::Effort& effort);

} // namespace ns3::cellfree

#endif // CELL_FREE_LOCAL_MOMENTS_H
