// SPDX-License-Identifier: GPL-2.0-only

// The default values and arguments of release 0.1.0, and the folders that it stored.

#include "ns3/cell-free-files.h"
#include "ns3/cell-free-pilots.h"
#include "ns3/cell-free-rate.h"
#include "ns3/cell-free-receiver.h"
#include "ns3/cell-free-solver.h"
#include "ns3/cell-free-ue-net-device.h"
#include "ns3/test.h"

#define EXPECT_TRUE(condition) NS_TEST_EXPECT_MSG_EQ((condition), true, "as released")

namespace ns3::cellfree
{

namespace
{

class ValuesCase : public TestCase
{
  public:
    ValuesCase()
        : TestCase("DefaultsAndStoredFolders")
    {
    }

  private:
    void PinFields()
    {
        EXPECT_TRUE(RadioParameters().pilotLength == 10);
        EXPECT_TRUE(RadioParameters().coherenceLength == 200);
        EXPECT_TRUE(RadioParameters().bandwidthHz == 20e6);
        EXPECT_TRUE(RadioParameters().dataPowerW == 0.1);
        EXPECT_TRUE(RadioParameters().pilotPowerW == 0.1);
        EXPECT_TRUE(RadioParameters().downlinkPowerW == 0.2);
        EXPECT_TRUE(Link().ap == 0);
        EXPECT_TRUE(Link().user == 0);
        EXPECT_TRUE(Link().weight == 1);
        EXPECT_TRUE(PowerModel().adcStepW == 3e-5);
        EXPECT_TRUE(PowerModel().highAdcW == 0.1229);
        EXPECT_TRUE(PowerModel().gainControlW == 0.002);
        EXPECT_TRUE(PowerModel().rfChainW == 0);
        EXPECT_TRUE(PowerModel().apAwakeW == 0);
        EXPECT_TRUE(PowerModel().linkW == 0);
        EXPECT_TRUE(SinrTerms().desired == 0);
        EXPECT_TRUE(SinrTerms().beamformingUncertainty == 0);
        EXPECT_TRUE(SinrTerms().interference == 0);
        EXPECT_TRUE(SinrTerms().thermalNoise == 0);
        EXPECT_TRUE(SinrTerms().quantizationNoise == 0);
        EXPECT_TRUE(ReceiverOptions().blocks == 200000);
        EXPECT_TRUE(ReceiverOptions().symbols == 4);
        EXPECT_TRUE(ReceiverOptions().quantizer == Quantizer::AQNM);
        EXPECT_TRUE(ReceiverOptions().threads == 1);
        EXPECT_TRUE(ReceiverOptions().seed == 1);
        EXPECT_TRUE(MeasuredUplink().sinr == 0);
        EXPECT_TRUE(MeasuredUplink().se == 0);
        EXPECT_TRUE(MeasuredUplink().seError == 0);
        EXPECT_TRUE(ProblemSettings().usersPerAp == 5);
        EXPECT_TRUE(ProblemSettings().energyBudget == 0.75);
        EXPECT_TRUE(ProblemSettings().objective == Objective::SUM_SE);
        EXPECT_TRUE(ProblemSettings().optimalWeights == false);
        EXPECT_TRUE(SolverOptions().effort == 40);
        EXPECT_TRUE(SolverOptions().particles == 10);
        EXPECT_TRUE(SolverOptions().iterations == 50);
        EXPECT_TRUE(SolverOptions().patience == 0);
        EXPECT_TRUE(SolverOptions().seed == 1);
        EXPECT_TRUE(Solution().selectionsVisited == 0);
        EXPECT_TRUE(BlockReport().bits == 0);
        EXPECT_TRUE(BlockReport().sinr == 0);
        EXPECT_TRUE(BlockReport().predictedSinr == 0);
        EXPECT_TRUE(BlockReport().decoded == false);
        EXPECT_TRUE(std::abs(RadioParameters().noiseW / 6.3607932e-13 - 1) < 1e-7);
        EXPECT_TRUE(Link().antennas.none() && Allocation().links.empty());
        EXPECT_TRUE(ProblemSettings().userWeights.size() == 0 &&
                    ProblemSettings().leastSe.size() == 0);
        EXPECT_TRUE(ProblemSettings().powerModel.highAdcW == 0.1229);
        EXPECT_TRUE(SolverOptions().start.power.size() == 0 && !ReceiverOptions().progress);
    }

    /// A call without its last arguments gives what one with the released defaults gives.
    void PinArguments(const std::string& stored)
    {
        const RealMatrix gains = ReadGains(stored + "gains.csv");
        EXPECT_TRUE(gains == ReadGains(stored + "gains.csv", GainUnit::DB));
        const RealMatrix crowd = gains.replicate(1, 5);
        EXPECT_TRUE(AssignPilots("random", crowd, 5) == AssignPilots("random", crowd, 5, 0, {}));
        EXPECT_TRUE(AssignPilots("greedy", crowd, 5) == AssignPilots("greedy", crowd, 5, 0, {}));

        const AdcList adcs = ParseAdcList("1,high");
        const Snapshot snapshot(gains, adcs, {0, 1, 2});
        const Snapshot stated(gains, adcs, {0, 1, 2}, RadioParameters());
        const Snapshot byAp(gains, std::vector(4, adcs), {0, 1, 2});
        EXPECT_TRUE(snapshot.GetEstimateVariances() == stated.GetEstimateVariances());
        EXPECT_TRUE(byAp.GetEstimateVariances() == stated.GetEstimateVariances());

        const Problem problem(snapshot);
        EXPECT_TRUE(problem.GetBudgetW() == Problem(snapshot, ProblemSettings()).GetBudgetW());
        EXPECT_TRUE(Solve(problem).history ==
                    Solve(problem, Scheme::UC_JOINT, SolverOptions()).history);

        const Snapshot lone(gains.topLeftCorner(1, 1), adcs, {0});
        const Allocation full = Problem(lone).GetFullAllocation();
        EXPECT_TRUE(SimulateUplink(lone, full)[0].se ==
                    SimulateUplink(lone, full, ReceiverOptions())[0].se);
    }

    /// The expected values are those in the stored files.
    void OpenFolders(const std::string& stored)
    {
        const AdcList adcs = ParseAdcList("1,2,3,high");
        RadioParameters radio;
        radio.pilotLength = 2;
        const Snapshot snapshot(ReadGains(stored + "gains.csv"), adcs, {0, 0, 1}, radio);
        const Allocation solved = ReadAllocation(stored + "solve", snapshot.GetAdcs(), 3);
        const RealVector se{{1.97123751106123, 1.99985967579063, 2.07433940061764}};
        EXPECT_TRUE(ComputeUplinkSe(snapshot, solved).isApprox(se, 1e-12));

        const Allocation last =
            ReadAllocation(stored + "uplink/last-decision", std::vector(6, adcs), 3);
        const RealVector power{{1.0, 0.0787462776873414, 0.595895741005738}};
        const std::vector<AntennaSet> on{15, 15, 15, 7, 7, 15};
        EXPECT_TRUE(last.power == power);
        EXPECT_TRUE(last.links.size() == 18 && last.GetAntennasOn(6) == on);
    }

    void DoRun() override
    {
        const std::string stored = CELL_FREE_SOURCE_DIR "/test/release/stored/";
        PinFields();
        PinArguments(stored);
        OpenFolders(stored);
    }
};

class ValuesSuite : public TestSuite
{
  public:
    ValuesSuite()
        : TestSuite("cell-free-release-values")
    {
        AddTestCase(new ValuesCase);
    }
};

ValuesSuite g_suite;

} // namespace

} // namespace ns3::cellfree
