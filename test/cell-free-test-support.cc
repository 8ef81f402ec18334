// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-test-support.h"

#include "../examples/programs/support/cell-free-system-flags.h"
#include "../helper/files/cell-free-output.h"
#include "../helper/files/cell-free-table.h"

#include "ns3/cell-free-pilots.h"
#include "ns3/simulator.h"

#include <filesystem>

namespace ns3::cellfree
{

std::string
Case::GetPath(const std::string& name)
{
    const std::filesystem::path path = CreateTempDirFilename(name);
    std::filesystem::create_directories(path.parent_path());
    return path.string();
}

std::string
Case::WriteFile(const std::string& name, const std::string& bytes)
{
    std::ofstream(GetPath(name), std::ios::binary) << bytes;
    return GetPath(name);
}

void
Case::DoTeardown()
{
    Simulator::Destroy();
    Config::Reset();
    std::filesystem::remove_all(CreateTempDirFilename(""));
}

std::string
GetRefusal(const std::function<void()>& action)
{
    try
    {
        action();
        return "accepted";
    }
    catch (const std::invalid_argument& refusal)
    {
        return refusal.what();
    }
}

std::string
GetCasePath(const std::string& name)
{
    return JoinPath(CELL_FREE_SOURCE_DIR, "test/cases/" + name);
}

RealVector
ReadColumn(const std::string& path, const std::string& name)
{
    const TextFile file = TextFile::Load(path);
    const Cells header = SplitCells(file.lines.front(), ',');
    const std::size_t column = std::find(header.begin(), header.end(), name) - header.begin();
    RealVector values(file.lines.size() - 1);
    for (std::size_t i = 1; i < file.lines.size(); ++i)
    {
        values[i - 1] = std::stod(SplitCells(file.lines[i], ',').at(column));
    }
    return values;
}

std::string
ReadBytes(const std::string& path)
{
    return Concat(std::ifstream(path, std::ios::binary).rdbuf());
}

Solved
SolveWithFlags(const Arguments& arguments)
{
    Config::Reset();
    Flags flags("cell-free-solve", "");
    SystemFlags system(flags);
    std::ostringstream log;
    flags.Parse(arguments);
    system.Resolve(log);
    const Problem problem = system.PoseProblem();
    return {problem, system.FindSolution(problem, log)};
}

Arguments
GetCaseFlags(const std::string& name, const std::string& out, bool withAllocation)
{
    Arguments flags = Split(TextFile::Load(GetCasePath(name + "/flags.txt")).lines.front(), ' ');
    flags.push_back("--gains=" + GetCasePath(name + "/gains.csv"));
    flags.push_back("--out=" + out);
    if (withAllocation)
    {
        flags.push_back("--allocation=" + GetCasePath(name));
    }
    return flags;
}

Snapshot
MakeRandomSnapshot(SplitMix& random,
                   uint32_t aps,
                   uint32_t users,
                   uint32_t pilots,
                   const std::string& adcs)
{
    RealMatrix gains(aps, users);
    std::generate_n(gains.data(), gains.size(), [&random] {
        return std::pow(10, -13.5 + 4 * random.Uniform());
    });
    RadioParameters radio;
    radio.pilotLength = pilots;
    return {gains, ParseAdcList(adcs), AssignPilots("round-robin", gains, pilots), radio};
}

Allocation
MakeRandomAllocation(SplitMix& random, const Snapshot& snapshot, bool weighted)
{
    Allocation allocation{RealVector(snapshot.GetNUsers()), {}};
    for (uint32_t k = 0; k < snapshot.GetNUsers(); ++k)
    {
        allocation.power[k] = 0.1 + 0.9 * random.Uniform();
        for (uint32_t m = 0; m < snapshot.GetNAps(); ++m)
        {
            const uint32_t mask = random.Below(std::size_t{1} << snapshot.GetAdcs()[m].size());
            allocation.links.push_back(
                {m, k, AntennaSet(mask), weighted ? 2.2 * random.Uniform() - 0.2 : 1});
        }
    }
    return allocation;
}

Snapshot
MakeDrop(uint32_t index, uint32_t aps, uint32_t users)
{
    const RealMatrix gains = RandomLayout(index).DrawGains(aps, users, 1000);
    return {gains, ParseAdcList("1,2,3,high"), AssignPilots("round-robin", gains, 10)};
}

} // namespace ns3::cellfree
