// SPDX-License-Identifier: GPL-2.0-only

#include "../../examples/programs/support/cell-free-sweep-run.h"
#include "../cell-free-test-network.h"

#include <filesystem>
#include <set>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-programs");

CELL_FREE_TEST(MistakesInFlagsAreNamed)
{
    const std::string gains = "--gains=" + WriteFile("g.csv", "-100,-110\n-120,-90\n-95,-99\n");
    for (const auto& mistake : std::vector<std::pair<std::string, std::string>>{
             {"--aps=-1", "--aps: '-1' is not a whole number from 1 to 100000"},
             {"--ues=12abc", "--ues: '12abc'"},
             {"--aps=100000 --ues=5000", "past the limit"},
             {"--energyBudget=75", "--energyBudget: '75' is not a share"},
             {"--energyBudget=0,75", "--energyBudget: '0,75'"},
             {"--powerMw=nan", "--powerMw: 'nan'"},
             {"--scheme=best",
              "uc-joint, uc-bpso-sca, uc-bpso-rpc, uc-ras-sca, uc-ras-rpc, cf-sca, cf-rpc, "
              "exhaustive, uc-full"},
             {"--scheme=uc-full --objective=max-min", "--scheme, --objective: the scheme uc-full"},
             {"--scheme=exhaustive", "--scheme: the scheme exhaustive would search 2^1000"},
             {"--pilotLength=200", "--pilotLength, --coherenceLength"},
             {"--pilots=0,1", "--pilots: the list has 2 pilots"},
             {"--adcBits=1,2,x", "--adcBits: 'x'"},
             {"--aps=2 --ues=11", "--usersPerAp: 2 APs with 5 users each cannot serve 11"},
             {"--leastSe=1,2", "--leastSe: the list has 2"},
             {"--userWeights=0", "--userWeights"},
             {"--queueWeights --objective=max-min", "--queueWeights"},
             {gains + " --aps=4", "--aps=4 contradicts"},
             {gains + " --ues=3", "--ues=3 contradicts"},
             {gains + " --apPositions=x", "--apPositions"},
             {"--simTime=-1s", "--simTime: '-1s'"},
             {"--simTime=10parsecs", "--simTime"},
             {"--simTime=1ms", "before the first allocation"},
             {"--period=1ns", "--period"},
             {"--rate=fast", "--rate: 'fast'"},
             {"--rate=2,5Mbps", "--rate"},
             {"--RngRun=x", "--RngRun"},
             {"--speeed=1", "--speeed: there is no such flag"},
             {"speed=1", "is no flag"},
             {"--ns3::cellfree::Controller::EnergyBudget=0,75", "does not fit"},
             {"--ns3::cellfree::Controller::UsersPerAp=-1", "does not fit"},
             {"--ns3::cellfree::Controller::Knowledge=some", "estimated|perfect"},
             {"--ns3::cellfree::Controller::Nothing=1", "no such attribute"}})
    {
        EXPECT_REFUSAL(RunUplink(mistake.first, GetPath("out")), mistake.second);
    }
    EXPECT_REFUSAL(RunUplink("--simTime=1000000s", GetPath("g.csv") + "/below"), "--out: ");
    EXPECT_REFUSAL(SweepRun({"--shard=2/2"}), "--shard: '2/2'");
    EXPECT_REFUSAL(SweepRun({gains}), "--gains");
}

CELL_FREE_TEST(FlagDefaultsAreTheAttributesDefaults)
{
    const std::string common = "--simTime=0.15s";
    std::ostringstream log;
    std::string spelledOut = common;
    for (const auto& [name, value] :
         UplinkRun({common, "--out=" + GetPath("a")}, log).flags.GetDefaults())
    {
        spelledOut += Concat(" --", name, "=", value);
    }
    RunUplink(common, GetPath("a"));
    RunUplink(spelledOut, GetPath("b"));
    NS_TEST_EXPECT_MSG_EQ(ReadBytes(GetPath("a/control.csv")),
                          ReadBytes(GetPath("b/control.csv")),
                          spelledOut);
    const std::string record = ReadBytes(GetPath("a/run-cell-free-uplink.txt"));
    for (const char* part :
         {"RngRun=1\n", "ns-3=3", "[given]\n--out=", "--simTime=0.15s\n", "--scheme=uc-joint\n"})
    {
        NS_TEST_EXPECT_MSG_NE(record.find(part), std::string::npos, part);
    }
}

CELL_FREE_TEST(PacketRunKeepsToAStoredAllocation)
{
    const std::string name = "rate/optimal-weights";
    Arguments flags = GetCaseFlags(name, GetPath("out"));
    flags.insert(
        flags.end(),
        {"--knowledge=perfect", "--simTime=0.1s", "--usersPerAp=1", "--energyBudget=0.001"});
    std::ostringstream log;
    const UplinkResults results = UplinkRun(flags, log).Run();
    const RealVector se = ReadColumn(GetCasePath(name + "/users.csv"), "se");
    for (uint32_t k = 0; k < se.size(); ++k)
    {
        EXPECT_CLOSE(results.users[k].analyticalMbps,
                     20 * (1 - 4.0 / 200) * se[k],
                     1e-8,
                     "user " << k);
    }
    NS_TEST_EXPECT_MSG_NE(log.str().find("12 APs x 8 users"),
                          std::string::npos,
                          "it says what size it read");
}

CELL_FREE_TEST(UsersFollowATrace)
{
    const std::string files = "--apPositions=" + WriteFile("aps.csv", "0,0\n") +
                              " --mobilityTrace=" +
                              WriteFile("t.tcl",
                                        "$node_(0) set X_ 10\n$node_(0) set Y_ 0\n$ns_ at 0.5 "
                                        "\"$node_(0) setdest 5000 0 20\"\n");
    RunUplink(files + " --simTime=2s", GetPath("out"));
    NS_TEST_EXPECT_MSG_EQ_TOL(ReadColumn(GetPath("out/nodes.csv"), "x")[1],
                              40,
                              1e-6,
                              "1.5 s at 20 m/s");
}

CELL_FREE_TEST(DelayQuantilesAreWithinTheirBin)
{
    DelayHistogram delays;
    for (int i = 1; i <= 1000; ++i)
    {
        delays.Add(1e-3 * i);
    }
    EXPECT_CLOSE(delays.GetMean(), 0.5005, 1e-12, "mean");
    EXPECT_CLOSE(delays.GetQuantile(0.95), 0.95, 0.0026, "95th percentile");
}

CELL_FREE_TEST(ShardsAddUpAndSweepsResume)
{
    const auto sweep = [this](const std::string& folder, const std::string& extra) {
        Config::Reset();
        return SweepRun({"--study=kappa",
                         "--drops=3",
                         "--aps=6",
                         "--ues=2",
                         "--out=" + GetPath(folder),
                         extra})
            .Run();
    };
    const auto addRows = [this](const std::string& folder, std::multiset<std::string>& rows) {
        const auto lines = Split(ReadBytes(GetPath(folder + "/sweep.csv")), '\n');
        for (std::size_t i = 1; i + 1 < lines.size(); ++i)
        {
            rows.insert(lines[i].substr(0, lines[i].rfind(','))); // Times aside
        }
        return rows;
    };
    std::multiset<std::string> whole;
    std::multiset<std::string> merged;
    std::multiset<std::string> resumed;
    sweep("whole", "--shard=0/1");
    sweep("first", "--shard=0/2");
    sweep("second", "--shard=1/2");
    NS_TEST_EXPECT_MSG_EQ(addRows("whole", whole).size(),
                          3 * 4 * 2 * 7,
                          "drops, points, budgets and schemes");
    addRows("first", merged);
    NS_TEST_EXPECT_MSG_EQ((addRows("second", merged) == whole), true, "merged shards");

    const SweepRun::Tally tally = sweep("first", "--shard=0/1");
    NS_TEST_EXPECT_MSG_EQ((tally.reused == 2 && tally.computed == 1),
                          true,
                          "finished drops are kept");
    NS_TEST_EXPECT_MSG_EQ((addRows("first", resumed) == whole), true, "the resumed sweep");
    NS_TEST_EXPECT_MSG_EQ(sweep("first", "--powerMw=50").reused, 0, "but not for other flags");
}

} // namespace

} // namespace ns3::cellfree
