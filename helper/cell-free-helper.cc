// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-helper.h"

#include "../model/base/cell-free-attributes.h"
#include "../model/device/cell-free-layers.h"
#include "cell-free-practical-preset.h"

#include "ns3/cell-free-shadowing-loss-model.h"
#include "ns3/cell-free-three-slope-loss-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4.h"
#include "ns3/node-list.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <set>

namespace ns3::cellfree
{

namespace
{

NetDeviceContainer
AddDevices(const ObjectFactory& factory, const NodeContainer& nodes, Ptr<CellFreeChannel> channel)
{
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto device = factory.Create<CellFreeNetDevice>();
        nodes.Get(i)->AddDevice(device);
        device->Attach(channel, i);
        devices.Add(device);
    }
    return devices;
}

TypeId
FindType(const std::string& name)
{
    TypeId type;
    NS_ABORT_MSG_UNLESS(TypeId::LookupByNameFailSafe(name, &type),
                        "cell-free: no type " << name
                                              << "; register it with NS_OBJECT_ENSURE_REGISTERED");
    return type;
}

/// The /30 subnets in which any node has an address. Ipv4AddressGenerator's answer to this has
/// changed its sense between releases.
std::set<uint32_t>
FindTakenSubnets()
{
    std::set<uint32_t> taken;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto ip = (*node)->GetObject<Ipv4>();
        for (uint32_t i = 0; ip && i < ip->GetNInterfaces(); ++i)
        {
            for (uint32_t j = 0; j < ip->GetNAddresses(i); ++j)
            {
                taken.insert(ip->GetAddress(i, j).GetLocal().Get() & ~3U);
            }
        }
    }
    return taken;
}

void
WriteAsciiLine(Ptr<OutputStreamWrapper> stream,
               char event,
               std::string context,
               Ptr<const Packet> frame)
{
    *stream->GetStream() << event << ' ' << Simulator::Now().GetSeconds() << ' ' << context
                         << *frame << std::endl;
}

} // namespace

CellFreeHelper::CellFreeHelper()
{
    m_channel.SetTypeId(CellFreeChannel::GetTypeId());
    m_controller.SetTypeId(Controller::GetTypeId());
    m_ap.SetTypeId(ApNetDevice::GetTypeId());
    m_cpu.SetTypeId(CpuNetDevice::GetTypeId());
    m_ue.SetTypeId(UeNetDevice::GetTypeId());
}

void
CellFreeHelper::UsePracticalPreset()
{
    for (const auto& [type, attribute, value] : PRACTICAL_PRESET)
    {
        (FindType(type) == m_channel.GetTypeId() ? m_channel : m_controller)
            .Set(attribute, StringValue(value));
    }
}

void
CellFreeHelper::SetChannelAttribute(const std::string& name, const AttributeValue& value)
{
    m_channel.Set(name, value);
}

void
CellFreeHelper::SetControllerAttribute(const std::string& name, const AttributeValue& value)
{
    m_controller.Set(name, value);
}

void
CellFreeHelper::SetApAttribute(const std::string& name, const AttributeValue& value)
{
    m_ap.Set(name, value);
}

void
CellFreeHelper::SetDeviceAttribute(const std::string& name, const AttributeValue& value)
{
    m_cpu.Set(name, value);
    m_ue.Set(name, value);
}

void
CellFreeHelper::SetOptimizer(const std::string& type)
{
    m_controller.Set("OptimizerType", TypeIdValue(FindType(type)));
}

ObjectFactory&
CellFreeHelper::ChoosePart(const std::string& attribute, TypeId base, const std::string& type)
{
    const TypeId id = FindType(type);
    NS_ABORT_MSG_UNLESS(id.IsChildOf(base) && id.HasConstructor(),
                        "cell-free: " << type << " is no subclass of " << base.GetName()
                                      << " with a constructor");
    ObjectFactory& factory = m_parts[attribute] = ObjectFactory();
    factory.SetTypeId(id);
    return factory;
}

void
CellFreeHelper::SetOptimizerAttribute(const std::string& name, const AttributeValue& value)
{
    m_optimizerAttributes.emplace_back(name, value.Copy());
}

void
CellFreeHelper::SetCombiner(std::shared_ptr<const Combiner> combiner)
{
    m_combiner = std::move(combiner);
}

void
CellFreeHelper::SetPrecoder(std::shared_ptr<const Combiner> precoder)
{
    m_precoder = std::move(precoder);
}

void
CellFreeHelper::SetPropagationLossModel(Ptr<PropagationLossModel> model)
{
    m_channel.Set("PropagationLossModel", PointerValue(model));
}

CellFreeNetwork
CellFreeHelper::Install(Ptr<Node> cpu, const NodeContainer& aps, const NodeContainer& ues) const
{
    NS_ABORT_MSG_UNLESS(cpu, "cell-free: the CPU node is null");
    AbortIfRefused([&] { Snapshot::CheckSize(aps.GetN(), ues.GetN()); });
    const auto channel = m_channel.Create<CellFreeChannel>();
    channel->SetOwnCombiners(m_combiner, m_precoder);
    PointerValue loss;
    channel->GetAttribute("PropagationLossModel", loss);
    if (!loss.GetObject())
    {
        const auto pathLoss = CreateObject<ThreeSlopeLossModel>();
        pathLoss->SetNext(CreateObject<ShadowingLossModel>());
        channel->SetAttribute("PropagationLossModel", PointerValue(pathLoss));
    }

    channel->GetLayers().SetNodes(aps, ues);
    const auto cpuDevice = StaticCast<CpuNetDevice>(AddDevices(m_cpu, cpu, channel).Get(0));
    const NetDeviceContainer apDevices = AddDevices(m_ap, aps, channel);
    const NetDeviceContainer ueDevices = AddDevices(m_ue, ues, channel);

    const auto controller = m_controller.Create<Controller>();
    controller->Attach(channel);
    for (const auto& [name, value] : m_optimizerAttributes)
    {
        controller->GetOptimizer()->SetAttribute(name, *value);
    }
    for (const auto& [attribute, factory] : m_parts)
    {
        const PointerValue part(factory.Create());
        if (!channel->SetAttributeFailSafe(attribute, part))
        {
            controller->SetAttribute(attribute, part);
        }
    }
    cpu->AddApplication(controller);
    return {controller, cpuDevice, apDevices, ueDevices};
}

NetDeviceContainer
CellFreeHelper::InstallFronthaulStar(const CellFreeNetwork& network,
                                     DataRate rate,
                                     Time delay) const
{
    const auto withStack = [](Ptr<Node> node) {
        if (!node->GetObject<Ipv4>())
        {
            InternetStackHelper().Install(node);
        }
        return node;
    };
    PointToPointHelper wires;
    wires.SetDeviceAttribute("DataRate", DataRateValue(rate));
    wires.SetChannelAttribute("Delay", TimeValue(delay));
    const Ptr<Node> cpu = withStack(network.GetCpuDevice()->GetNode());
    uint32_t subnet = Ipv4Address("172.16.0.0").Get();
    const std::set<uint32_t> taken = FindTakenSubnets();
    const NetDeviceContainer aps = network.GetApDevices();
    NetDeviceContainer ends;
    for (uint32_t m = 0; m < aps.GetN(); ++m)
    {
        while (taken.count(subnet) > 0)
        {
            subnet += 4;
        }
        const NetDeviceContainer link = wires.Install(cpu, withStack(aps.Get(m)->GetNode()));
        Ipv4AddressHelper(Ipv4Address(subnet), "255.255.255.252").Assign(link);
        ends.Add(link);
        subnet += 4;
    }
    network.GetController()->SetAttribute("Fronthaul", StringValue("udp"));
    return ends;
}

int64_t
CellFreeHelper::AssignStreams(const CellFreeNetwork& network, int64_t stream) const
{
    return network.GetController()->AssignNetworkStreams(stream);
}

void
CellFreeHelper::EnablePcapInternal(std::string prefix,
                                   Ptr<NetDevice> device,
                                   bool /* promiscuous */,
                                   bool explicitFilename)
{
    if (const auto traced = DynamicCast<PacketNetDevice>(device))
    {
        PcapHelper pcap;
        const std::string name =
            explicitFilename ? prefix : pcap.GetFilenameFromDevice(prefix, device);
        pcap.HookDefaultSink(traced,
                             "Sniffer",
                             pcap.CreateFile(name, std::ios::out, PcapHelper::DLT_EN10MB));
    }
}

void
CellFreeHelper::EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                                    std::string prefix,
                                    Ptr<NetDevice> device,
                                    bool explicitFilename)
{
    const auto traced = DynamicCast<PacketNetDevice>(device);
    if (!traced)
    {
        return;
    }
    Packet::EnablePrinting();
    const bool isShared = static_cast<bool>(stream);
    if (!isShared)
    {
        AsciiTraceHelper ascii;
        stream = ascii.CreateFileStream(
            explicitFilename ? prefix : ascii.GetFilenameFromDevice(prefix, device));
    }
    const auto hook =
        [&](Ptr<Object> source, const std::string& parent, const char* trace, char event) {
            const std::string path = Concat("/NodeList/",
                                            device->GetNode()->GetId(),
                                            "/DeviceList/",
                                            device->GetIfIndex(),
                                            "/$ns3::cellfree::PacketNetDevice/",
                                            parent,
                                            trace,
                                            " ");
            source->TraceConnectWithoutContext(
                trace,
                MakeBoundCallback(&WriteAsciiLine, stream, event, isShared ? path : std::string()));
        };
    hook(traced, "", "MacTx", '+');
    hook(traced, "", "PhyTxBegin", '-');
    hook(traced, "", "MacRx", 'r');
    hook(traced->GetQueue(), "TxQueue/", "Drop", 'd');
}

} // namespace ns3::cellfree
