// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-own-vectors.h"

#include "cell-free-clusters.h"

namespace ns3::cellfree
{

namespace
{

/// @see DescribeBlock
void
DescribeRayleighBlock(const CombiningPlan& plan,
                      const Complexes* observations,
                      uint32_t firstTap,
                      uint32_t element,
                      CombinerInput& input)
{
    const auto& believed = plan.GetBelieved();
    for (Eigen::Index row = 0; row < input.estimates.rows(); ++row)
    {
        const uint32_t a = plan.taps[firstTap + row];
        const CombiningPlan::Antenna& antenna = plan.antennas[a];
        double received = believed.floors[antenna.ap];
        for (std::size_t i = 0; i < plan.senders.size(); ++i)
        {
            const auto& sender = plan.senders[i];
            const Complexes& y = observations[a * plan.pilots.size() + sender.pilot];
            const auto scaled = double{believed.amplitudes[antenna.ap * plan.senders.size() + i]} *
                                std::complex<double>(y.re[element], y.im[element]);
            input.estimates(row, i) = sender.amplitude > 0 ? scaled / double{sender.amplitude} : 0;
            received += std::norm(scaled);
        }
        input.unexplained[row] = believed.floors[antenna.ap] + antenna.distortion * received;
    }
}

} // namespace

void
ComputeOwnVectors(const CombiningPlan& plan, const Complexes* observations, Complexes* vectors)
{
    ComputeOwnVectors(
        plan,
        [&](uint32_t firstTap, uint32_t element, CombinerInput& input) {
            DescribeRayleighBlock(plan, observations, firstTap, element, input);
        },
        vectors);
}

void
ComputeOwnVectors(const CombiningPlan& plan, const DescribeBlock& describe, Complexes* vectors)
{
    const auto sendersAt = ListSendersAtAps(plan);
    CombinerInput input;
    input.power.resize(plan.senders.size());
    for (std::size_t i = 0; i < plan.senders.size(); ++i)
    {
        input.power[i] = plan.senders[i].amplitude * plan.senders[i].amplitude;
    }
    for (uint32_t f = 0; f < plan.feeds.size();)
    {
        const uint32_t firstTap = plan.feeds[f].firstTap;
        input.user = plan.feeds[f].sender;
        input.sharesAp.assign(plan.senders.size(), false);
        for (const uint32_t end = IsCentral(plan.kind) ? plan.senders[input.user].endFeed : f + 1;
             f < end;
             ++f)
        {
            for (uint32_t i : sendersAt[plan.feeds[f].ap])
            {
                input.sharesAp[i] = true;
            }
        }
        const Eigen::Index rows = plan.feeds[f - 1].endTap - firstTap;
        input.estimates.resize(rows, plan.senders.size());
        input.unexplained.resize(rows);
        for (uint32_t element = 0; element < SIMD_WIDTH && input.power[input.user] > 0; ++element)
        {
            describe(firstTap, element, input);
            const ComplexVector vector = plan.own->Compute(input);
            Require(vector.size() == rows,
                    "the combiner returns ",
                    vector.size(),
                    " entries for ",
                    rows,
                    " antennas");
            Require(vector.allFinite(), "the combiner returns a vector that is not finite");
            for (Eigen::Index row = 0; row < rows; ++row)
            {
                vectors[firstTap + row].re[element] = static_cast<float>(vector[row].real());
                vectors[firstTap + row].im[element] = static_cast<float>(vector[row].imag());
            }
        }
    }
}

} // namespace ns3::cellfree
