// SPDX-License-Identifier: GPL-2.0-only

// The studies of the paper, the combiners and speed, with a row for each drop. utils/plot draws
// them.

#include "support/cell-free-sweep-run.h"

#include <iostream>

using namespace ns3::cellfree;

static int
Sweep(const Arguments& arguments)
{
    SweepRun run(arguments);
    const SweepRun::Tally tally = run.Run();
    std::cout << run.DescribeChannel() << "Computed " << tally.computed
              << " drops, counted by study, and found " << tally.reused
              << " done already\nFiles: " << run.system.out << "\nDraw them with: utils/plot "
              << run.system.out << '\n';
    return 0;
}

int
main(int argc, char** argv)
{
    return RunProgram("cell-free-sweep", Sweep, argc, argv);
}
