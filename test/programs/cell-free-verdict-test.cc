// SPDX-License-Identifier: GPL-2.0-only

#include "../../examples/programs/support/cell-free-validation.h"
#include "../cell-free-test-support.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-verdict");

/// Two users with an se of 2, of whom the second is measured so many standard errors higher.
Comparison
MakeComparison(double errors)
{
    Comparison comparison{RealVector::Constant(2, 2), std::vector<MeasuredUplink>(2), {}, ""};
    for (auto& user : comparison.measured)
    {
        user.se = 2;
        user.seError = 0.01;
    }
    comparison.measured[1].se += errors * 0.01;
    return comparison;
}

CELL_FREE_TEST(AnExactRateIsContradictedPastFiveErrors)
{
    for (double errors : {-6, -4, 0, 4, 6})
    {
        NS_TEST_EXPECT_MSG_EQ(Judge(MakeComparison(errors), 2000).contradicts,
                              (std::abs(errors) > 5),
                              errors);
    }
    NS_TEST_EXPECT_MSG_EQ(Judge(MakeComparison(6), 1999).contradicts, false, "too few blocks");
}

CELL_FREE_TEST(AnApproximationGetsItsGap)
{
    Comparison comparison = MakeComparison(-20);
    comparison.whyInexact = "the gap";
    const Verdict verdict = Judge(comparison, 2000);
    NS_TEST_EXPECT_MSG_EQ(verdict.contradicts, false, "it was never exact");
    NS_TEST_EXPECT_MSG_EQ(
        verdict.text,
        "the gap is -5.00% of the sum se. The largest of a user is -0.200 bit/s/Hz (user 1).",
        "0.2 of 4");
}

} // namespace

} // namespace ns3::cellfree
