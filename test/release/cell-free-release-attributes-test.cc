// SPDX-License-Identifier: GPL-2.0-only

// The types, attributes and trace sources of release 0.1.0. Lists and ranges may grow.

#include "ns3/boolean.h"
#include "ns3/cell-free-ap-energy-model.h"
#include "ns3/cell-free-ap-net-device.h"
#include "ns3/cell-free-channel.h"
#include "ns3/cell-free-compat.h"
#include "ns3/cell-free-controller.h"
#include "ns3/cell-free-cpu-net-device.h"
#include "ns3/cell-free-scheme-optimizer.h"
#include "ns3/cell-free-shadowing-loss-model.h"
#include "ns3/cell-free-three-slope-loss-model.h"
#include "ns3/cell-free-ue-net-device.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/queue.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/uinteger.h"

#include <optional>

namespace ns3::cellfree
{

namespace
{

template <typename Enum>
using Choice = decltype(compat::MakeEnumValue(Enum{}));

template <typename... Args>
void
Ignore(Args... /* arguments */)
{
}

TypeId
FindType(const std::string& name)
{
    return TypeId::LookupByName("ns3::cellfree::" + name);
}

class AttributesCase : public TestCase
{
  public:
    AttributesCase()
        : TestCase("TypesAttributesAndTraceSources")
    {
    }

  private:
    template <typename Type, typename Parent>
    void PinType(const std::string& name, bool constructible)
    {
        NS_TEST_EXPECT_MSG_EQ(Type::GetTypeId().GetName(), "ns3::cellfree::" + name, "its name");
        NS_TEST_EXPECT_MSG_EQ(Type::GetTypeId().IsChildOf(Parent::GetTypeId()), true, name);
        NS_TEST_EXPECT_MSG_EQ((Type::GetTypeId().HasConstructor() || !constructible), true, name);
    }

    /// @param accepted the ends of the range, or the choices
    template <typename Value>
    void PinAttribute(const std::string& type,
                      const std::string& name,
                      const std::string& initial,
                      const std::vector<std::string>& accepted)
    {
        TypeId::AttributeInformation info;
        NS_TEST_ASSERT_MSG_EQ(FindType(type).LookupAttributeByName(name, &info), true, name);
        NS_TEST_EXPECT_MSG_EQ(info.flags, TypeId::ATTR_SGC, name);
        NS_TEST_EXPECT_MSG_EQ((info.accessor->HasGetter() && info.accessor->HasSetter()),
                              true,
                              name);
        const auto parse = [&info](const std::string& text) {
            Value value;
            const bool valid =
                value.DeserializeFromString(text, info.checker) && info.checker->Check(value);
            return valid ? std::optional(value.Get()) : std::nullopt;
        };
        const auto actual =
            DynamicCast<const Value>(info.checker->CreateValidValue(*info.originalInitialValue));
        NS_TEST_EXPECT_MSG_EQ((actual && actual->Get() == parse(initial)),
                              true,
                              name << " starts at " << initial);
        for (const auto& text : accepted)
        {
            NS_TEST_EXPECT_MSG_EQ(parse(text).has_value(), true, name << " takes " << text);
        }
    }

    template <typename Pointee>
    void PinPointer(const std::string& type, const std::string& name, uint32_t flags)
    {
        TypeId::AttributeInformation info;
        NS_TEST_ASSERT_MSG_EQ(FindType(type).LookupAttributeByName(name, &info), true, name);
        NS_TEST_EXPECT_MSG_EQ((info.flags & flags), flags, name);
        const auto checker = DynamicCast<const PointerChecker>(info.checker);
        NS_TEST_EXPECT_MSG_EQ((checker && checker->GetPointeeTypeId() == Pointee::GetTypeId()),
                              true,
                              name);
        const auto initial = DynamicCast<const PointerValue>(info.originalInitialValue);
        NS_TEST_EXPECT_MSG_EQ((initial && !initial->GetObject()), true, name << " starts empty");
    }

    /// ns-3 aborts if the signature is another.
    template <typename... Args>
    void PinTrace(const std::string& type, const std::string& name)
    {
        ObjectFactory factory;
        factory.SetTypeId(FindType(type));
        const Ptr<Object> source = factory.Create();
        NS_TEST_EXPECT_MSG_EQ(
            source->TraceConnectWithoutContext(name, MakeCallback(&Ignore<Args...>)),
            true,
            type << "::" << name);
        source->Dispose();
    }

    void DoRun() override
    {
        PinType<Controller, Application>("Controller", true);
        PinType<SchemeOptimizer, Optimizer>("SchemeOptimizer", true);
        PinType<Optimizer, Object>("Optimizer", false);
        PinType<ApEnergyModel, compat::EnergyModelBase>("ApEnergyModel", true);
        PinType<ApNetDevice, CellFreeNetDevice>("ApNetDevice", true);
        PinType<CellFreeNetDevice, NetDevice>("CellFreeNetDevice", false);
        PinType<CellFreeChannel, Channel>("CellFreeChannel", true);
        PinType<CpuNetDevice, PacketNetDevice>("CpuNetDevice", true);
        PinType<PacketNetDevice, CellFreeNetDevice>("PacketNetDevice", false);
        PinType<ShadowingLossModel, PropagationLossModel>("ShadowingLossModel", true);
        PinType<ThreeSlopeLossModel, PropagationLossModel>("ThreeSlopeLossModel", true);
        PinType<UeNetDevice, PacketNetDevice>("UeNetDevice", true);

        PinAttribute<TimeValue>("Controller", "Period", "100ms", {"0s", "1000000s"});
        PinAttribute<TimeValue>("Controller", "ComputingDelay", "1ms", {"0s", "1000000s"});
        PinAttribute<Choice<Knowledge>>("Controller",
                                        "Knowledge",
                                        "estimated",
                                        {"estimated", "perfect"});
        PinAttribute<Choice<FronthaulType>>("Controller", "Fronthaul", "ideal", {"ideal", "udp"});
        PinAttribute<TimeValue>("Controller", "FronthaulDelay", "1ms", {"0s", "1000000s"});
        PinAttribute<TimeValue>("Controller", "SoundingInterval", "10ms", {"1us", "1000000s"});
        PinAttribute<UintegerValue>("Controller", "SoundingBlocks", "0", {"0", "4294967295"});
        PinAttribute<TimeValue>("Controller", "SmoothingTime", "100ms", {"0s", "1000000s"});
        PinAttribute<TimeValue>("Controller", "EstimateLifetime", "100ms", {"0s", "1000000s"});
        PinAttribute<StringValue>("Controller",
                                  "Pilots",
                                  "greedy",
                                  {"greedy", "round-robin", "random", "0,1,0"});
        PinAttribute<UintegerValue>("Controller", "UsersPerAp", "5", {"1", "4294967295"});
        PinAttribute<DoubleValue>("Controller", "EnergyBudget", "0.75", {"1e-30", "1"});
        PinAttribute<Choice<Objective>>(
            "Controller",
            "Objective",
            "sum-se",
            {"sum-se", "proportional-fair", "max-min", "energy-efficiency"});
        PinAttribute<BooleanValue>("Controller", "OptimalWeights", "false", {"false", "true"});
        PinAttribute<StringValue>("Controller", "UserWeights", "1", {"0", "1,2.5,1"});
        PinAttribute<StringValue>("Controller", "LeastSe", "0", {"0.5", "0.5,1,0"});
        PinAttribute<BooleanValue>("Controller", "QueueWeights", "false", {"false", "true"});
        PinAttribute<TypeIdValue>("Controller",
                                  "OptimizerType",
                                  "ns3::cellfree::SchemeOptimizer",
                                  {});
        PinPointer<Optimizer>("Controller", "Optimizer", TypeId::ATTR_GET);
        PinAttribute<Choice<Scheme>>("SchemeOptimizer",
                                     "Scheme",
                                     "uc-joint",
                                     {"uc-joint",
                                      "uc-bpso-sca",
                                      "uc-bpso-rpc",
                                      "uc-ras-sca",
                                      "uc-ras-rpc",
                                      "cf-sca",
                                      "cf-rpc",
                                      "exhaustive",
                                      "uc-full"});
        PinAttribute<UintegerValue>("SchemeOptimizer", "Effort", "40", {"0", "1000000"});
        PinAttribute<UintegerValue>("SchemeOptimizer", "WarmEffort", "2", {"0", "1000000"});
        PinAttribute<UintegerValue>("SchemeOptimizer", "Particles", "10", {"1", "10000"});
        PinAttribute<UintegerValue>("SchemeOptimizer", "Iterations", "50", {"1", "1000000"});
        PinAttribute<UintegerValue>("SchemeOptimizer", "Patience", "0", {"0", "1000000"});
        PinAttribute<StringValue>("ApNetDevice", "AdcBits", "1,2,3,high", {"1", "16,high"});
        PinAttribute<BooleanValue>("ApNetDevice", "Enabled", "true", {"false", "true"});
        PinAttribute<UintegerValue>("CellFreeChannel", "PilotLength", "10", {"1", "5000"});
        PinAttribute<UintegerValue>("CellFreeChannel", "CoherenceLength", "200", {"2", "1000000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "Bandwidth", "2e+07", {"1000", "1e+10"});
        PinAttribute<DoubleValue>("CellFreeChannel", "DataPower", "0.1", {"1e-30", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "PilotPower", "0.1", {"1e-30", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "DownlinkPower", "0.2", {"1e-30", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "NoiseFigure", "9", {"0", "100"});
        PinAttribute<DoubleValue>("CellFreeChannel", "NoisePower", "0", {"0", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "AdcStepDraw", "3e-05", {"0", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "HighAdcDraw", "0.1229", {"0", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "GainControlDraw", "0.002", {"0", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "RfChainDraw", "0", {"0", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "ApAwakeDraw", "0", {"0", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "LinkDraw", "0", {"0", "1000"});
        PinPointer<PropagationLossModel>("CellFreeChannel",
                                         "PropagationLossModel",
                                         TypeId::ATTR_SGC);
        PinAttribute<TimeValue>("CellFreeChannel",
                                "GainUpdateInterval",
                                "50ms",
                                {"1us", "1000000s"});
        PinAttribute<BooleanValue>("CellFreeChannel",
                                   "UpdateStandingNodes",
                                   "false",
                                   {"false", "true"});
        PinAttribute<TimeValue>("CellFreeChannel", "SlotDuration", "1ms", {"1us", "1s"});
        PinAttribute<Choice<Phy>>("CellFreeChannel", "Phy", "analytic", {"analytic", "signal"});
        PinAttribute<Choice<Quantizer>>("CellFreeChannel",
                                        "Quantizer",
                                        "aqnm",
                                        {"aqnm", "lloyd-max"});
        PinAttribute<UintegerValue>("CellFreeChannel", "SymbolsPerBlock", "16", {"1", "4096"});
        PinAttribute<DoubleValue>("CellFreeChannel", "DownlinkShare", "0.125", {"0", "1"});
        PinAttribute<UintegerValue>("CellFreeChannel", "RetryLimit", "8", {"0", "1000"});
        PinAttribute<DoubleValue>("CellFreeChannel", "MarginStep", "0.15", {"0", "10"});
        PinAttribute<DoubleValue>("CellFreeChannel",
                                  "TargetBlockErrorRate",
                                  "0.01",
                                  {"1e-06", "0.5"});
        PinAttribute<UintegerValue>("CellFreeChannel", "FronthaulSampleBits", "16", {"1", "128"});
        PinAttribute<UintegerValue>("PacketNetDevice", "Mtu", "1500", {"68", "65535"});
        PinPointer<Queue<Packet>>("PacketNetDevice", "TxQueue", TypeId::ATTR_GET);
        PinAttribute<DoubleValue>("ShadowingLossModel", "Sigma", "8", {"0", "30"});
        PinAttribute<DoubleValue>("ShadowingLossModel",
                                  "CorrelationDistance",
                                  "100",
                                  {"0.01", "1e+08"});
        PinAttribute<DoubleValue>("ShadowingLossModel", "ClearDistance", "50", {"0", "1e+08"});
        PinAttribute<DoubleValue>("ShadowingLossModel", "WrapSide", "0", {"0", "1e+08"});
        PinAttribute<DoubleValue>("ThreeSlopeLossModel",
                                  "Frequency",
                                  "1.9e+09",
                                  {"1e+06", "1e+12"});
        PinAttribute<DoubleValue>("ThreeSlopeLossModel", "ApHeight", "15", {"0.1", "1000"});
        PinAttribute<DoubleValue>("ThreeSlopeLossModel", "UeHeight", "1.65", {"0", "100"});
        PinAttribute<DoubleValue>("ThreeSlopeLossModel", "NearDistance", "10", {"0.1", "1e+06"});
        PinAttribute<DoubleValue>("ThreeSlopeLossModel", "FarDistance", "50", {"0.1", "1e+06"});
        PinAttribute<DoubleValue>("ThreeSlopeLossModel", "WrapSide", "0", {"0", "1e+08"});
        PinAttribute<BooleanValue>("UeNetDevice", "Enabled", "true", {"false", "true"});

        PinTrace<const RealMatrix&>("Controller", "Estimates");
        PinTrace<const Problem&, const Allocation&>("Controller", "Decision");
        PinTrace<const Allocation&>("Controller", "Applied");
        PinTrace<uint32_t, double>("Controller", "LeastSeMissed");
        PinTrace<double, double>("ApEnergyModel", "TotalEnergyConsumption");
        PinTrace<double, double>("ApNetDevice", "PowerDraw");
        PinTrace<double, double>("ApNetDevice", "FronthaulLoad");
        PinTrace<Ptr<const Packet>>("UeNetDevice", "MacTx");
        PinTrace<Ptr<const Packet>>("CpuNetDevice", "MacTx");
        PinTrace<Ptr<const Packet>>("UeNetDevice", "PhyTxBegin");
        PinTrace<Ptr<const Packet>>("CpuNetDevice", "PhyTxBegin");
        PinTrace<Ptr<const Packet>>("UeNetDevice", "MacRx");
        PinTrace<Ptr<const Packet>>("CpuNetDevice", "MacRx");
        PinTrace<Ptr<const Packet>, DropReason>("UeNetDevice", "Drop");
        PinTrace<Ptr<const Packet>, DropReason>("CpuNetDevice", "Drop");
        PinTrace<Ptr<const Packet>>("UeNetDevice", "Sniffer");
        PinTrace<Ptr<const Packet>>("CpuNetDevice", "Sniffer");
        PinTrace<const BlockReport&>("UeNetDevice", "UplinkBlock");
        PinTrace<const BlockReport&>("UeNetDevice", "DownlinkBlock");
        PinTrace<const SinrTerms&>("UeNetDevice", "UplinkTerms");
        PinTrace<bool, bool>("UeNetDevice", "Starved");
    }
};

class AttributesSuite : public TestSuite
{
  public:
    AttributesSuite()
        : TestSuite("cell-free-release-attributes")
    {
        AddTestCase(new AttributesCase);
    }
};

AttributesSuite g_suite;

} // namespace

} // namespace ns3::cellfree
