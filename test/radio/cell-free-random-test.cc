// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-support.h"

#include <array>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-random");

CELL_FREE_TEST(DrawsAreThoseOfASeparateProgram)
{
    // From SplitMix64, the polar method and Marsaglia and Tsang's exact test, written in Python.
    struct Pinned
    {
        double shape;
        std::array<double, 3> first;
        double thousandth;
    };

    for (const auto& [shape, first, thousandth] :
         {Pinned{1,
                 {0.876771674098178, 0.007383562565624172, 2.3789140557773885},
                 1.0666662920254044},
          {2.5, {2.5300321446714498, 0.3990277058219594, 4.683106079019288}, 1.6025143909382247},
          {400, {404.3673422597471, 362.80776640077664, 426.0900648322023}, 415.25056528687355}})
    {
        SplitMix random(7);
        std::vector<double> draws(1000);
        for (double& draw : draws)
        {
            draw = random.Gamma(shape);
        }
        for (std::size_t i = 0; i < first.size(); ++i)
        {
            EXPECT_CLOSE(draws[i], first[i], 1e-12, "shape " << shape << ", draw " << i);
        }
        EXPECT_CLOSE(draws.back(), thousandth, 1e-12, "shape " << shape);
    }
    NS_TEST_EXPECT_MSG_EQ(SplitMix::HashBits(1.5), 0x45256bc8bc1f14e7ULL, "the bits of 1.5");
}

CELL_FREE_TEST(GammaHasItsMoments)
{
    // E x^n is a (a + 1) ... (a + n - 1). The tolerances are four standard errors.
    constexpr int count = 200000;
    SplitMix random(1);
    for (double shape : {1.0, 1.5, 4.0, 40.0, 4000.0})
    {
        std::array<double, 7> exact{1};
        for (std::size_t n = 1; n < exact.size(); ++n)
        {
            exact[n] = exact[n - 1] * (shape + n - 1);
        }
        std::array<double, 4> measured{};
        double variance = 0;
        for (int i = 0; i < count; ++i)
        {
            const double x = random.Gamma(shape);
            measured[1] += x / count;
            measured[2] += x * x / count;
            measured[3] += x * x * x / count;
            variance += (x - shape) * (x - shape) / count;
        }
        for (std::size_t n = 1; n < measured.size(); ++n)
        {
            const double error = std::sqrt((exact[2 * n] - exact[n] * exact[n]) / count);
            NS_TEST_EXPECT_MSG_EQ_TOL(measured[n],
                                      exact[n],
                                      4 * error,
                                      "shape " << shape << ", moment " << n);
        }
        // The fourth central moment is 3 a^2 + 6 a.
        const double error = std::sqrt((2 * shape * shape + 6 * shape) / count);
        NS_TEST_EXPECT_MSG_EQ_TOL(variance, shape, 4 * error, "shape " << shape << ", variance");
    }
}

CELL_FREE_TEST(GammaRefusesOtherShapes)
{
    for (double shape : {0.99, -1.0, std::nan(""), std::numeric_limits<double>::infinity()})
    {
        EXPECT_REFUSAL(SplitMix(1).Gamma(shape), "a finite shape of at least 1");
    }
}

} // namespace

} // namespace ns3::cellfree
