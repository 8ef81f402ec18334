// SPDX-License-Identifier: GPL-2.0-only

// A script's own optimiser: fractional power control, plugged in by TypeId.

#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"

using namespace ns3;
using namespace ns3::cellfree;

/// Keeps all antennas on, and gives users with stronger channels less power.
class FractionalPower : public Optimizer
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("FractionalPower")
                                .SetParent<Optimizer>()
                                .AddConstructor<FractionalPower>()
                                .AddAttribute("Exponent",
                                              "0 is full power, and 1 inverts the channel.",
                                              DoubleValue(0.5),
                                              MakeDoubleAccessor(&FractionalPower::m_exponent),
                                              MakeDoubleChecker<double>(0, 1));
        return tid;
    }

    Allocation Optimize(const Problem& problem, const Allocation& /* previous */) override
    {
        // A user that is off or unheard has a gain of 0. It gets no power, and sets no scale.
        const Eigen::ArrayXd strength = problem.GetSnapshot().GetGains().colwise().sum();
        const double weakest = (strength > 0).select(strength, strength.maxCoeff()).minCoeff();
        Allocation allocation = problem.GetFullAllocation();
        allocation.power = (strength > 0).select((weakest / strength).pow(m_exponent), 0);
        return allocation;
    }

  private:
    double m_exponent{0};
};

NS_OBJECT_ENSURE_REGISTERED(FractionalPower);

static void
Compare(const Problem& problem, const Allocation& allocation)
{
    std::cout << Simulator::Now().GetSeconds() << " s: sum se " << problem.Evaluate(allocation)
              << ", where uc-joint reaches " << problem.Evaluate(Solve(problem).allocation) << '\n';
}

int
main(int argc, char** argv)
{
    bool oneOff = false;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("oneOff", "Switch one of the four users off", oneOff);
    commandLine.Parse(argc, argv);
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(16);
    ues.Create(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::RandomDiscPositionAllocator");
    mobility.Install(NodeContainer(aps, ues));

    CellFreeHelper cellFree;
    cellFree.SetOptimizer("FractionalPower");
    cellFree.SetOptimizerAttribute("Exponent", DoubleValue(0.7));
    CellFreeNetwork network = cellFree.Install(CreateObject<Node>(), aps, ues);
    network.GetUeDevice(0)->SetEnabled(!oneOff);
    network.GetController()->TraceConnectWithoutContext("Decision", MakeCallback(&Compare));

    Simulator::Stop(Seconds(0.3));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
