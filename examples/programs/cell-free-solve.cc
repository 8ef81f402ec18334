// SPDX-License-Identifier: GPL-2.0-only

// One snapshot and no packets: optimises it, or rates a stored allocation.

#include "../../helper/files/cell-free-output.h"
#include "../../model/radio/cell-free-combiner-kinds.h"
#include "support/cell-free-console.h"
#include "support/cell-free-idle-settings.h"
#include "support/cell-free-program.h"
#include "support/cell-free-stale-files.h"
#include "support/cell-free-system-flags.h"

#include "ns3/cell-free-rate.h"

#include <iostream>

using namespace ns3::cellfree;

static int
SolveSnapshot(const Arguments& arguments)
{
    Flags flags(
        "cell-free-solve",
        "Chooses powers and antennas for one snapshot, and gives its rates without samples.");
    SystemFlags system(flags);
    flags.Parse(arguments);
    system.Resolve(std::cout);
    RunFacts facts;
    facts.usersMove = system.fading.GetSpeed() > 0;
    ReportIdleSettings(flags, system.fading, facts);
    system.NoteOddities();

    const Problem problem = system.PoseProblem();
    const Snapshot& snapshot = problem.GetSnapshot();
    const Stopwatch watch;
    const Solution solution = system.FindSolution(problem, std::cout);
    const double seconds = watch.GetSeconds();
    const Allocation& allocation = solution.allocation;
    const RealVector se = ComputeUplinkSe(snapshot, allocation);
    const double drawW = problem.GetSettings().powerModel.GetDrawW(snapshot, allocation);
    const double sree = drawW > 0 ? se.sum() / drawW : 0;

    WriteAllocation(system.out, snapshot, allocation, problem.GetSettings().powerModel);
    CsvFile summary(JoinPath(system.out, "summary.csv"),
                    "scheme,sum_se,energy_w,budget_w,sree,solve_s");
    summary.AddRow(system.GetMethodName(), se.sum(), drawW, problem.GetBudgetW(), sree, seconds);
    summary.Commit();
    CsvFile history(JoinPath(system.out, "history.csv"), "iteration,objective");
    for (std::size_t i = 0; i < solution.history.size(); ++i)
    {
        history.AddRow(i, solution.history[i]);
    }
    history.Commit();
    RecordRun(system.out, flags, "", system.sites.projection);
    RetireStaleFiles(system.out, flags.GetProgram(), {});

    std::vector<std::size_t> antennas(system.ues);
    for (const auto& link : allocation.links)
    {
        antennas[link.user] += link.antennas.count();
    }
    std::vector<std::vector<std::string>> table{
        {"User", "Pilot", "Power", "Antennas", "se (bit/s/Hz)", "Mbit/s"}};
    for (uint32_t k = 0; k < system.ues; ++k)
    {
        table.push_back({Concat(k),
                         Concat(snapshot.GetPilots()[k]),
                         Fixed(allocation.power[k], 4),
                         Concat(antennas[k]),
                         Fixed(se[k], 4),
                         Fixed(snapshot.GetRadio().GetBitRate(se[k]) / 1e6, 2)});
        if (snapshot.GetGains().col(k).maxCoeff() == 0)
        {
            table.back().emplace_back("starved: no link");
        }
        else if (allocation.power[k] == 0 &&
                 (problem.GetSettings().objective != Objective::LEAST_ENERGY ||
                  problem.GetSettings().leastSe[k] > 0))
        {
            table.back().emplace_back("starved: no power");
        }
    }
    const CombinerKind combiner = snapshot.GetRadio().combiner;
    std::cout << system.aps << " APs, " << system.ues << " users, " << system.GetMethodName()
              << (combiner == CombinerKind::MR ? "" : Concat(", ", NameOf(COMBINERS, combiner)))
              << ", " << Fixed(1e3 * seconds, 1) << " ms\n"
              << system.fading.Describe();
    if (solution.selectionsVisited > 0)
    {
        std::cout << "Visited " << solution.selectionsVisited << " feasible selections\n";
    }
    std::cout << '\n';
    PrintTable(std::cout, table);
    if (const CombinerKind precoder = snapshot.GetRadio().precoder;
        precoder != CombinerKind::MR || !problem.GetSettings().leastDownlinkSe.isZero(0))
    {
        std::cout << "\nThis is the uplink; users.csv has the downlink's SINR under "
                  << NameOf(COMBINERS, precoder) << ".\n";
    }
    std::cout << "\nSum se: " << Fixed(se.sum(), 5) << " bit/s/Hz\nPower draw: " << Fixed(drawW, 5)
              << " W, with a budget of " << Fixed(problem.GetBudgetW(), 5)
              << " W\nSREE: " << Fixed(sree, 4) << " bit/s/Hz/W\nFiles: " << system.out << '\n';
    return 0;
}

int
main(int argc, char** argv)
{
    return RunProgram("cell-free-solve", SolveSnapshot, argc, argv);
}
