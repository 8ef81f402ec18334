// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-directions");

constexpr const char* SMALL =
    "--aps=10 --ues=3 --side=300 --speed=0 --ns3::cellfree::CellFreeChannel::Bandwidth=2e6 ";

CELL_FREE_TEST(SaturatedDownlinkReachesTheSnapshotsRate)
{
    for (const char* flags : {"--ues=3",
                              "--ues=1",
                              "--precoder=p-mmse --downlinkPowerRule=max-min",
                              "--ns3::DropTailQueue<Packet>::MaxSize=1p"})
    {
        const UplinkResults results = RunUplink(
            Concat(SMALL,
                   "--direction=downlink --traffic=saturated --knowledge=perfect --simTime=0.2s ",
                   flags),
            GetPath("out"));
        const RealVector sinr = ReadColumn(GetPath("out/last-decision/users.csv"), "downlink_sinr");
        for (uint32_t k = 0; k < sinr.size(); ++k)
        {
            EXPECT_CLOSE(results.users[k].analyticalMbps,
                         1.9 * std::log2(1 + sinr[k]),
                         1e-6,
                         flags);
            EXPECT_CLOSE(results.users[k].linkMbps, results.users[k].analyticalMbps, 0.01, flags);
        }
        EXPECT_CLOSE(ReadColumn(GetPath("out/flows.csv"), "link_mbps").sum(),
                     results.Sum(&User::linkMbps),
                     1e-12,
                     "plain columns");
    }
}

CELL_FREE_TEST(BothDirectionsShareTheSlots)
{
    RunUplink(Concat(SMALL,
                     "--direction=both --traffic=saturated --knowledge=perfect --simTime=0.4s "
                     "--ns3::cellfree::CellFreeChannel::DownlinkShare=0.25"),
              GetPath("out"));
    for (const char* file : {"out/flows.csv", "out/rates.csv"})
    {
        const auto sum = [&](const char* column) {
            return ReadColumn(GetPath(file), column).sum();
        };
        EXPECT_CLOSE(sum("link_mbps"), 0.75 * sum("analytical_mbps"), 0.02, file);
        EXPECT_CLOSE(sum("downlink_link_mbps"), 0.25 * sum("downlink_analytical_mbps"), 0.02, file);
    }
}

CELL_FREE_TEST(CountsAddUpInEachDirection)
{
    for (const char* traffic : {"udp --rate=20Mbps", "bursty --rate=9Mbps", "saturated", "tcp"})
    {
        for (const char* flags :
             {"--direction=downlink",
              "--direction=both --ns3::cellfree::PacketNetDevice::Mtu=576",
              "--direction=both --downlinkPhy=signal --ns3::cellfree::Controller::Fronthaul=udp "
              "--ns3::cellfree::CellFreeChannel::RetryLimit=1"})
        {
            const UplinkResults results =
                RunUplink(Concat(SMALL, "--simTime=0.4s --traffic=", traffic, ' ', flags),
                          GetPath("out"));
            for (const auto& users : {results.users, results.downlinkUsers})
            {
                for (const auto& user : users)
                {
                    NS_TEST_EXPECT_MSG_EQ(user.sent,
                                          user.received + user.dropped + user.pending,
                                          traffic << ' ' << flags);
                }
                NS_TEST_EXPECT_MSG_EQ(
                    (users.empty() || UplinkResults::Sum(users, &User::goodputMbps) > 0),
                    true,
                    traffic << ' ' << flags);
            }
        }
    }
}

CELL_FREE_TEST(UserWithNoLinkIsMarkedAndNamed)
{
    const std::string gains = WriteFile("g.csv", "-90,-Inf\n-100,-Inf\n");
    const UplinkResults results =
        RunUplink("--direction=downlink --simTime=0.1s --gains=" + gains, GetPath("out"));
    NS_TEST_EXPECT_MSG_EQ((!results.users[0].starved && results.users[1].starved), true, "starved");
    NS_TEST_EXPECT_MSG_EQ((results.unheardUsers == std::set<uint32_t>{1}), true, "unheard");
    EXPECT_REFUSAL(RunUplink("--ns3::cellfree::Controller::SoundingBlocks=101", GetPath("out")),
                   "at most 100");
    EXPECT_REFUSAL(RunUplink("--ns3::cellfree::UeNetDevice::Enabled=false", GetPath("out")),
                   "every user off");
}

} // namespace

} // namespace ns3::cellfree
