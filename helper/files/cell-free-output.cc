// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-output.h"

#include "../../model/base/cell-free-require.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>

namespace ns3::cellfree
{

std::string
JoinPath(const std::string& folder, const std::string& name)
{
    return (std::filesystem::path(folder) / name).string();
}

void
PrepareFolder(const std::string& folder)
{
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    Require(!error,
            folder,
            ": the folder cannot be made (",
            error.message(),
            "); name one that can be written");
    const WholeFile probe(JoinPath(folder, "probe"));
}

WholeFile::WholeFile(std::string path)
    : m_path(std::move(path))
{
    // Shards on several machines may share a folder, so the name must be unique among them.
    const std::filesystem::path target(m_path);
    m_partialPath =
        JoinPath(target.parent_path().string(),
                 Concat(".", target.filename().string(), ".partial-", std::random_device()()));
    stream.open(m_partialPath, std::ios::binary);
    Require(stream.is_open(),
            target.parent_path().string(),
            ": no file can be written there (",
            std::strerror(errno),
            "); name a folder that can be written");
}

WholeFile::~WholeFile()
{
    stream.close();
    std::error_code ignored;
    std::filesystem::remove(m_partialPath, ignored);
}

void
WholeFile::Commit()
{
    stream.close();
    Require(stream.good(), m_path, ": writing failed (", std::strerror(errno), ")");
    std::error_code error;
    std::filesystem::rename(m_partialPath, m_path, error);
    Require(!error, m_path, ": cannot be replaced (", error.message(), ")");
}

CsvFile::CsvFile(std::string path, const std::string& header)
    : WholeFile(std::move(path))
{
    stream << header << '\n';
}

} // namespace ns3::cellfree
