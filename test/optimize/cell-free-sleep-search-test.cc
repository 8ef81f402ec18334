// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/files/cell-free-cells.h"
#include "../../helper/files/cell-free-text-file.h"
#include "../cell-free-test-support.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-sleep-search");

CELL_FREE_TEST(JointNearsTheBestKnownValues)
{
    const TextFile file = TextFile::Load(GetCasePath("optimum-sleep/best.csv"));
    for (std::size_t i = 1; i < file.lines.size(); ++i)
    {
        const Cells row = SplitCells(file.lines[i], ',');
        const Solved solved = SolveWithFlags({"--gains=" + GetCasePath("optimum-sleep/" + row[0]),
                                              "--objective=" + row[1],
                                              "--energyBudget=" + row[2],
                                              "--usersPerAp=" + row[3],
                                              "--apAwakeW=0.825",
                                              "--rfChainW=0.2",
                                              "--pilots=round-robin",
                                              "--out=" + GetPath("out")});
        NS_TEST_EXPECT_MSG_GT(solved.problem.Evaluate(solved.solution.allocation),
                              0.97 * std::stod(row[4]),
                              row[0]);
    }
}

} // namespace

} // namespace ns3::cellfree
