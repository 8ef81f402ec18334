// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/boolean.h"
#include "ns3/config-store.h"
#include "ns3/double.h"
#include "ns3/pcap-file.h"
#include "ns3/uinteger.h"

#include <regex>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-helper");

/// Values of an attribute's own type that make no sense for any attribute of this module.
std::vector<Ptr<AttributeValue>>
ListSenselessValues(const std::string& kind)
{
    if (kind == "ns3::DoubleValue")
    {
        return {Create<DoubleValue>(-1), Create<DoubleValue>(NAN), Create<DoubleValue>(INFINITY)};
    }
    if (kind == "ns3::UintegerValue")
    {
        return {Create<UintegerValue>(uint64_t{1} << 32)};
    }
    if (kind == "ns3::TimeValue")
    {
        return {Create<TimeValue>(Seconds(-1))};
    }
    if (kind == "ns3::StringValue")
    {
        return {Create<StringValue>("-1"), Create<StringValue>("1,nonsense")};
    }
    return {};
}

CELL_FREE_TEST(CountsAndTimesThatDivideAreNotZero)
{
    const auto accepts = [](const std::string& type, const char* name, const char* text) {
        TypeId::AttributeInformation attribute;
        TypeId::LookupByName("ns3::cellfree::" + type).LookupAttributeByName(name, &attribute);
        return static_cast<bool>(attribute.checker->CreateValidValue(StringValue(text)));
    };
    for (const auto& [type, name, bad, good] :
         {std::tuple("CellFreeChannel", "PilotLength", "0", "1"),
          {"CellFreeChannel", "CoherenceLength", "1", "2"},
          {"CellFreeChannel", "SymbolsPerBlock", "0", "1"},
          {"CellFreeChannel", "Bandwidth", "0", "1000"},
          {"CellFreeChannel", "SlotDuration", "0s", "1us"},
          {"CellFreeChannel", "GainUpdateInterval", "0s", "1us"},
          {"Controller", "SoundingInterval", "0s", "1us"},
          {"Controller", "UsersPerAp", "0", "1"},
          {"SchemeOptimizer", "Particles", "0", "1"},
          {"SchemeOptimizer", "Iterations", "0", "1"},
          {"ShadowingLossModel", "CorrelationDistance", "0", "1"}})
    {
        NS_TEST_EXPECT_MSG_EQ(accepts(type, name, bad), false, name);
        NS_TEST_EXPECT_MSG_EQ(accepts(type, name, good), true, name);
    }
}

CELL_FREE_TEST(AttributesHaveHelpAndCheckedRanges)
{
    uint32_t seen = 0;
    for (uint32_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (std::size_t j = 0; type.GetGroupName() == "CellFree" && j < type.GetAttributeN();
             ++j, ++seen)
        {
            const auto attribute = type.GetAttribute(j);
            NS_TEST_EXPECT_MSG_GT(attribute.help.size(), 5, attribute.name);
            NS_TEST_EXPECT_MSG_EQ(attribute.checker->Check(*attribute.initialValue),
                                  true,
                                  attribute.name);
            const std::string kind = attribute.checker->GetValueTypeName();
            const bool isAnyText = attribute.name == "Command";
            const auto senseless = ListSenselessValues(isAnyText ? "" : kind);
            const bool hasNoRange =
                isAnyText ||
                std::regex_search(kind, std::regex("(Boolean|Pointer|TypeId|Enum|DataRate)Value"));
            NS_TEST_EXPECT_MSG_EQ(senseless.empty(),
                                  hasNoRange,
                                  attribute.name << " is a " << kind);
            for (const auto& value : senseless)
            {
                const bool turnsClockwise = attribute.name == "Heading" && value == senseless[0];
                NS_TEST_EXPECT_MSG_EQ(attribute.checker->Check(*value),
                                      turnsClockwise,
                                      attribute.name
                                          << '=' << value->SerializeToString(attribute.checker));
            }
        }
    }
    NS_TEST_EXPECT_MSG_GT(seen, 50, "attributes");
    NS_TEST_EXPECT_MSG_EQ(
        CreateObject<ApNetDevice>()->SetAttributeFailSafe("AdcBits", StringValue("1,0")),
        false,
        "an ADC list");
    NS_TEST_EXPECT_MSG_EQ(
        CreateObject<Controller>()->SetAttributeFailSafe("Pilots", StringValue("best")),
        false,
        "a pilot rule");
}

CELL_FREE_TEST(EachApHasItsOwnAdcs)
{
    TestNetwork net(2, 1);
    net.helper.SetOptimizerAttribute("Scheme", StringValue("uc-full"));
    net.helper.SetControllerAttribute("Objective", StringValue("sum-se"));
    net.InstallDevices();
    net.network.GetApDevice(1)->SetAttribute("AdcBits", StringValue("1,1,1,1,1,1,1,1,1"));
    RunUntil(0.01);
    EXPECT_CLOSE(net.network.GetApDevice(0)->GetDrawW(), 0.12532, 1e-12, "the default");
    EXPECT_CLOSE(net.network.GetApDevice(1)->GetDrawW(), 9 * 6e-5, 1e-12, "nine 1-bit ADCs");
}

CELL_FREE_TEST(ConfigPathsReachEverything)
{
    TestNetwork net(10, 3);
    net.InstallDevices();
    for (const auto& [path, count] :
         {std::pair("/NodeList/*/DeviceList/*/$ns3::cellfree::UeNetDevice", 3),
          {"/NodeList/*/DeviceList/*/$ns3::cellfree::ApNetDevice", 10},
          {"/NodeList/*/DeviceList/*/$ns3::cellfree::PacketNetDevice/TxQueue", 4},
          {"/NodeList/*/ApplicationList/*/$ns3::cellfree::Controller/Optimizer", 1},
          {"/ChannelList/*/$ns3::cellfree::CellFreeChannel/PropagationLossModel", 1}})
    {
        NS_TEST_EXPECT_MSG_EQ(static_cast<int>(Config::LookupMatches(path).GetN()), count, path);
    }
    Config::Set("/NodeList/*/DeviceList/*/$ns3::cellfree::UeNetDevice/Enabled",
                BooleanValue(false));
    NS_TEST_EXPECT_MSG_EQ(net.network.GetUeDevice(2)->IsLinkUp(), false, "Config::Set");
}

CELL_FREE_TEST(ConfigStoreSavesAndLoads)
{
    Config::SetDefault("ns3::ConfigStore::Filename", StringValue(GetPath("config.txt")));
    {
        TestNetwork net(2, 1);
        net.helper.SetOptimizerAttribute("Scheme", StringValue("cf-sca"));
        net.helper.SetApAttribute("AdcBits", StringValue("4,high"));
        net.helper.SetChannelAttribute("Phy", StringValue("signal"));
        net.InstallDevices();
        Config::SetDefault("ns3::ConfigStore::Mode", StringValue("Save"));
        ConfigStore store;
        store.ConfigureDefaults();
        store.ConfigureAttributes();
        Simulator::Destroy();
    }
    TestNetwork net(2, 1);
    net.InstallDevices();
    Config::SetDefault("ns3::ConfigStore::Mode", StringValue("Load"));
    ConfigStore store;
    store.ConfigureDefaults();
    store.ConfigureAttributes();
    const auto read = [](Ptr<Object> object, const char* name) {
        StringValue value;
        object->GetAttribute(name, value);
        return value.Get();
    };
    NS_TEST_EXPECT_MSG_EQ(read(net.network.GetController()->GetOptimizer(), "Scheme"),
                          "cf-sca",
                          "the optimiser");
    NS_TEST_EXPECT_MSG_EQ(read(net.network.GetApDevice(1), "AdcBits"), "4,high", "an AP");
    NS_TEST_EXPECT_MSG_EQ(read(net.network.GetChannel(), "Phy"), "signal", "the channel");
}

CELL_FREE_TEST(WritesPcapAndAsciiTraces)
{
    {
        TestNetwork net;
        net.Install();
        net.helper.EnablePcap(GetPath("cpu.pcap"), net.network.GetCpuDevice(), false, true);
        net.helper.EnablePcap(GetPath("ap"), net.network.GetApDevices());
        net.helper.EnableAsciiAll(AsciiTraceHelper().CreateFileStream(GetPath("all.tr")));
        const Inbox inbox(net.cpu, 7);
        SendUdp(net.ues.Get(0),
                InetSocketAddress(net.addresses.GetAddress(0), 7),
                Create<Packet>(100));
        RunUntil(0.1);
        Simulator::Destroy();
    }
    PcapFile pcap;
    pcap.Open(GetPath("cpu.pcap"), std::ios::in);
    NS_TEST_ASSERT_MSG_EQ(pcap.GetDataLinkType(), 1, "Ethernet");
    std::array<uint8_t, 200> frame{};
    std::array<uint32_t, 5> fields{};
    pcap.Read(frame.data(), frame.size(), fields[0], fields[1], fields[2], fields[3], fields[4]);
    NS_TEST_EXPECT_MSG_EQ(fields[3], 14 + 20 + 8 + 100, "the frame's length");
    NS_TEST_EXPECT_MSG_EQ((frame[12] == 0x08 && frame[14] == 0x45 && frame[23] == 17),
                          true,
                          "IPv4 and UDP");
    std::string events;
    for (const auto& line : Split(ReadBytes(GetPath("all.tr")), '\n'))
    {
        events += line.substr(0, 1);
    }
    NS_TEST_EXPECT_MSG_EQ(events, "+-r", "queued, sent and received");
}

CELL_FREE_TEST(AssignedStreamsFixTheRun)
{
    const auto run = [](int64_t stream) {
        TestNetwork net;
        net.helper.SetOptimizerAttribute("Scheme", StringValue("uc-ras-sca"));
        net.InstallDevices();
        net.helper.AssignStreams(net.network, stream);
        RunUntil(0.05);
        const double rate = net.network.GetChannel()->GetAnalyticalRates().sum();
        Simulator::Destroy();
        return rate;
    };
    const double first = run(10);
    NS_TEST_EXPECT_MSG_EQ(run(10), first, "though automatic streams have moved on");
    NS_TEST_EXPECT_MSG_NE(run(20), first, "other streams");
}

} // namespace

} // namespace ns3::cellfree
