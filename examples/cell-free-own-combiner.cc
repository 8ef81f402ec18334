// SPDX-License-Identifier: GPL-2.0-only

// A script's own combiner and precoder: partial regularised zero forcing, on samples and under
// packets.

#include "ns3/applications-module.h"
#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"

#include <Eigen/Cholesky>

using namespace ns3;
using namespace ns3::cellfree;

/// P-RZF: suppresses the users that share an AP with this one, and takes all else as white noise.
class PartialRzf : public Combiner
{
  public:
    bool IsCentral() const override
    {
        return true;
    }

    ComplexVector Compute(const CombinerInput& input) const override
    {
        std::vector<Eigen::Index> near(1, input.user);
        for (uint32_t i = 0; i < input.sharesAp.size(); ++i)
        {
            if (input.sharesAp[i] && i != input.user)
            {
                near.push_back(i);
            }
        }
        const Eigen::Index count = near.size();
        Eigen::MatrixXcd h(input.estimates.rows(), count);
        for (Eigen::Index i = 0; i < count; ++i)
        {
            h.col(i) = input.estimates.col(near[i]) * std::sqrt(input.power[near[i]]);
        }

        // (H H^H + I)^-1 H is H (H^H H + I)^-1, which inverts by users and not by antennas.
        const Eigen::MatrixXcd gram = h.adjoint() * h + Eigen::MatrixXcd::Identity(count, count);
        return h * gram.llt().solve(Eigen::VectorXcd::Unit(count, 0));
    }
};

static void
PrintSumSe(const char* direction, const std::vector<MeasuredUplink>& users)
{
    double se = 0;
    for (const auto& user : users)
    {
        se += user.se;
    }
    std::cout << "  " << direction << " on samples: sum se " << se << '\n';
}

/// The problem's snapshot carries the combiner. Without a network, set
/// RadioParameters::ownCombiner.
static void
RunOnSamples(const Problem& problem, const Allocation& allocation)
{
    ReceiverOptions options;
    options.blocks = 2000;
    PrintSumSe("uplink", SimulateUplink(problem.GetSnapshot(), allocation, options));
    PrintSumSe("downlink", SimulateDownlink(problem.GetSnapshot(), allocation, options));
}

/// Four users each offer 150 Mbit/s. @param own null for maximum ratio
static void
Simulate(std::shared_ptr<const Combiner> own)
{
    const Ptr<Node> cpu = CreateObject<Node>();
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(16);
    ues.Create(4);
    const auto places = CreateObject<RandomDiscPositionAllocator>();
    places->AssignStreams(100);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    mobility.Install(NodeContainer(aps, ues));

    CellFreeHelper cellFree;
    cellFree.SetCombiner(own);
    cellFree.SetPrecoder(own);
    cellFree.SetControllerAttribute("Period", TimeValue(Time(0)));
    const CellFreeNetwork network = cellFree.Install(cpu, aps, ues);
    cellFree.AssignStreams(network, 0);
    network.GetController()->TraceConnectWithoutContext("Decision", MakeCallback(&RunOnSamples));

    InternetStackHelper().Install(NodeContainer(cpu, ues));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.0.0");
    const InetSocketAddress server(addresses.Assign(network.GetIpDevices()).GetAddress(0), 9000);
    OnOffHelper source("ns3::UdpSocketFactory", server);
    source.SetConstantRate(DataRate("150Mbps"), 1400);
    source.Install(ues);
    const auto sink = PacketSinkHelper("ns3::UdpSocketFactory", server).Install(cpu).Get(0);

    Simulator::Stop(Seconds(0.1));
    Simulator::Run();
    std::cout << "  uplink packets: " << DynamicCast<PacketSink>(sink)->GetTotalRx() * 8 / 0.1e6
              << " Mbit/s\n";
    Simulator::Destroy();
}

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);
    std::cout << "Maximum ratio\n";
    Simulate(nullptr);
    std::cout << "P-RZF\n";
    Simulate(std::make_shared<PartialRzf>());
    return 0;
}
