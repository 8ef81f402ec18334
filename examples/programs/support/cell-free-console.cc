// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-console.h"

#include "../../../model/base/cell-free-require.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <iomanip>
#include <iostream>
#include <unistd.h>

namespace ns3::cellfree
{

void
Note(const std::string& text)
{
    std::cerr << "Note: " + text + '\n';
}

void
NoteLimitingUsers(const std::vector<uint32_t>& users)
{
    std::string list;
    for (uint32_t k : users)
    {
        list += Concat(list.empty() ? "" : ", ", "user ", k);
    }
    if (!users.empty())
    {
        Note(Concat("under max-min, ",
                    list,
                    users.size() > 1 ? " hold" : " holds",
                    " the others down with far weaker links; try --objective=proportional-fair"));
    }
}

std::string
Fixed(double value, int decimals)
{
    std::array<char, 400> text; // The largest double has 309 digits
    std::snprintf(text.data(), text.size(), "%.*f", decimals, value);
    return text.data();
}

void
PrintTable(std::ostream& stream, const std::vector<std::vector<std::string>>& rows)
{
    std::vector<std::size_t> widths;
    for (const auto& row : rows)
    {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], row[i].size());
        }
    }
    for (const auto& row : rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            stream << std::setw(static_cast<int>(widths[i]) + (i > 0 ? 2 : 0)) << row[i];
        }
        stream << '\n';
    }
}

double
Stopwatch::GetSeconds() const
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - m_start).count();
}

Progress::Progress(std::string unit, uint64_t total, bool alsoInLogs)
    : m_unit(std::move(unit)),
      m_total(total),
      m_onTerminal(isatty(STDERR_FILENO) != 0),
      m_alsoInLogs(alsoInLogs),
      m_nextS(alsoInLogs ? 0 : 0.5)
{
}

Progress::~Progress()
{
    if (m_lineIsOpen)
    {
        std::cerr << "\r\x1b[K" << std::flush;
    }
}

void
Progress::Show(uint64_t done)
{
    const double elapsedS = m_watch.GetSeconds();
    if (elapsedS < m_nextS || done == 0 || !(m_onTerminal || m_alsoInLogs))
    {
        return;
    }
    m_nextS = elapsedS + (m_onTerminal ? 0.2 : 10);
    const auto leftS =
        std::llround(elapsedS * static_cast<double>(m_total - done) / static_cast<double>(done));
    std::cerr << Concat(m_onTerminal ? "\r\x1b[K" : "",
                        done,
                        " of ",
                        m_total,
                        " ",
                        m_unit,
                        ", ",
                        leftS / 60,
                        " min ",
                        leftS % 60,
                        " s left",
                        m_onTerminal ? "" : "\n")
              << std::flush;
    m_lineIsOpen = m_onTerminal;
}

} // namespace ns3::cellfree
