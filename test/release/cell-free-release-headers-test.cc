// SPDX-License-Identifier: GPL-2.0-only

// The declarations of release 0.1.0. Most of a change shows as an error in compiling this file.
// Each header is included just before its own pins, so that nothing moves to a later one unseen.

#include "ns3/test.h"

#include <cstddef>
#include <type_traits>

namespace
{

/// Pins the declarations of one header.
class HeaderCase : public ns3::TestCase
{
  protected:
    using TestCase::TestCase;

    /// Taking the address also makes the linker look for the definition.
    template <typename Signature>
    void Function(Signature* function)
    {
        NS_TEST_EXPECT_MSG_EQ((function != nullptr), true, "a function is not defined");
    }

    template <typename Class, typename Signature>
    void Method(Signature Class::*method)
    {
        NS_TEST_EXPECT_MSG_EQ((method != nullptr), true, "a method is not defined");
    }

    /// A struct starts with these fields, so that braces fill them in this order.
    template <typename Struct,
              typename... Types,
              typename = decltype(Struct{std::declval<Types>()...})>
    void Fields(Types Struct::*... fields)
    {
        const Struct value{};
        std::size_t end = 0;
        const auto expectNext = [&](const auto& field, std::size_t alignment) {
            const std::size_t offset =
                reinterpret_cast<const char*>(&field) - reinterpret_cast<const char*>(&value);
            NS_TEST_EXPECT_MSG_EQ(offset,
                                  (end + alignment - 1) / alignment * alignment,
                                  "a field has moved");
            end = offset + sizeof(field);
        };
        (expectNext(value.*fields, alignof(Types)), ...);
    }

    template <typename Enum>
    static constexpr bool CountFromZero(std::initializer_list<Enum> enumerators)
    {
        int expected = 0;
        for (Enum enumerator : enumerators)
        {
            if (static_cast<int>(enumerator) != expected++)
            {
                return false;
            }
        }
        return true;
    }
};

class HeaderSuite : public ns3::TestSuite
{
  public:
    using TestSuite::TestSuite;

    bool Add(ns3::TestCase* test)
    {
        AddTestCase(test);
        return true;
    }
};

HeaderSuite g_suite("cell-free-release-headers");

} // namespace

// Fields may be added at the end of a struct.
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a class
#define PIN_HEADER(name)                                                                           \
    namespace ns3::cellfree::released                                                              \
    {                                                                                              \
    struct name : HeaderCase                                                                       \
    {                                                                                              \
        name()                                                                                     \
            : HeaderCase(#name)                                                                    \
        {                                                                                          \
        }                                                                                          \
        void DoRun() override;                                                                     \
    };                                                                                             \
    [[maybe_unused]] const bool g_has##name = g_suite.Add(new name);                               \
    }                                                                                              \
    void ns3::cellfree::released::name::DoRun()
// NOLINTEND(bugprone-macro-parentheses)

#include "ns3/cell-free-types.h"

PIN_HEADER(TypesHeader)
{
    static_assert(
        std::is_same_v<RealMatrix,
                       Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::DontAlign>>);
    static_assert(
        std::is_same_v<RealVector, Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::DontAlign>>);
    static_assert(MAX_APS == 100000);
    static_assert(MAX_USERS == 5000);
    static_assert(MAX_ANTENNAS == 256);
    static_assert(MAX_AP_USER_PAIRS == 50000000);
    static_assert(std::is_same_v<AntennaSet, std::bitset<MAX_ANTENNAS>>);
}

#include "ns3/cell-free-adc.h"

PIN_HEADER(AdcHeader)
{
    static_assert(Adc::MAX_BITS == 16);
    static_assert(std::is_constructible_v<Adc, uint32_t>);
    Function<Adc()>(&Adc::High);
    Method<Adc, bool() const>(&Adc::IsHigh);
    Method<Adc, uint32_t() const>(&Adc::GetBits);
    Method<Adc, double() const>(&Adc::GetAlpha);
    static_assert(std::is_same_v<AdcList, std::vector<Adc>>);
    Function<AdcList(const std::string&)>(&ParseAdcList);
    Function<std::string(const AdcList&)>(&ToString);
    static_assert(std::is_copy_assignable_v<Adc>);
}

#include "ns3/cell-free-snapshot.h"

PIN_HEADER(SnapshotHeader)
{
    Function<double(double, double)>(&RadioParameters::ComputeNoiseW);
    Method<RadioParameters, double(double) const>(&RadioParameters::GetBitRate);
    Method<RadioParameters, void() const>(&RadioParameters::Check);
    Fields<RadioParameters, uint32_t, uint32_t, double, double, double, double, double>(
        &RadioParameters::pilotLength,
        &RadioParameters::coherenceLength,
        &RadioParameters::bandwidthHz,
        &RadioParameters::dataPowerW,
        &RadioParameters::pilotPowerW,
        &RadioParameters::downlinkPowerW,
        &RadioParameters::noiseW);
    static_assert(std::is_constructible_v<Snapshot,
                                          RealMatrix,
                                          std::vector<AdcList>,
                                          std::vector<uint32_t>,
                                          const RadioParameters&>);
    static_assert(std::is_constructible_v<Snapshot,
                                          const RealMatrix&,
                                          const AdcList&,
                                          std::vector<uint32_t>,
                                          const RadioParameters&>);
    Function<void(uint64_t, uint64_t)>(&Snapshot::CheckSize);
    Method<Snapshot, uint32_t() const>(&Snapshot::GetNAps);
    Method<Snapshot, uint32_t() const>(&Snapshot::GetNUsers);
    Method<Snapshot, const RealMatrix&() const>(&Snapshot::GetGains);
    Method<Snapshot, const RealMatrix&() const>(&Snapshot::GetEstimateVariances);
    Method<Snapshot, const std::vector<AdcList>&() const>(&Snapshot::GetAdcs);
    Method<Snapshot, const std::vector<uint32_t>&() const>(&Snapshot::GetPilots);
    Method<Snapshot, const RadioParameters&() const>(&Snapshot::GetRadio);
    static_assert(std::is_copy_assignable_v<Snapshot>);
}

#include "ns3/cell-free-allocation.h"

PIN_HEADER(AllocationHeader)
{
    Fields<Link, uint32_t, uint32_t, AntennaSet, double>(&Link::ap,
                                                         &Link::user,
                                                         &Link::antennas,
                                                         &Link::weight);
    Method<Allocation, void(const Snapshot&) const>(&Allocation::Check);
    Method<Allocation, std::vector<AntennaSet>(uint32_t) const>(&Allocation::GetAntennasOn);
    Fields<Allocation, RealVector, std::vector<Link>>(&Allocation::power, &Allocation::links);
}

#include "ns3/cell-free-power-model.h"

PIN_HEADER(PowerModelHeader)
{
    Function<bool(const Adc&)>(&PowerModel::NeedsGainControl);
    Method<PowerModel, double(const AdcList&, const AntennaSet&, uint32_t) const>(
        &PowerModel::GetApDrawW);
    Method<PowerModel, double(const Snapshot&, const Allocation&) const>(&PowerModel::GetDrawW);
    Method<PowerModel, void() const>(&PowerModel::Check);
    Fields<PowerModel, double, double, double, double, double, double>(&PowerModel::adcStepW,
                                                                       &PowerModel::highAdcW,
                                                                       &PowerModel::gainControlW,
                                                                       &PowerModel::rfChainW,
                                                                       &PowerModel::apAwakeW,
                                                                       &PowerModel::linkW);
}

#include "ns3/cell-free-pilots.h"

PIN_HEADER(PilotsHeader)
{
    Function<std::vector<uint32_t>(const std::string&,
                                   const RealMatrix&,
                                   uint32_t,
                                   uint64_t,
                                   const std::vector<uint32_t>&)>(&AssignPilots);
}

#include "ns3/cell-free-rate.h"

PIN_HEADER(RateHeader)
{
    Method<SinrTerms, double() const>(&SinrTerms::GetSinr);
    Fields<SinrTerms, double, double, double, double, double>(&SinrTerms::desired,
                                                              &SinrTerms::beamformingUncertainty,
                                                              &SinrTerms::interference,
                                                              &SinrTerms::thermalNoise,
                                                              &SinrTerms::quantizationNoise);
    Function<double(double)>(&ToSpectralEfficiency);
    Function<std::vector<SinrTerms>(const Snapshot&, const Allocation&)>(&ComputeUplinkTerms);
    Function<RealVector(const Snapshot&, const Allocation&)>(&ComputeUplinkSe);
    Function<RealVector(const Snapshot&, const Allocation&)>(&ComputeDownlinkSinr);
}

#include "ns3/cell-free-receiver.h"

PIN_HEADER(ReceiverHeader)
{
    static_assert(CountFromZero({Quantizer::AQNM, Quantizer::LLOYD_MAX}));
    static_assert(ReceiverOptions::MAX_SYMBOLS == 4096);
    Fields<ReceiverOptions,
           uint64_t,
           uint32_t,
           Quantizer,
           uint32_t,
           uint64_t,
           std::function<void(uint64_t)>>(&ReceiverOptions::blocks,
                                          &ReceiverOptions::symbols,
                                          &ReceiverOptions::quantizer,
                                          &ReceiverOptions::threads,
                                          &ReceiverOptions::seed,
                                          &ReceiverOptions::progress);
    Fields<MeasuredUplink, double, double, double, SinrTerms, SinrTerms>(
        &MeasuredUplink::sinr,
        &MeasuredUplink::se,
        &MeasuredUplink::seError,
        &MeasuredUplink::terms,
        &MeasuredUplink::termErrors);
    Function<
        std::vector<MeasuredUplink>(const Snapshot&, const Allocation&, const ReceiverOptions&)>(
        &SimulateUplink);
}

#include "ns3/cell-free-problem.h"

PIN_HEADER(ProblemHeader)
{
    static_assert(CountFromZero({Objective::SUM_SE,
                                 Objective::PROPORTIONAL_FAIR,
                                 Objective::MAX_MIN,
                                 Objective::ENERGY_EFFICIENCY}));
    Fields<ProblemSettings, uint32_t, double, PowerModel, Objective, RealVector, RealVector, bool>(
        &ProblemSettings::usersPerAp,
        &ProblemSettings::energyBudget,
        &ProblemSettings::powerModel,
        &ProblemSettings::objective,
        &ProblemSettings::userWeights,
        &ProblemSettings::leastSe,
        &ProblemSettings::optimalWeights);
    static_assert(std::is_constructible_v<Problem, Snapshot, ProblemSettings>);
    Method<Problem, const Snapshot&() const>(&Problem::GetSnapshot);
    Method<Problem, const ProblemSettings&() const>(&Problem::GetSettings);
    Method<Problem, const std::vector<std::vector<uint32_t>>&() const>(&Problem::GetServedUsers);
    Method<Problem, double() const>(&Problem::GetBudgetW);
    Method<Problem, Allocation() const>(&Problem::GetFullAllocation);
    Method<Problem, double(const Allocation&) const>(&Problem::Evaluate);
    static_assert(std::is_copy_assignable_v<Problem>);
}

#include "ns3/cell-free-solver.h"

PIN_HEADER(SolverHeader)
{
    static_assert(CountFromZero({Scheme::UC_JOINT,
                                 Scheme::UC_BPSO_SCA,
                                 Scheme::UC_BPSO_RPC,
                                 Scheme::UC_RAS_SCA,
                                 Scheme::UC_RAS_RPC,
                                 Scheme::CF_SCA,
                                 Scheme::CF_RPC,
                                 Scheme::EXHAUSTIVE,
                                 Scheme::UC_FULL}));
    Fields<SolverOptions, uint32_t, Allocation, uint32_t, uint32_t, uint32_t, uint64_t>(
        &SolverOptions::effort,
        &SolverOptions::start,
        &SolverOptions::particles,
        &SolverOptions::iterations,
        &SolverOptions::patience,
        &SolverOptions::seed);
    Fields<Solution, Allocation, std::vector<double>, std::vector<uint32_t>, uint64_t>(
        &Solution::allocation,
        &Solution::history,
        &Solution::usersBelowLeast,
        &Solution::selectionsVisited);
    Function<std::string(Scheme)>(&ToString);
    Function<Solution(const Problem&, Scheme, const SolverOptions&)>(&Solve);
    Function<Allocation(const Snapshot&, const Allocation&)>(&WithOptimalWeights);
}

#include "ns3/cell-free-files.h"

PIN_HEADER(FilesHeader)
{
    static_assert(CountFromZero({GainUnit::DB, GainUnit::LOSS_DB, GainUnit::LINEAR}));
    Function<RealMatrix(const std::string&, GainUnit)>(&ReadGains);
    Function<std::vector<Vector>(const std::string&)>(&ReadPositions);
    Function<Allocation(const std::string&, const std::vector<AdcList>&, uint32_t)>(
        &ReadAllocation);
    Function<void(const std::string&, const Snapshot&, const Allocation&)>(&WriteAllocation);
}

#include "ns3/cell-free-compat.h"

PIN_HEADER(CompatHeader)
{
    using namespace ns3::energy;
    static_assert(std::is_same_v<compat::EnergyModelBase, DeviceEnergyModel>);
    static_assert(std::is_same_v<compat::EnergySourceBase, EnergySource>);
    static_assert(std::is_enum_v<compat::Probe>);
    static_assert(std::is_same_v<decltype(compat::MakeEnumValue(Scheme::UC_JOINT).Get()),
                                 compat::EnumStorage<Scheme>>);
}

#include "ns3/cell-free-optimizer.h"

PIN_HEADER(OptimizerHeader)
{
    static_assert(std::is_convertible_v<Optimizer*, Object*>);
    Function<TypeId()>(&Optimizer::GetTypeId);
    Method<Optimizer, Allocation(const Problem&, const Allocation&)>(&Optimizer::Optimize);
    Method<Optimizer, int64_t(int64_t)>(&Optimizer::AssignStreams);

    struct Own : Optimizer
    {
        Allocation Optimize(const Problem& /* problem */, const Allocation& previous) override
        {
            return previous;
        }

        int64_t AssignStreams(int64_t /* stream */) override
        {
            return 0;
        }
    };

    static_assert(!std::is_abstract_v<Own>);
}

#include "ns3/cell-free-scheme-optimizer.h"

PIN_HEADER(SchemeOptimizerHeader)
{
    static_assert(std::is_convertible_v<SchemeOptimizer*, Optimizer*>);
    Function<TypeId()>(&SchemeOptimizer::GetTypeId);
    static_assert(std::is_constructible_v<SchemeOptimizer>);
    Method<SchemeOptimizer, Scheme() const>(&SchemeOptimizer::GetScheme);
    Method<SchemeOptimizer, SolverOptions() const>(&SchemeOptimizer::GetSolverOptions);
    Method<SchemeOptimizer, Allocation(const Problem&, const Allocation&)>(
        &SchemeOptimizer::Optimize);
    Method<SchemeOptimizer, int64_t(int64_t)>(&SchemeOptimizer::AssignStreams);
}

#include "ns3/cell-free-controller.h"

PIN_HEADER(ControllerHeader)
{
    static_assert(CountFromZero({Knowledge::ESTIMATED, Knowledge::PERFECT}));
    static_assert(CountFromZero({FronthaulType::IDEAL, FronthaulType::UDP}));
    static_assert(std::is_convertible_v<Controller*, Application*>);
    static_assert(std::is_same_v<Controller::EstimatesCallback, void (*)(const RealMatrix&)>);
    static_assert(
        std::is_same_v<Controller::DecisionCallback, void (*)(const Problem&, const Allocation&)>);
    static_assert(std::is_same_v<Controller::AppliedCallback, void (*)(const Allocation&)>);
    static_assert(std::is_same_v<Controller::LeastSeCallback, void (*)(uint32_t, double)>);
    Function<TypeId()>(&Controller::GetTypeId);
    static_assert(std::is_constructible_v<Controller>);
    Method<Controller, Ptr<Optimizer>() const>(&Controller::GetOptimizer);
    Method<Controller, ProblemSettings(uint32_t, const PowerModel&) const>(
        &Controller::GetProblemSettings);
}

#include "ns3/cell-free-channel.h"

PIN_HEADER(ChannelHeader)
{
    static_assert(CountFromZero({Phy::ANALYTIC, Phy::SIGNAL}));
    static_assert(std::is_convertible_v<CellFreeChannel*, Channel*>);
    Function<TypeId()>(&CellFreeChannel::GetTypeId);
    static_assert(std::is_constructible_v<CellFreeChannel>);
    Method<CellFreeChannel, RadioParameters() const>(&CellFreeChannel::GetRadioParameters);
    Method<CellFreeChannel, PowerModel() const>(&CellFreeChannel::GetPowerModel);
    Method<CellFreeChannel, const RealMatrix&() const>(&CellFreeChannel::GetGains);
    Method<CellFreeChannel, void(const RealMatrix&)>(&CellFreeChannel::SetGains);
    Method<CellFreeChannel, RealVector() const>(&CellFreeChannel::GetAnalyticalRates);
    Method<CellFreeChannel, std::size_t() const>(&CellFreeChannel::GetNDevices);
    Method<CellFreeChannel, Ptr<NetDevice>(std::size_t) const>(&CellFreeChannel::GetDevice);
}

#include "ns3/cell-free-net-device.h"

PIN_HEADER(NetDeviceHeader)
{
    static_assert(std::is_convertible_v<CellFreeNetDevice*, NetDevice*>);
    Function<TypeId()>(&CellFreeNetDevice::GetTypeId);
    Method<CellFreeNetDevice, uint32_t() const>(&CellFreeNetDevice::GetIndex);
    Method<CellFreeNetDevice, void(uint32_t)>(&CellFreeNetDevice::SetIfIndex);
    Method<CellFreeNetDevice, uint32_t() const>(&CellFreeNetDevice::GetIfIndex);
    Method<CellFreeNetDevice, Ptr<Channel>() const>(&CellFreeNetDevice::GetChannel);
    Method<CellFreeNetDevice, void(Address)>(&CellFreeNetDevice::SetAddress);
    Method<CellFreeNetDevice, Address() const>(&CellFreeNetDevice::GetAddress);
    Method<CellFreeNetDevice, bool(uint16_t)>(&CellFreeNetDevice::SetMtu);
    Method<CellFreeNetDevice, uint16_t() const>(&CellFreeNetDevice::GetMtu);
    Method<CellFreeNetDevice, bool() const>(&CellFreeNetDevice::IsLinkUp);
    Method<CellFreeNetDevice, void(Callback<void>)>(&CellFreeNetDevice::AddLinkChangeCallback);
    Method<CellFreeNetDevice, bool() const>(&CellFreeNetDevice::IsBroadcast);
    Method<CellFreeNetDevice, Address() const>(&CellFreeNetDevice::GetBroadcast);
    Method<CellFreeNetDevice, bool() const>(&CellFreeNetDevice::IsMulticast);
    Method<CellFreeNetDevice, Address(Ipv4Address) const>(&CellFreeNetDevice::GetMulticast);
    Method<CellFreeNetDevice, Address(Ipv6Address) const>(&CellFreeNetDevice::GetMulticast);
    Method<CellFreeNetDevice, bool() const>(&CellFreeNetDevice::IsBridge);
    Method<CellFreeNetDevice, bool() const>(&CellFreeNetDevice::IsPointToPoint);
    Method<CellFreeNetDevice, bool(Ptr<Packet>, const Address&, const Address&, uint16_t)>(
        &CellFreeNetDevice::SendFrom);
    Method<CellFreeNetDevice, Ptr<Node>() const>(&CellFreeNetDevice::GetNode);
    Method<CellFreeNetDevice, void(Ptr<Node>)>(&CellFreeNetDevice::SetNode);
    Method<CellFreeNetDevice, bool() const>(&CellFreeNetDevice::NeedsArp);
    Method<CellFreeNetDevice, void(NetDevice::ReceiveCallback)>(
        &CellFreeNetDevice::SetReceiveCallback);
    Method<CellFreeNetDevice, void(NetDevice::PromiscReceiveCallback)>(
        &CellFreeNetDevice::SetPromiscReceiveCallback);
    Method<CellFreeNetDevice, bool() const>(&CellFreeNetDevice::SupportsSendFrom);
}

#include "ns3/cell-free-ap-net-device.h"

PIN_HEADER(ApNetDeviceHeader)
{
    static_assert(std::is_convertible_v<ApNetDevice*, CellFreeNetDevice*>);
    Function<TypeId()>(&ApNetDevice::GetTypeId);
    Method<ApNetDevice, void(bool)>(&ApNetDevice::SetEnabled);
    Method<ApNetDevice, bool() const>(&ApNetDevice::IsEnabled);
    Method<ApNetDevice, const AdcList&() const>(&ApNetDevice::GetAdcs);
    Method<ApNetDevice, double() const>(&ApNetDevice::GetDrawW);
    Method<ApNetDevice, bool(Ptr<Packet>, const Address&, uint16_t)>(&ApNetDevice::Send);
}

#include "ns3/cell-free-packet-net-device.h"

PIN_HEADER(PacketNetDeviceHeader)
{
    static_assert(CountFromZero({DropReason::QUEUE_FULL,
                                 DropReason::RETRY_LIMIT,
                                 DropReason::SWITCHED_OFF,
                                 DropReason::NO_DESTINATION,
                                 DropReason::TOO_LARGE}));
    static_assert(std::is_convertible_v<PacketNetDevice*, CellFreeNetDevice*>);
    static_assert(
        std::is_same_v<PacketNetDevice::DropCallback, void (*)(Ptr<const Packet>, DropReason)>);
    Function<TypeId()>(&PacketNetDevice::GetTypeId);
    Method<PacketNetDevice, Ptr<Queue<Packet>>() const>(&PacketNetDevice::GetQueue);
    Method<PacketNetDevice, uint32_t() const>(&PacketNetDevice::GetNPendingPackets);
    Method<PacketNetDevice, bool(Ptr<Packet>, const Address&, uint16_t)>(&PacketNetDevice::Send);
    Function<std::ostream&(std::ostream&, DropReason)>(&operator<<);
}

#include "ns3/cell-free-cpu-net-device.h"

PIN_HEADER(CpuNetDeviceHeader)
{
    static_assert(std::is_convertible_v<CpuNetDevice*, PacketNetDevice*>);
    Function<TypeId()>(&CpuNetDevice::GetTypeId);
}

#include "ns3/cell-free-ue-net-device.h"

PIN_HEADER(UeNetDeviceHeader)
{
    Fields<BlockReport, double, double, double, bool>(&BlockReport::bits,
                                                      &BlockReport::sinr,
                                                      &BlockReport::predictedSinr,
                                                      &BlockReport::decoded);
    static_assert(std::is_convertible_v<UeNetDevice*, PacketNetDevice*>);
    static_assert(std::is_same_v<UeNetDevice::BlockCallback, void (*)(const BlockReport&)>);
    static_assert(std::is_same_v<UeNetDevice::TermsCallback, void (*)(const SinrTerms&)>);
    Function<TypeId()>(&UeNetDevice::GetTypeId);
    Method<UeNetDevice, void(bool)>(&UeNetDevice::SetEnabled);
    Method<UeNetDevice, bool() const>(&UeNetDevice::IsEnabled);
}

#include "ns3/cell-free-ap-energy-model.h"

PIN_HEADER(ApEnergyModelHeader)
{
    static_assert(std::is_convertible_v<ApEnergyModel*, compat::EnergyModelBase*>);
    Function<TypeId()>(&ApEnergyModel::GetTypeId);
    Method<ApEnergyModel, void(Ptr<ApNetDevice>)>(&ApEnergyModel::SetDevice);
    Method<ApEnergyModel, void(Ptr<compat::EnergySourceBase>)>(&ApEnergyModel::SetEnergySource);
    Method<ApEnergyModel, double() const>(&ApEnergyModel::GetTotalEnergyConsumption);
    Method<ApEnergyModel, void(int)>(&ApEnergyModel::ChangeState);
    Method<ApEnergyModel, void()>(&ApEnergyModel::HandleEnergyDepletion);
    Method<ApEnergyModel, void()>(&ApEnergyModel::HandleEnergyRecharged);
    Method<ApEnergyModel, void()>(&ApEnergyModel::HandleEnergyChanged);
}

#include "ns3/cell-free-shadowing-loss-model.h"

PIN_HEADER(ShadowingLossModelHeader)
{
    static_assert(std::is_convertible_v<ShadowingLossModel*, PropagationLossModel*>);
    Function<TypeId()>(&ShadowingLossModel::GetTypeId);
    static_assert(std::is_constructible_v<ShadowingLossModel>);
}

#include "ns3/cell-free-three-slope-loss-model.h"

PIN_HEADER(ThreeSlopeLossModelHeader)
{
    static_assert(std::is_convertible_v<ThreeSlopeLossModel*, PropagationLossModel*>);
    Function<TypeId()>(&ThreeSlopeLossModel::GetTypeId);
}

#include "ns3/cell-free-network.h"

PIN_HEADER(NetworkHeader)
{
    Method<CellFreeNetwork, NetDeviceContainer() const>(&CellFreeNetwork::GetIpDevices);
    Method<CellFreeNetwork, NetDeviceContainer() const>(&CellFreeNetwork::GetApDevices);
    Method<CellFreeNetwork, NetDeviceContainer() const>(&CellFreeNetwork::GetUeDevices);
    Method<CellFreeNetwork, Ptr<CpuNetDevice>() const>(&CellFreeNetwork::GetCpuDevice);
    Method<CellFreeNetwork, Ptr<ApNetDevice>(uint32_t) const>(&CellFreeNetwork::GetApDevice);
    Method<CellFreeNetwork, Ptr<UeNetDevice>(uint32_t) const>(&CellFreeNetwork::GetUeDevice);
    Method<CellFreeNetwork, Ptr<CellFreeChannel>() const>(&CellFreeNetwork::GetChannel);
    Method<CellFreeNetwork, Ptr<Controller>() const>(&CellFreeNetwork::GetController);
    static_assert(std::is_default_constructible_v<CellFreeNetwork>);
    static_assert(std::is_copy_assignable_v<CellFreeNetwork>);
}

#include "ns3/cell-free-helper.h"

PIN_HEADER(HelperHeader)
{
    static_assert(std::is_convertible_v<CellFreeHelper*, PcapHelperForDevice*>);
    static_assert(std::is_convertible_v<CellFreeHelper*, AsciiTraceHelperForDevice*>);
    static_assert(std::is_constructible_v<CellFreeHelper>);
    Method<CellFreeHelper, void(const std::string&, const AttributeValue&)>(
        &CellFreeHelper::SetChannelAttribute);
    Method<CellFreeHelper, void(const std::string&, const AttributeValue&)>(
        &CellFreeHelper::SetControllerAttribute);
    Method<CellFreeHelper, void(const std::string&, const AttributeValue&)>(
        &CellFreeHelper::SetApAttribute);
    Method<CellFreeHelper, void(const std::string&, const AttributeValue&)>(
        &CellFreeHelper::SetDeviceAttribute);
    Method<CellFreeHelper, void(const std::string&)>(&CellFreeHelper::SetOptimizer);
    Method<CellFreeHelper, void(const std::string&, const AttributeValue&)>(
        &CellFreeHelper::SetOptimizerAttribute);
    Method<CellFreeHelper, void(Ptr<PropagationLossModel>)>(
        &CellFreeHelper::SetPropagationLossModel);
    Method<CellFreeHelper,
           CellFreeNetwork(Ptr<Node>, const NodeContainer&, const NodeContainer&) const>(
        &CellFreeHelper::Install);
    Method<CellFreeHelper, NetDeviceContainer(const CellFreeNetwork&, DataRate, Time) const>(
        &CellFreeHelper::InstallFronthaulStar);
    Method<CellFreeHelper, int64_t(const CellFreeNetwork&, int64_t) const>(
        &CellFreeHelper::AssignStreams);
    static_assert(std::is_copy_assignable_v<CellFreeHelper>);
}

#include "ns3/cell-free-ap-energy-model-helper.h"

PIN_HEADER(ApEnergyModelHelperHeader)
{
    static_assert(std::is_convertible_v<ApEnergyModelHelper*, DeviceEnergyModelHelper*>);
    static_assert(std::is_constructible_v<ApEnergyModelHelper>);
    Method<ApEnergyModelHelper, void(std::string, const AttributeValue&)>(
        &ApEnergyModelHelper::Set);
}
