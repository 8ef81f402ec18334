// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_OUTPUT_H
#define CELL_FREE_OUTPUT_H

#include <fstream>
#include <string>

namespace ns3::cellfree
{

std::string JoinPath(const std::string& folder, const std::string& name);

/// Makes a folder if it is missing, and refuses it if no file can be written there.
void PrepareFolder(const std::string& folder);

/// A file that appears whole at Commit(), or not at all.
class WholeFile
{
  public:
    explicit WholeFile(std::string path);
    ~WholeFile();

    /// Refuses if anything could not be written.
    void Commit();

    std::ofstream stream;

  private:
    std::string m_path;
    std::string m_partialPath;
};

/// Writes values with commas between them, and ends the line.
template <typename First, typename... Rest>
void
WriteCsvRow(std::ostream& stream, const First& first, const Rest&... rest)
{
    stream.precision(15);
    stream << first;
    ((stream << ',' << rest), ...);
    stream << '\n';
}

/// A WholeFile of comma-separated values.
class CsvFile : public WholeFile
{
  public:
    CsvFile(std::string path, const std::string& header);

    template <typename... Values>
    void AddRow(const Values&... values)
    {
        WriteCsvRow(stream, values...);
    }
};

} // namespace ns3::cellfree

#endif // CELL_FREE_OUTPUT_H
