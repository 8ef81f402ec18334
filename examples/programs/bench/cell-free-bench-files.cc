// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-bench.h"

#include "ns3/cell-free-gain-timeline.h"

#include <ctime>
#include <filesystem>
#include <fstream>

namespace ns3::cellfree
{

namespace
{

/// Writes and reads a long table of 100 APs and 40 users. @return the CPU time of the reading
double
MeasureLongTable(BenchReport& report, uint32_t rows)
{
    const std::string path = JoinPath(report.folder, ".long-table.partial");
    std::ofstream file(path);
    file << "time_s,ap,user,gain\n";
    for (uint32_t i = 0; i < rows; ++i)
    {
        const uint32_t step = i / 4000;
        file << step * 0.1 << ',' << i / 40 % 100 << ',' << i % 40 << ',' << -80 - i % 4999 * 0.01
             << '\n';
    }
    file.close();
    Require(file.good(), path, ": cannot be written");
    const Cost cost = MeasureApart([&path] {
        const std::clock_t start = std::clock();
        GainTimeline::Read(path);
        return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    });
    std::filesystem::remove(path);
    report.Add(Concat("long table of ", rows, " rows: CPU time"), cost.result, "s");
    report.Add(Concat("long table of ", rows, " rows: peak memory"), cost.peakMegabytes, "MB");
    return cost.result;
}

} // namespace

void
BenchFiles(BenchReport& report)
{
    const double small = MeasureLongTable(report, 400000);
    const double large = MeasureLongTable(report, 4000000);
    report.AddGoal("time for ten times the rows", large / small, "x", 13, false);
}

} // namespace ns3::cellfree
