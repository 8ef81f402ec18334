// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-life-cycle");

/// Notes the calls of ns-3's life cycle, in order.
class WatchedOptimizer : public Optimizer
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cellfree::WatchedOptimizer")
                                .SetParent<Optimizer>()
                                .AddConstructor<WatchedOptimizer>();
        return tid;
    }

    Allocation Optimize(const Problem& problem, const Allocation& /* previous */) override
    {
        calls += "optimize ";
        return problem.GetFullAllocation();
    }

    std::string calls;

  private:
    void DoInitialize() override
    {
        calls += "initialize ";
    }

    void DoDispose() override
    {
        calls += "dispose";
    }
};

CELL_FREE_TEST(OptimizerIsInitializedAndDisposed)
{
    for (bool fromTheStart : {true, false})
    {
        TestNetwork net;
        net.InstallDevices();
        const auto controller = net.network.GetController();
        if (!fromTheStart)
        {
            RunUntil(0.05);
        }
        controller->SetAttribute("OptimizerType", TypeIdValue(WatchedOptimizer::GetTypeId()));
        const auto optimizer = DynamicCast<WatchedOptimizer>(controller->GetOptimizer());
        RunUntil(fromTheStart ? 0.05 : 0.15);
        Simulator::Destroy();
        NS_TEST_EXPECT_MSG_EQ(optimizer->calls, "initialize optimize dispose", fromTheStart);
    }
}

} // namespace

} // namespace ns3::cellfree
