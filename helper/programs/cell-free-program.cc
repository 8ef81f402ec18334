// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-program.h"

#include "../files/cell-free-output.h"

#include "ns3/rng-seed-manager.h"

#include <Eigen/Core>
#include <algorithm>
#include <iostream>

namespace ns3::cellfree
{

int
RunProgram(const char* name, int (*body)(const Arguments&), int argc, char** argv)
{
    std::string message;
    try
    {
        return body({argv + 1, argv + argc});
    }
    catch (const std::bad_alloc&)
    {
        message = "out of memory; use fewer APs or users";
    }
    catch (const std::exception& error)
    {
        message = error.what();
    }
    std::replace_if(
        message.begin(),
        message.end(),
        [](unsigned char c) { return c < ' '; },
        ' ');
    std::cerr << name << ": " << message << std::endl;
    return 1;
}

void
RecordRun(const std::string& folder, const Flags& flags, const std::string& suffix)
{
    WholeFile file(JoinPath(folder, "run-" + flags.GetProgram() + suffix + ".txt"));
    file.stream << "format=1\nprogram=" << flags.GetProgram() << "\ncell-free=" << MODULE_VERSION
                << "\nns-3=" << CELL_FREE_NS3_VERSION << "\neigen=" << EIGEN_WORLD_VERSION << '.'
                << EIGEN_MAJOR_VERSION << '.' << EIGEN_MINOR_VERSION << "\ncompiler=" << __VERSION__
                << "\nRngSeed=" << RngSeedManager::GetSeed()
                << "\nRngRun=" << RngSeedManager::GetRun() << '\n';
    for (const auto& [title, values] :
         {std::pair("given", flags.GetGiven()), {"defaults", flags.GetDefaults()}})
    {
        file.stream << "\n[" << title << "]\n";
        for (const auto& [name, value] : values)
        {
            file.stream << "--" << name << '=' << value << '\n';
        }
    }
    file.Commit();
}

} // namespace ns3::cellfree
