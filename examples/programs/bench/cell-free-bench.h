// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BENCH_H
#define CELL_FREE_BENCH_H

#include "../../../helper/files/cell-free-output.h"
#include "../support/cell-free-console.h"
#include "../support/cell-free-system-flags.h"
#include "../support/cell-free-traffic.h"

#include <functional>
#include <optional>

namespace ns3::cellfree
{

/// Prints the figures as they come, and keeps them for bench.csv.
class BenchReport
{
  public:
    BenchReport(const std::string& outFolder, bool runBaselines);

    void Add(const std::string& figure, double value, const std::string& unit);

    /// A figure that has a bound to reach, from below or from above.
    void AddGoal(const std::string& figure,
                 double value,
                 const std::string& unit,
                 double bound,
                 bool isLeast);

    /**
     * Runs a script of utils/baselines on one core.
     * @return the numbers that it prints, or none if it cannot run, which is then said
     */
    std::vector<double> RunBaseline(const std::string& script,
                                    const std::string& input,
                                    std::size_t count = 2) const;

    void Commit();

    const std::string folder;
    const bool baselines;

  private:
    CsvFile m_file;
};

/// What a simulation took, set-up included.
struct Cost
{
    double seconds; //!< Of CPU time
    double peakMegabytes;
    double result; //!< Whatever the work returned
};

/// Runs work in a process of its own, so that it starts clean and its peak memory is its own.
Cost MeasureApart(const std::function<double()>& work);

double Median(std::vector<double> values);

/// The load of the packet benchmark and its baselines.
struct PacketLoad
{
    static constexpr uint32_t USERS = 40;
    static constexpr double SECONDS = 5;
    static constexpr double SIDE = 1000;
};

/// The packet load over ns-3's LTE module with 16 cells. @return none if LTE is not built
std::optional<Cost> MeasureLte();

void BenchSolvers(BenchReport& report);
void BenchReceivers(BenchReport& report);
void BenchCombiners(BenchReport& report);
void BenchPackets(BenchReport& report);
void BenchScale(BenchReport& report);
void BenchFiles(BenchReport& report);
void BenchBridge(BenchReport& report);

} // namespace ns3::cellfree

#endif // CELL_FREE_BENCH_H
