// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-bench.h"

namespace ns3::cellfree
{

void
BenchBridge(BenchReport& report)
{
    const std::vector<double> figures = report.RunBaseline("bridge.py", "", 3);
    if (figures.empty())
    {
        return;
    }
    report.AddGoal("Time that the bridge adds to a decision, 50 APs, 8 users",
                   figures[0],
                   "ms",
                   0.3,
                   false);
    report.AddGoal("Time of reset()", figures[1], "s", 0.1, false);
    report.AddGoal("Growth of memory from episode 100 to 1000", figures[2], "MB", 1, false);
}

} // namespace ns3::cellfree
