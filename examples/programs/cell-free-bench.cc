// SPDX-License-Identifier: GPL-2.0-only

// Every speed figure of the manual, each beside its baseline in the same run.

#include "bench/cell-free-bench.h"

#include "support/cell-free-program.h"

#include <iostream>

using namespace ns3::cellfree;

static int
Bench(const Arguments& arguments)
{
    using Part = void (*)(BenchReport&);
    static constexpr Choices<Part, 8> parts{{{nullptr, "all"},
                                             {&BenchSolvers, "solvers"},
                                             {&BenchReceivers, "receivers"},
                                             {&BenchCombiners, "combiners"},
                                             {&BenchPackets, "packets"},
                                             {&BenchScale, "scale"},
                                             {&BenchFiles, "files"},
                                             {&BenchBridge, "python"}}};
    Flags flags("cell-free-bench",
                "Measures speed and memory beside baselines. It takes a few minutes.");
    const SystemFlags system(flags);
    const auto shared = flags.GetDefaults();
    Part chosen = nullptr;
    bool baselines = true;
    flags.Add("part", "What to measure: " + ListNames(parts), "all", [&](const std::string& text) {
        chosen = Choose(parts, text);
    });
    flags.Add("baselines",
              "Also run the slow baselines: cvxopt, NumPy and LTE, and the part python",
              "true",
              [&](const std::string& text) { baselines = ParseSwitch(text); });
    flags.Parse(arguments);
    for (const auto& [name, value] : flags.GetGiven())
    {
        const bool isShared = shared.count(name) > 0 && name != "out";
        if ((isShared && !flags.RepeatsDefault(name)) || name.find("::") != std::string::npos)
        {
            flags.Forbid(name, "the benchmarks fix their own settings");
        }
    }
    BlameFlag("--out", [&] { PrepareFolder(system.out); });

    BenchReport report(system.out, baselines);
    for (const auto& [part, name] : parts)
    {
        if (part && (!chosen || part == chosen))
        {
            std::cout << name << std::endl;
            part(report);
        }
    }
    report.Commit();
    RecordRun(system.out, flags);
    std::cout << "Files: " << system.out << '\n';
    return 0;
}

int
main(int argc, char** argv)
{
    return RunProgram("cell-free-bench", Bench, argc, argv);
}
