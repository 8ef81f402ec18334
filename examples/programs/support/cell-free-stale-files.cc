// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-stale-files.h"

#include "../../../helper/files/cell-free-output.h"
#include "../../../model/base/cell-free-require.h"
#include "cell-free-console.h"

#include <array>
#include <filesystem>
#include <map>
#include <regex>
#include <set>

namespace ns3::cellfree
{

namespace
{

namespace fs = std::filesystem;

/// The names of the optional files that a program, or utils/plot after it, may write.
std::regex
GetOptionalNames(const std::string& program)
{
    const std::map<std::string, std::string> names{
        {"cell-free-bler", R"(bler\.(png|pdf))"},
        {"cell-free-solve", R"(solution\.(png|pdf))"},
        {"cell-free-validate", R"(validation\.(png|pdf)|terms\.csv)"},
        {"cell-free-uplink", R"((map|rates|delay|power)\.(png|pdf)|cpu\.pcap)"},
        {"cell-free-sweep",
         R"((aps|ues|kappa|users-per-ap|convergence|exhaustive|schemes|combiners|speed))"
         R"(\.(png|pdf)|schemes\.csv|run-cell-free-sweep(-shard-\d+)?\.txt)"}};
    return std::regex(names.at(program));
}

std::set<std::string>
ListNames(const std::string& folder)
{
    std::set<std::string> names;
    for (const auto& entry : fs::directory_iterator(folder))
    {
        names.insert(entry.path().filename().string());
    }
    return names;
}

} // namespace

std::string
DescribeContent(const std::string& path)
{
    std::array<uint32_t, 256> table{};
    for (uint32_t byte = 0; byte < table.size(); ++byte)
    {
        table[byte] = byte;
        for (int bit = 0; bit < 8; ++bit)
        {
            table[byte] = (table[byte] >> 1) ^ ((table[byte] & 1) * 0xEDB88320);
        }
    }
    std::ifstream file(path, std::ios::binary);
    std::vector<char> block(1 << 16);
    uint64_t size = 0;
    uint32_t crc = ~0U;
    while (file)
    {
        file.read(block.data(), block.size());
        for (std::streamsize i = 0, count = file.gcount(); i < count; ++i, ++size)
        {
            crc = (crc >> 8) ^ table[(crc ^ static_cast<uint8_t>(block[i])) & 0xFF];
        }
    }
    return file.eof() ? Concat(size, ' ', ~crc) : "";
}

void
RetireStaleFiles(const std::string& folder,
                 const std::string& program,
                 const std::vector<std::string>& written,
                 const std::string& team,
                 const std::string& member)
{
    const std::regex optional = GetOptionalNames(program);
    const std::string prefix = ".outputs-" + program;
    std::set<std::string> current(written.begin(), written.end());
    std::error_code ignored; // Another shard may have been quicker; what stays gets a note
    for (const auto& manifest : ListNames(folder))
    {
        if (manifest.rfind(prefix, 0) != 0)
        {
            continue;
        }
        const bool ofTeam = !team.empty() && manifest.rfind(prefix + team, 0) == 0;
        std::ifstream lines(JoinPath(folder, manifest));
        for (std::string size, crc, name; lines >> size >> crc >> name;)
        {
            const std::string path = JoinPath(folder, name);
            if (ofTeam)
            {
                current.insert(name);
            }
            else if (std::regex_match(name, optional) && current.count(name) == 0 &&
                     DescribeContent(path) == Concat(size, ' ', crc))
            {
                fs::remove(path, ignored);
            }
        }
        if (!ofTeam)
        {
            fs::remove(JoinPath(folder, manifest), ignored);
        }
    }
    if (!written.empty())
    {
        WholeFile manifest(JoinPath(folder, prefix + team + member));
        for (const auto& name : written)
        {
            manifest.stream << DescribeContent(JoinPath(folder, name)) << ' ' << name << '\n';
        }
        manifest.Commit();
    }
    std::string others;
    for (const auto& name : ListNames(folder))
    {
        if (std::regex_match(name, optional) && current.count(name) == 0)
        {
            others += (others.empty() ? "" : ", ") + name;
        }
    }
    if (!others.empty())
    {
        Note(Concat("these files in ", folder, " are not from this run, and were left: ", others));
    }
}

} // namespace ns3::cellfree
