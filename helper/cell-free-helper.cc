// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-helper.h"

#include "../model/base/cell-free-attributes.h"
#include "../model/phy/cell-free-air.h"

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

template <typename Device>
std::vector<Ptr<Device>>
AddDevices(const ObjectFactory& factory, const NodeContainer& nodes, NetDeviceContainer& container)
{
    std::vector<Ptr<Device>> devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        devices.push_back(factory.Create<Device>());
        (*node)->AddDevice(devices.back());
        container.Add(devices.back());
    }
    return devices;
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
    TypeId id;
    NS_ABORT_MSG_UNLESS(TypeId::LookupByNameFailSafe(type, &id),
                        "cell-free: no type " << type
                                              << "; register it with NS_OBJECT_ENSURE_REGISTERED");
    m_controller.Set("OptimizerType", TypeIdValue(id));
}

void
CellFreeHelper::SetOptimizerAttribute(const std::string& name, const AttributeValue& value)
{
    m_optimizerAttributes.emplace_back(name, value.Copy());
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
    CellFreeNetwork network;
    network.m_channel = m_channel.Create<CellFreeChannel>();
    PointerValue loss;
    network.m_channel->GetAttribute("PropagationLossModel", loss);
    if (!loss.GetObject())
    {
        const auto pathLoss = CreateObject<ThreeSlopeLossModel>();
        pathLoss->SetNext(CreateObject<ShadowingLossModel>());
        network.m_channel->SetAttribute("PropagationLossModel", PointerValue(pathLoss));
    }

    network.m_cpu = m_cpu.Create<CpuNetDevice>();
    cpu->AddDevice(network.m_cpu);
    auto apDevices = AddDevices<ApNetDevice>(m_ap, aps, network.m_aps);
    auto ueDevices = AddDevices<UeNetDevice>(m_ue, ues, network.m_ues);
    Air::Of(*network.m_channel).Connect(network.m_cpu, std::move(apDevices), std::move(ueDevices));

    network.m_controller = m_controller.Create<Controller>();
    network.m_controller->m_channel = network.m_channel;
    for (const auto& [name, value] : m_optimizerAttributes)
    {
        network.m_controller->GetOptimizer()->SetAttribute(name, *value);
    }
    cpu->AddApplication(network.m_controller);
    return network;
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
    const Ptr<Node> cpu = withStack(network.m_cpu->GetNode());
    uint32_t subnet = Ipv4Address("172.16.0.0").Get();
    const std::set<uint32_t> taken = FindTakenSubnets();
    NetDeviceContainer ends;
    for (uint32_t m = 0; m < network.m_aps.GetN(); ++m)
    {
        while (taken.count(subnet) > 0)
        {
            subnet += 4;
        }
        const NetDeviceContainer link =
            wires.Install(cpu, withStack(network.m_aps.Get(m)->GetNode()));
        Ipv4AddressHelper(Ipv4Address(subnet), "255.255.255.252").Assign(link);
        ends.Add(link);
        subnet += 4;
    }
    network.m_controller->SetAttribute("Fronthaul", StringValue("udp"));
    return ends;
}

int64_t
CellFreeHelper::AssignStreams(const CellFreeNetwork& network, int64_t stream) const
{
    network.m_controller->m_pilotStream->SetStream(stream);
    int64_t used = 1;
    used += Air::Of(*network.m_channel).AssignStreams(stream + used);
    return used + network.m_controller->GetOptimizer()->AssignStreams(stream + used);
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
