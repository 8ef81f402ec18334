// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/mac/cell-free-margin.h"
#include "../cell-free-test-support.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-margin");

double
GetDb(const Margin& margin)
{
    return -10 * std::log10(margin.Apply(1));
}

CELL_FREE_TEST(StepsFollowTheManual)
{
    Margin margin;
    margin.Update(true, 0.5, 0.1);
    NS_TEST_EXPECT_MSG_EQ(margin.Apply(7), 7, "never negative");
    for (double expected : {0.5, 1.5, 3.5, 7.5})
    {
        margin.Update(false, 0.5, 0.1);
        EXPECT_CLOSE(GetDb(margin), expected, 1e-12, "a run of failures doubles the step");
    }
    margin.Update(true, 0.5, 0.1);
    EXPECT_CLOSE(GetDb(margin), 7.5 - 0.5 / 9, 1e-12, "nine successes undo a failure");
    margin.Relax();
    EXPECT_CLOSE(GetDb(margin), 3, 1e-12, "a new allocation");
    for (int i = 0; i < 20; ++i)
    {
        margin.Update(false, 0.5, 0.1);
    }
    EXPECT_CLOSE(GetDb(margin), 40, 1e-12, "the largest");
    for (int i = 0; i < 100; ++i)
    {
        margin.Update(true, 0.5, 0.1);
    }
    NS_TEST_EXPECT_MSG_EQ(margin.Apply(7),
                          7,
                          "a run of successes speeds the way down from 720 blocks");
}

CELL_FREE_TEST(FailuresSettleNearTheirTarget)
{
    SplitMix random(1);
    Margin margin;
    constexpr int blocks = 100000;
    double failures = 0;
    for (int i = 0; i < blocks; ++i)
    {
        const bool decoded = GetDb(margin) > 1 + 2 * random.Uniform();
        margin.Update(decoded, 0.05, 0.01);
        failures += decoded ? 0 : 1;
    }
    // Long runs of successes step down faster, which adds failures.
    NS_TEST_EXPECT_MSG_EQ_TOL(failures / blocks, 0.015, 0.006, "the share");
}

} // namespace

} // namespace ns3::cellfree
