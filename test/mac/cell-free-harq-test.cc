// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/mac/cell-free-mcs-link-adaptation.h"
#include "../../model/phy/cell-free-nr-error-model.h"
#include "../../model/phy/cell-free-shannon-error-model.h"
#include "../cell-free-test-network.h"

#include "ns3/double.h"
#include "ns3/flow-id-tag.h"
#include "ns3/uinteger.h"

#include <set>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-harq");

void
SetLink(TestNetwork& net, const char* decoder, const char* harq, uint32_t delay = 3)
{
    net.helper.SetChannelAttribute("Decoder", StringValue(decoder));
    net.helper.SetChannelAttribute("Harq", StringValue(harq));
    net.helper.SetChannelAttribute("HarqFeedbackDelay", UintegerValue(delay));
}

CELL_FREE_TEST(ShannonsDecoderCombinesTries)
{
    // At 2 bit/s/Hz a block needs an SINR of 3 in all, or two tries that each carry 1 bit.
    const auto model = CreateObject<ShannonErrorModel>();
    const auto decodes = [&](Harq harq, double first, double second) {
        return model->IsDecoded({second, 2, 100, 0, LinkDirection::UPLINK, 0, harq},
                                {{first, 2, 100, 0, LinkDirection::UPLINK, 0, harq}});
    };
    NS_TEST_EXPECT_MSG_EQ(decodes(Harq::NONE, 2.9, 2.9), false, "no memory");
    NS_TEST_EXPECT_MSG_EQ(decodes(Harq::CHASE, 2, 1.01), true, "3.01");
    NS_TEST_EXPECT_MSG_EQ(decodes(Harq::CHASE, 2, 0.99), false, "2.99");
    NS_TEST_EXPECT_MSG_EQ(decodes(Harq::INCREMENTAL, 1, 1.01), true, "just over 2 bits");
    NS_TEST_EXPECT_MSG_EQ(decodes(Harq::INCREMENTAL, 1, 0.99), false, "just under");
}

CELL_FREE_TEST(TwoTriesFailAsOneWithTheirSumDoes)
{
    const auto model = CreateObject<NrErrorModel>();
    model->AssignStreams(1);
    const CodeModel codes(CodeModel::FITTED_GAP_DB);
    const Mcs mcs{4, 490};
    const auto measure = [&](Harq harq, double first, double second) {
        constexpr int trials = 10000;
        const TransportBlockAttempt
            one{first, mcs.GetSe(), 1000, 0, LinkDirection::UPLINK, mcs.order, harq};
        TransportBlockAttempt two = one;
        two.sinr = second;
        double failures = 0;
        for (int i = 0; i < trials; ++i)
        {
            failures += model->IsDecoded(one, {}) || model->IsDecoded(two, {one}) ? 0 : 1;
        }
        return failures / trials;
    };
    const double sinr = codes.FindSinr(mcs, 1000, 0.3);
    NS_TEST_EXPECT_MSG_EQ_TOL(measure(Harq::NONE, sinr, sinr), 0.09, 0.012, "independent tries");
    NS_TEST_EXPECT_MSG_EQ_TOL(measure(Harq::CHASE, sinr / 2, sinr / 2), 0.3, 0.02, "equal halves");
    NS_TEST_EXPECT_MSG_EQ_TOL(measure(Harq::CHASE, 0.98 * sinr, 0.02 * sinr),
                              0.3,
                              0.02,
                              "a weak second try");
    const double atHalfRate = codes.FindSinr({4, 245}, 1000, 0.3);
    NS_TEST_EXPECT_MSG_EQ_TOL(measure(Harq::INCREMENTAL, atHalfRate, atHalfRate),
                              0.3,
                              0.02,
                              "a code word of twice the length");
}

CELL_FREE_TEST(OuterLoopFindsTheTargetFromBothSides)
{
    for (double target : {0.1, 0.01})
    {
        for (double errorDb : {-6, 6})
        {
            const auto menu = std::make_shared<const McsMenu>(2, 1, target, 2000);
            const auto loop = CreateObject<McsLinkAdaptation>();
            loop->Configure(menu, 0.15, target);
            SplitMix random(1);
            const int blocks = static_cast<int>(300 / target);
            double failures = 0;
            for (int i = -blocks; i < blocks; ++i)
            {
                const double se =
                    loop->PickSe(LinkDirection::DOWNLINK, 2, 10 * std::pow(10, errorDb / 10));
                const double failure =
                    CodeModel(1).GetFailure(menu->GetTable()[menu->RoundDown(se)],
                                            2000 * se,
                                            9 + 2 * random.Uniform());
                const bool decoded = random.Uniform() >= failure;
                loop->NotifyOutcome(LinkDirection::DOWNLINK, 2, decoded);
                failures += i >= 0 && !decoded ? 1 : 0;
            }
            EXPECT_CLOSE(failures / blocks,
                         target,
                         0.1,
                         "the prediction is off by " << errorDb << " dB");
        }
    }
}

CELL_FREE_TEST(FirstTransmissionsFailAtTheTargetOnSamples)
{
    for (const auto& [harq, uplink] :
         {std::pair("none", true), {"incremental", true}, {"chase", false}})
    {
        TestNetwork net;
        SetLink(net, "nr", harq);
        net.helper.SetChannelAttribute("Bandwidth", DoubleValue(2e6));
        net.helper.SetChannelAttribute(uplink ? "Phy" : "DownlinkPhy", StringValue("signal"));
        net.helper.SetChannelAttribute("TargetBlockErrorRate", DoubleValue(0.1));
        net.Install();
        std::array<Collector<BlockReport>, 3> blocks;
        for (uint32_t k = 0; k < blocks.size(); ++k)
        {
            blocks[k].Connect<const BlockReport&>(net.network.GetUeDevice(k),
                                                  uplink ? "UplinkBlock" : "DownlinkBlock");
            uplink ? net.StartUpload(k, DataRate("10Mbps"), 1400, 0, 1)
                   : net.StartDownload(k, DataRate("10Mbps"), 1400, 0, 1);
        }
        RunUntil(1);
        for (const auto& user : blocks)
        {
            double first = 0;
            double failed = 0;
            for (const BlockReport& block : user.values)
            {
                first += block.combined ? 0 : 1;
                failed += block.combined || block.decoded ? 0 : 1;
            }
            NS_TEST_EXPECT_MSG_GT(first, 800, harq);
            NS_TEST_EXPECT_MSG_EQ_TOL(failed / first, 0.1, 0.03, harq);
        }
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(ProcessesFillTheFeedbackDelay)
{
    for (uint32_t delay : {0, 7})
    {
        TestNetwork net(10, 1);
        SetLink(net, "nr", "chase", delay);
        net.helper.SetChannelAttribute("Bandwidth", DoubleValue(1e6));
        net.helper.SetChannelAttribute("TargetBlockErrorRate", DoubleValue(0.3));
        net.helper.SetChannelAttribute("Phy", StringValue("signal"));
        net.Install();
        const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
        Collector<BlockReport> blocks;
        blocks.Connect<const BlockReport&>(net.network.GetUeDevice(0), "UplinkBlock");
        RunUntil(0.2);
        const auto& sent = blocks.values;
        NS_TEST_ASSERT_MSG_EQ(blocks.times.back() - blocks.times.front(),
                              MilliSeconds(sent.size() - 1),
                              "no slot is idle");
        uint32_t repeats = 0;
        for (std::size_t i = delay + 1; i < sent.size(); ++i)
        {
            const BlockReport& before = sent[i - delay - 1];
            NS_TEST_EXPECT_MSG_EQ(sent[i].earlierTries,
                                  (before.decoded ? 0 : before.earlierTries + 1),
                                  "slot " << i);
            NS_TEST_EXPECT_MSG_EQ(
                (before.decoded || (sent[i].mcs == before.mcs && sent[i].bits == before.bits)),
                true,
                "the same block");
            repeats += sent[i].combined ? 1 : 0;
        }
        NS_TEST_EXPECT_MSG_GT(repeats, 20, "blocks fail");
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(AUserBelowTheLowestMcsStarvesAndBlocksNoOne)
{
    std::vector<double> bits;
    for (bool weakOneSends : {false, true})
    {
        TestNetwork net(2, 2);
        SetLink(net, "nr", "incremental");
        net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
        net.helper.SetControllerAttribute("Period", TimeValue(Time(0)));
        net.helper.SetOptimizerAttribute("Scheme", StringValue("uc-full"));
        net.helper.SetControllerAttribute("Objective", StringValue("sum-se"));
        net.Install();
        net.network.GetChannel()->SetGains(
            (RealMatrix(2, 2) << 1e-10, 1e-13, 1e-10, 1e-13).finished());
        Collector<bool> starved;
        starved.Connect<bool, bool>(net.network.GetUeDevice(1), "Starved");
        const auto sink = net.StartUpload(0, DataRate("100Mbps"), 1400, 0, 0.1);
        if (weakOneSends)
        {
            net.StartUpload(1, DataRate("1Mbps"), 1400, 0, 0.1);
            net.StartDownload(1, DataRate("1Mbps"), 1400, 0, 0.1);
        }
        RunUntil(0.1);
        bits.push_back(8.0 * sink->GetTotalRx());
        NS_TEST_EXPECT_MSG_EQ((starved.values == std::vector<bool>(weakOneSends ? 1 : 0, true)),
                              true,
                              "starved once");
        Simulator::Run(); // Ends, although packets wait
        Simulator::Destroy();
    }
    EXPECT_CLOSE(bits[1], bits[0], 0.03, "the strong user's goodput");
}

/// Numbered packets of one flow, and what becomes of each.
class Ledger
{
  public:
    Ledger(TestNetwork& net, uint32_t user, bool uplink, SplitMix& random)
        : m_sender(uplink ? Ptr<NetDevice>(net.network.GetUeDevice(user))
                          : Ptr<NetDevice>(net.network.GetCpuDevice())),
          m_receiver(uplink ? Ptr<NetDevice>(net.network.GetCpuDevice())
                            : Ptr<NetDevice>(net.network.GetUeDevice(user))),
          m_first(1000 * (2 * user + (uplink ? 1 : 0)))
    {
        m_receiver->GetNode()->RegisterProtocolHandler(MakeCallback(&Ledger::Receive, this),
                                                       PROTOCOL,
                                                       m_receiver);
        m_sender->TraceConnectWithoutContext("Drop", MakeCallback(&Ledger::Drop, this));
        for (uint32_t i = 0; i < COUNT; ++i)
        {
            m_sizes.push_back(20 + random.Below(700));
            Simulator::ScheduleWithContext(m_sender->GetNode()->GetId(),
                                           MilliSeconds(2 * i),
                                           &Ledger::Send,
                                           this,
                                           i);
        }
    }

    Ledger(const Ledger&) = delete;

    /// Whether each packet arrived whole and in order, or else was dropped, exactly once.
    bool IsBalanced() const
    {
        std::set<uint32_t> all(arrived.begin(), arrived.end());
        all.insert(m_dropped.begin(), m_dropped.end());
        return m_areWhole && std::is_sorted(arrived.begin(), arrived.end()) &&
               all.size() == COUNT && arrived.size() + m_dropped.size() == COUNT;
    }

    std::vector<uint32_t> arrived;
    std::set<DropReason> reasons;

  private:
    static constexpr uint32_t COUNT = 40;
    static constexpr uint16_t PROTOCOL = 0x88b5;

    /// @return COUNT or more for another flow's packet
    uint32_t GetNumber(const Packet& packet) const
    {
        FlowIdTag tag;
        packet.PeekPacketTag(tag);
        return tag.GetFlowId() - m_first;
    }

    void Send(uint32_t number)
    {
        const auto packet = Create<Packet>(m_sizes[number]);
        packet->AddPacketTag(FlowIdTag(m_first + number));
        m_sender->Send(packet, m_receiver->GetAddress(), PROTOCOL);
    }

    void Receive(Ptr<NetDevice> /* device */,
                 Ptr<const Packet> packet,
                 uint16_t /* protocol */,
                 const Address& /* from */,
                 const Address& /* to */,
                 NetDevice::PacketType /* type */)
    {
        if (const uint32_t number = GetNumber(*packet); number < COUNT)
        {
            arrived.push_back(number);
            m_areWhole &= packet->GetSize() == m_sizes[number];
        }
    }

    void Drop(Ptr<const Packet> packet, DropReason reason)
    {
        if (GetNumber(*packet) < COUNT)
        {
            m_dropped.push_back(GetNumber(*packet));
            reasons.insert(reason);
        }
    }

    Ptr<NetDevice> m_sender;
    Ptr<NetDevice> m_receiver;
    uint32_t m_first;
    std::vector<uint32_t> m_sizes;
    std::vector<uint32_t> m_dropped;
    bool m_areWhole{true};
};

CELL_FREE_TEST(EveryPacketArrivesInOrderOrIsDroppedOnce)
{
    SplitMix random(1);
    std::set<DropReason> reasons;
    for (uint32_t trial = 0; trial < 48; ++trial)
    {
        TestNetwork net(5, 3);
        SetLink(net,
                trial % 2 == 0 ? "nr" : "shannon",
                std::array{"none", "chase", "incremental"}[trial % 3],
                std::array{0, 1, 4, 9}[random.Below(4)]);
        // Each run of six trials holds all pairs of decoder and HARQ mode.
        const std::array schedulers{"all", "round-robin", "proportional-fair", "max-weight"};
        net.helper.SetChannelAttribute("Scheduling", StringValue(schedulers[trial / 6 % 4]));
        net.helper.SetChannelAttribute("UsersPerSlot", UintegerValue(1 + random.Below(2)));
        net.helper.SetChannelAttribute("Bandwidth", DoubleValue(1e6));
        net.helper.SetChannelAttribute("Phy", StringValue("signal"));
        net.helper.SetChannelAttribute("DownlinkPhy", StringValue("signal"));
        net.helper.SetChannelAttribute("DownlinkShare", DoubleValue(0.5));
        net.helper.SetChannelAttribute("TargetBlockErrorRate", DoubleValue(0.3));
        net.helper.SetChannelAttribute("RetryLimit", UintegerValue(random.Below(3)));
        net.InstallDevices();
        std::deque<Ledger> flows;
        for (uint32_t i = 0; i < 6; ++i)
        {
            flows.emplace_back(net, i / 2, i % 2 == 0, random);
        }
        for (uint32_t k = 0; k < 2; ++k)
        {
            // Off at a slot's edge or inside it, and on again in the same slot or later.
            const Time off = MicroSeconds(20000 + 500 * random.Below(80));
            Simulator::Schedule(off, &UeNetDevice::SetEnabled, net.network.GetUeDevice(k), false);
            Simulator::Schedule(off + MicroSeconds(std::array{0, 200, 6000}[random.Below(3)]),
                                &UeNetDevice::SetEnabled,
                                net.network.GetUeDevice(k),
                                true);
        }
        RunUntil(1.5);
        for (const Ledger& flow : flows)
        {
            NS_TEST_EXPECT_MSG_EQ(flow.IsBalanced(), true, "trial " << trial);
            NS_TEST_EXPECT_MSG_EQ(flow.arrived.empty(), false, "trial " << trial);
            reasons.insert(flow.reasons.begin(), flow.reasons.end());
        }
        Simulator::Destroy();
    }
    NS_TEST_EXPECT_MSG_EQ((reasons == std::set{DropReason::RETRY_LIMIT, DropReason::SWITCHED_OFF}),
                          true,
                          "both kinds of loss");
}

} // namespace

} // namespace ns3::cellfree
