// SPDX-License-Identifier: GPL-2.0-only

// libFuzzer target: any bytes, as a file of gains in any form, are read within range or refused.
// The files in test/cases/gain-files make good seeds.

#include "../../helper/files/gains/cell-free-gain-readers.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <unistd.h>

using namespace ns3::cellfree;

static bool
IsInRange(const GainHistory& history)
{
    const RealMatrix& gains = history.initial;
    double lastS = 0;
    for (const auto& change : history.changes)
    {
        if (!(change.timeS >= lastS && change.gain >= 0 && change.gain <= 1) ||
            change.ap >= gains.rows() || change.user >= gains.cols())
        {
            return false;
        }
        lastS = change.timeS;
    }
    return gains.allFinite() && gains.minCoeff() >= 0 && gains.maxCoeff() <= 1;
}

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    // libmatio reads only from a path.
    const std::string path =
        std::filesystem::temp_directory_path() / Concat("cell-free-fuzz-", getpid(), ".mat");
    std::ofstream(path, std::ios::binary).write(reinterpret_cast<const char*>(data), size);
    for (const auto& [unit, name] : {std::pair(GainUnit::DB, ""),
                                     {GainUnit::DB, ":G"},
                                     {GainUnit::LOSS_DB, ""},
                                     {GainUnit::LINEAR, ""},
                                     {GainUnit::OVER_NOISE_DB, ""}})
    {
        try
        {
            if (!IsInRange(LoadGains(path + name, unit, 1e-12).history))
            {
                std::abort();
            }
        }
        catch (const std::invalid_argument&)
        {
            // A refusal is a right answer.
        }
    }
    std::filesystem::remove(path);
    return 0;
}
