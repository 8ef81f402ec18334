// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-bench.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::cellfree
{

BenchReport::BenchReport(const std::string& outFolder, bool runBaselines)
    : folder(outFolder),
      baselines(runBaselines),
      m_file(JoinPath(outFolder, "bench.csv"), "figure,value,unit,goal,met")
{
}

void
BenchReport::Add(const std::string& figure, double value, const std::string& unit)
{
    m_file.AddRow('"' + figure + '"', value, unit, "", "");
    std::cout << "  " << figure << ": " << std::setprecision(6) << value << ' ' << unit
              << std::endl;
}

void
BenchReport::AddGoal(const std::string& figure,
                     double value,
                     const std::string& unit,
                     double bound,
                     bool isLeast)
{
    const bool met = isLeast ? value >= bound : value <= bound;
    m_file.AddRow('"' + figure + '"', value, unit, bound, met);
    std::cout << "  " << figure << ": " << std::setprecision(6) << value << ' ' << unit
              << " (goal: at " << (isLeast ? "least " : "most ") << bound
              << (met ? ", met)" : ", MISSED)") << std::endl;
}

std::vector<double>
BenchReport::RunBaseline(const std::string& script,
                         const std::string& input,
                         std::size_t count) const
{
    if (!baselines)
    {
        return {};
    }
    const std::string inputPath = JoinPath(folder, script + ".input");
    WholeFile file(inputPath);
    file.stream << input;
    file.Commit();

    // The paths go through the environment, so that the shell sees none of their characters.
    setenv("CELL_FREE_SCRIPT",
           JoinPath(CELL_FREE_SOURCE_DIR, "utils/baselines/" + script).c_str(),
           1);
    setenv("CELL_FREE_INPUT", inputPath.c_str(), 1);
    FILE* pipe = popen(
        R"(. "$(dirname "$CELL_FREE_SCRIPT")/../python.sh" && OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 )"
        R"sh("$(find_python numpy)" -B "$CELL_FREE_SCRIPT" <"$CELL_FREE_INPUT")sh",
        "r");
    std::vector<double> numbers;
    for (double number = 0; pipe && std::fscanf(pipe, "%lf", &number) == 1;)
    {
        numbers.push_back(number);
    }
    const bool ran = pipe && pclose(pipe) == 0 && numbers.size() == count;
    std::filesystem::remove(inputPath);
    if (!ran)
    {
        std::cout << "  Left out: " << script
                  << " did not run; it needs Python with NumPy and cvxopt" << std::endl;
        numbers.clear();
    }
    return numbers;
}

void
BenchReport::Commit()
{
    m_file.Commit();
}

Cost
MeasureApart(const std::function<double()>& work)
{
    std::array<int, 2> ends{};
    Require(pipe(ends.data()) == 0, "cannot open a pipe");
    const pid_t child = fork();
    Require(child >= 0, "cannot start a process");
    Cost cost{};
    if (child == 0)
    {
        cost.result = work();
        _exit(write(ends[1], &cost, sizeof(cost)) == sizeof(cost) ? 0 : 1);
    }
    close(ends[1]);
    const bool finished = read(ends[0], &cost, sizeof(cost)) == sizeof(cost);
    close(ends[0]);
    rusage usage{};
    wait4(child, nullptr, 0, &usage);
    Require(finished, "a benchmark's process failed");
    for (const timeval& time : {usage.ru_utime, usage.ru_stime})
    {
        cost.seconds += static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    }
    cost.peakMegabytes = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
    return cost;
}

double
Median(std::vector<double> values)
{
    const auto middle = values.begin() + values.size() / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

} // namespace ns3::cellfree
