// SPDX-License-Identifier: GPL-2.0-only

// A script's own association: each user picks its strongest APs, plugged in by TypeId.

#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"

using namespace ns3;
using namespace ns3::cellfree;

/// In turns, each user takes a place at its strongest AP that has one left.
class UsersChoose : public ApAssociation
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("UsersChoose")
                                .SetParent<ApAssociation>()
                                .AddConstructor<UsersChoose>()
                                .AddAttribute("Aps",
                                              "The most APs that serve a user.",
                                              UintegerValue(4),
                                              MakeUintegerAccessor(&UsersChoose::m_aps),
                                              MakeUintegerChecker<uint32_t>(1));
        return tid;
    }

    ServedUsers Associate(const Snapshot& snapshot, uint32_t usersPerAp) override
    {
        ServedUsers served(snapshot.GetNAps());
        RealMatrix offers = snapshot.GetGains(); // 0 once a pair is taken, or its AP is full
        for (uint32_t turn = 0; turn < m_aps * snapshot.GetNUsers(); ++turn)
        {
            const uint32_t user = turn % snapshot.GetNUsers();
            uint32_t ap = 0;
            if (offers.col(user).maxCoeff(&ap) > 0)
            {
                served[ap].push_back(user);
                offers(ap, user) = 0;
                offers.row(ap) *= served[ap].size() < usersPerAp ? 1 : 0;
            }
        }
        return served;
    }

  private:
    uint32_t m_aps{0};
};

NS_OBJECT_ENSURE_REGISTERED(UsersChoose);

static void
Compare(const Problem& problem, const Allocation& allocation)
{
    const Problem papers(problem.GetSnapshot(), problem.GetSettings());
    const Allocation best = Solve(papers).allocation;
    std::cout << Simulator::Now().GetSeconds() << " s: sum se " << problem.Evaluate(allocation)
              << " on " << allocation.links.size() << " links, where the paper's association gives "
              << papers.Evaluate(best) << " on " << best.links.size() << '\n';
}

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(16);
    ues.Create(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::RandomDiscPositionAllocator");
    mobility.Install(NodeContainer(aps, ues));

    CellFreeHelper cellFree;
    cellFree.SetAssociation("UsersChoose", "Aps", UintegerValue(3));
    const CellFreeNetwork network = cellFree.Install(CreateObject<Node>(), aps, ues);
    network.GetController()->TraceConnectWithoutContext("Decision", MakeCallback(&Compare));

    Simulator::Stop(Seconds(0.3));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
