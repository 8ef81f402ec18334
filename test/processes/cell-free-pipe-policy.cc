// SPDX-License-Identifier: GPL-2.0-only

// Prints each transport block of a small network, under a policy in C++, or under the command that
// it is given.

#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/mobility-helper.h"

#include <iomanip>

using namespace ns3;
using namespace ns3::cellfree;

/// Turns a user down by the number of weaker ones, and less so if it has a queue.
class QuietStrongUsers : public Optimizer
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("QuietStrongUsers").SetParent<Optimizer>().AddConstructor<QuietStrongUsers>();
        return tid;
    }

    void NotifyQueues(const RealVector& uplinkBytes, const RealVector& /* downlinkBytes */) override
    {
        m_queues = uplinkBytes;
    }

    Allocation Optimize(const Problem& problem, const Allocation& /* previous */) override
    {
        const RealVector best = problem.GetSnapshot().GetGains().colwise().maxCoeff();
        Allocation allocation = problem.GetFullAllocation();
        for (Eigen::Index k = 0; k < best.size(); ++k)
        {
            const auto weaker = static_cast<double>((best.array() < best[k]).count());
            allocation.power[k] = 1 / (1 + weaker * 1000 / (1000 + m_queues[k]));
        }
        for (Link& link : allocation.links)
        {
            link.antennas.reset((link.ap + link.user) % 4);
        }
        return allocation;
    }

  private:
    RealVector m_queues;
};

NS_OBJECT_ENSURE_REGISTERED(QuietStrongUsers);

static void
PrintBlock(const BlockReport& block)
{
    std::cout << Simulator::Now().GetTimeStep() << ' ' << std::hexfloat << block.bits << ' '
              << block.sinr << '\n';
}

static void
SendBurst(Ptr<NetDevice> from, Address to)
{
    for (int i = 0; i < 90; ++i)
    {
        from->Send(Create<Packet>(1400), to, 1);
    }
    Simulator::Schedule(MilliSeconds(49), &SendBurst, from, to);
}

int
main(int argc, char** argv)
{
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(9);
    ues.Create(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::RandomDiscPositionAllocator");
    mobility.Install(NodeContainer(aps, ues));

    CellFreeHelper cellFree;
    cellFree.SetControllerAttribute("UsersPerAp", UintegerValue(3));
    cellFree.SetControllerAttribute("EnergyBudget", DoubleValue(1));
    cellFree.SetOptimizer(argc > 1 ? "ns3::cellfree::PipeOptimizer" : "QuietStrongUsers");
    if (argc > 1)
    {
        cellFree.SetOptimizerAttribute("Command", StringValue(argv[1]));
    }
    const CellFreeNetwork network = cellFree.Install(CreateObject<Node>(), aps, ues);
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        network.GetUeDevice(k)->TraceConnectWithoutContext("UplinkBlock",
                                                           MakeCallback(&PrintBlock));
        SendBurst(network.GetUeDevice(k), network.GetCpuDevice()->GetAddress());
    }
    Simulator::Stop(Seconds(0.5));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
