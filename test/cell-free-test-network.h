// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TEST_NETWORK_H
#define CELL_FREE_TEST_NETWORK_H

#include "../examples/programs/support/cell-free-uplink-run.h"
#include "cell-free-test-support.h"

#include "ns3/cell-free-helper.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/socket.h"

namespace ns3::cellfree
{

using User = UplinkResults::User;

/// Runs cell-free-uplink from the default attributes, with flags that have spaces between them.
UplinkResults RunUplink(const std::string& flags, const std::string& out);

/// A small network on a grid, in which every user has a good link.
class TestNetwork
{
  public:
    explicit TestNetwork(uint32_t apCount = 10, uint32_t userCount = 3);

    /// Installs the devices, after the helper has its settings.
    void InstallDevices();

    /// The same, with the internet stack and IPv4 addresses.
    void Install(const char* subnet = "10.0.0.0");

    /// Starts UDP from every user to the CPU. @return the meter, which must outlive the run
    std::unique_ptr<FlowMeter> StartTraffic(Traffic::Kind kind, DataRate rate = DataRate("2Mbps"));

    /// Sends UDP at a constant rate between two times, in s. @return its sink
    Ptr<PacketSink> StartFlow(Ptr<Node> from,
                              Ptr<Node> to,
                              Ipv4Address address,
                              DataRate rate,
                              uint32_t bytes,
                              double start,
                              double stop);

    /// The same from the CPU to a user.
    Ptr<PacketSink> StartDownload(uint32_t user,
                                  DataRate rate,
                                  uint32_t bytes,
                                  double start,
                                  double stop);

    /// The same from a user to the CPU.
    Ptr<PacketSink> StartUpload(uint32_t user,
                                DataRate rate,
                                uint32_t bytes,
                                double start,
                                double stop);

    CellFreeHelper helper;
    Ptr<Node> cpu;
    NodeContainer aps;
    NodeContainer ues;
    CellFreeNetwork network;
    Ipv4InterfaceContainer addresses; //!< The CPU's first
    uint16_t nextPort{10000};
};

/// Runs the simulation until a time.
void RunUntil(double seconds);

/// A UDP socket that keeps what it receives.
class Inbox
{
  public:
    Inbox(Ptr<Node> node, uint16_t port, bool ipv6 = false);
    Inbox(const Inbox&) = delete;

    std::vector<Ptr<Packet>> packets;

  private:
    void Receive(Ptr<Socket> socket);
};

/// Sends a UDP packet from a node, in its context, as soon as the simulation runs on.
void SendUdp(Ptr<Node> from, const Address& to, Ptr<Packet> packet);

/// Keeps a copy of the last argument of each call of a trace source.
template <typename Value>
class Collector
{
  public:
    /// @tparam Args the signature of the trace source
    template <typename... Args>
    void Connect(Ptr<Object> source, const std::string& trace)
    {
        NS_ABORT_UNLESS(
            source->TraceConnectWithoutContext(trace,
                                               MakeCallback(&Collector::Take<Args...>, this)));
    }

    std::vector<Value> values;
    std::vector<Time> times;

  private:
    template <typename... Args>
    void Take(Args... args)
    {
        values.push_back(std::get<sizeof...(Args) - 1>(std::tuple(args...)));
        times.push_back(Simulator::Now());
    }
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TEST_NETWORK_H
