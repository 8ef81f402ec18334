// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-fading-draws.h"

#include "../fading/cell-free-toeplitz.h"

namespace ns3::cellfree
{

namespace
{

void
AddTerms(double share, const SinrTerms& terms, SinrTerms& sums)
{
    for (auto term : {&SinrTerms::desired,
                      &SinrTerms::beamformingUncertainty,
                      &SinrTerms::interference,
                      &SinrTerms::thermalNoise,
                      &SinrTerms::quantizationNoise})
    {
        sums.*term += share * terms.*term;
    }
}

} // namespace

FadingFactors::FadingFactors(const SpatialPlan& plan)
    : direct(plan.ListDirectParts())
{
    const CombiningPlan& layout = plan.layout;
    scatter.reserve(plan.firstSquare.back() * layout.senders.size());
    ToeplitzSystem system;
    std::vector<Complex> column;
    for (uint32_t m = 0; m < layout.aps.size(); ++m)
    {
        const std::size_t size = plan.CountAntennas(m);
        for (uint32_t i = 0; i < layout.senders.size(); ++i)
        {
            plan.GetScatter(m, i, column);
            system.Reset(size, 0);
            system.Add(GetDataSnr(plan.scene.radio) *
                           plan.scene.gains(layout.aps[m], layout.senders[i].user),
                       column.data());
            system.Factor();
            for (std::size_t n = 0; n < size * size; ++n)
            {
                scatter.push_back(
                    n % size <= n / size ? ToFloat(system.GetFactor(n / size, n % size)) : 0);
            }
        }
    }
}

MeasuredUplink
AverageAges(const BlockAges& ages, const std::function<MeasuredUplink(std::size_t age)>& estimate)
{
    MeasuredUplink mean;
    for (std::size_t age = 0; age < ages.GetCount(); ++age)
    {
        const MeasuredUplink result = estimate(age);
        mean.se += ages.GetShare(age) * result.se;
        mean.seError += ages.GetShare(age) * result.seError;
        AddTerms(ages.GetShare(age), result.terms, mean.terms);
        AddTerms(ages.GetShare(age), result.termErrors, mean.termErrors);
    }
    mean.sinr = std::expm1(mean.se * M_LN2);
    return mean;
}

} // namespace ns3::cellfree
