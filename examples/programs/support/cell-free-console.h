// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CONSOLE_H
#define CELL_FREE_CONSOLE_H

#include <chrono>
#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

namespace ns3::cellfree
{

/// Tells the user, on standard error, of something that may not be what they meant.
void Note(const std::string& text);

/// Notes the users that hold the others down under max-min, if there are any.
void NoteLimitingUsers(const std::vector<uint32_t>& users);

/// A number with so many decimals.
std::string Fixed(double value, int decimals);

/// Prints rows with each column aligned to the right. The first row is the header.
void PrintTable(std::ostream& stream, const std::vector<std::vector<std::string>>& rows);

/// Wall-clock time since it was made.
class Stopwatch
{
  public:
    double GetSeconds() const;

  private:
    std::chrono::steady_clock::time_point m_start{std::chrono::steady_clock::now()};
};

/// Shows on standard error how far a long job is, and the time left.
class Progress
{
  public:
    /// @param alsoInLogs print a line now and then if standard error is no terminal
    Progress(std::string unit, uint64_t total, bool alsoInLogs);
    ~Progress();

    void Show(uint64_t done);

  private:
    std::string m_unit;
    uint64_t m_total;
    bool m_onTerminal;
    bool m_alsoInLogs;
    Stopwatch m_watch;
    double m_nextS;
    bool m_lineIsOpen{false};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CONSOLE_H
