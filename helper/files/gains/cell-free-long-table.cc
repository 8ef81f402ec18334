// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-table.h"
#include "cell-free-gain-labels.h"
#include "cell-free-gain-readers.h"
#include "cell-free-node-names.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::cellfree
{

namespace
{

constexpr std::size_t MAX_ROWS = 100000000;
constexpr std::size_t LAST_HEADER_LINE = 200;
constexpr std::string_view SEPARATORS = ",;\t| ";

struct Header
{
    std::size_t line;
    char separator;
    Cells names;
    std::map<LabelKind, std::vector<std::size_t>> columns;
};

std::optional<Header>
FindHeader(const TextFile& file)
{
    std::optional<Header> found;
    for (std::size_t i = 0; i < std::min(file.lines.size(), LAST_HEADER_LINE); ++i)
    {
        std::string_view line = Trim(file.lines[i]);
        const bool isComment = line.find_first_of("#%") == 0; // NumPy writes its header as one
        line = isComment ? Trim(line.substr(1)) : std::string_view(file.lines[i]);
        for (char separator : SEPARATORS)
        {
            Header header{i + 1, separator, SplitCells(line, separator), {}};
            const auto numbers =
                std::count_if(header.names.begin(), header.names.end(), IsMeantAsNumber);
            if (!isComment && numbers > 0 && numbers * 3 >= std::ptrdiff_t(header.names.size()) &&
                header.names.size() > 2)
            {
                return found; // The data have begun
            }
            constexpr std::size_t widest = 100;
            for (std::size_t column = 0; column < std::min(header.names.size(), widest); ++column)
            {
                header.columns[ClassifyColumn(header.names[column])].push_back(column);
            }
            // Any sentence about gains may have these words, so prose must prove more.
            const bool mayBeProse = isComment || separator == ' ';
            const auto has = [&header](LabelKind kind) { return !header.columns[kind].empty(); };
            if (has(LabelKind::AP) && has(LabelKind::USER) && header.names.size() > 2 &&
                numbers == 0 &&
                (!mayBeProse ||
                 (has(LabelKind::GAIN) &&
                  (separator != ' ' || header.columns[LabelKind::UNKNOWN].size() <= 1) &&
                  line.find(separator == ' ' ? ',' : '\n') == std::string_view::npos)))
            {
                found = header;
                break;
            }
        }
    }
    return found;
}

/// Takes a long table's rows one by one, and keeps 24 bytes of each.
class LongTable
{
  public:
    LongTable(const TextFile& first, GainScale& scale)
        : m_file(first.name, ""),
          m_header(FindHeader(first).value()),
          m_scale(scale)
    {
        m_ap = ChooseColumn(LabelKind::AP, "ap");
        m_user = ChooseColumn(LabelKind::USER, "user");
        m_gain = ChooseColumn(LabelKind::GAIN, "gain");
        if (!m_header.columns[LabelKind::TIME].empty())
        {
            m_time = ChooseColumn(LabelKind::TIME, "time_s");
            ChooseTimeUnit();
        }
        while (m_header.names.back().empty())
        {
            m_header.names.pop_back();
        }
    }

    void Take(const std::string& text)
    {
        if (++m_line <= m_header.line || IsCommentLine(text) ||
            text.find_first_not_of(" \t,;|\"") == std::string::npos)
        {
            return;
        }
        if (m_rows.empty())
        {
            FitFirstRow(text);
        }
        Cells cells = SplitCells(CutRemark(text), m_header.separator);
        const std::size_t width = m_header.names.size() + m_margin;
        while (cells.size() > width && cells.back().empty())
        {
            cells.pop_back();
        }
        if (cells.size() != width)
        {
            m_file.Fail(m_line,
                        "this row has ",
                        cells.size(),
                        " cells, but line ",
                        m_header.line,
                        " has ",
                        width,
                        "; all rows need the same number");
        }
        if (cells[m_margin + m_gain] == m_header.names[m_gain] ||
            (m_rows.empty() && IsUnit(cells[m_margin + m_gain])))
        {
            return; // The header again, where files were joined, or a row of units
        }
        if (m_rows.size() == MAX_ROWS)
        {
            m_file.Fail(m_line, "the table is past the limit of ", MAX_ROWS, " rows");
        }
        Row row{m_time ? GetTime(cells) : 0, GetGain(cells), static_cast<uint32_t>(m_line), 0, 0};
        row.ap = GetNode(cells, m_ap, m_aps, MAX_APS);
        row.user = GetNode(cells, m_user, m_users, MAX_USERS);
        m_rows.push_back(row);
    }

    LoadedGains Finish()
    {
        if (m_rows.empty())
        {
            m_file.Fail(m_header.line, "no row follows the header; it needs one for each pair");
        }
        const auto aps = m_aps.Number("APs");
        const auto users = m_users.Number("users");
        try
        {
            Snapshot::CheckSize(aps.count, users.count);
        }
        catch (const std::invalid_argument& refusal)
        {
            m_file.Fail(0, refusal.what());
        }
        AddNote(aps.note);
        AddNote(users.note);
        if (aps.base && users.base && aps.base != users.base)
        {
            AddNote(Concat("the APs count from ",
                           *aps.base,
                           " and the users from ",
                           *users.base,
                           "; the first of each is numbered 0"));
        }
        const auto isEarlier = [](const Row& a, const Row& b) { return a.timeS < b.timeS; };
        if (!std::is_sorted(m_rows.begin(), m_rows.end(), isEarlier))
        {
            std::stable_sort(m_rows.begin(), m_rows.end(), isEarlier);
        }
        LoadedGains loaded{{RealMatrix::Zero(aps.count, users.count), {}},
                           m_rows.front().timeS,
                           m_notes};
        RealMatrix current = loaded.history.initial;
        std::vector<uint32_t> lastMoment(current.size(), 0);
        uint32_t moment = 0;
        for (double timeS = -1; !m_rows.empty(); m_rows.pop_front())
        {
            const Row& row = m_rows.front();
            moment += row.timeS != timeS ? 1 : 0;
            timeS = row.timeS;
            const uint32_t ap = aps.numbers[row.ap];
            const uint32_t user = users.numbers[row.user];
            const bool isRepeat =
                std::exchange(lastMoment[std::size_t{user} * aps.count + ap], moment) == moment;
            if (std::exchange(current(ap, user), row.gain) == row.gain)
            {
                continue;
            }
            if (isRepeat)
            {
                m_file.Fail(row.line,
                            "AP ",
                            Quote(m_aps.GetName(row.ap)),
                            " and user ",
                            Quote(m_users.GetName(row.user)),
                            " already have another gain",
                            m_time ? " at this time; keep one"
                                   : "; keep one, or add a column time_s");
            }
            if (timeS == 0)
            {
                loaded.history.initial(ap, user) = row.gain;
            }
            else
            {
                loaded.history.changes.push_back({timeS, row.gain, ap, user});
            }
        }
        return loaded;
    }

  private:
    struct Row
    {
        double timeS;
        double gain;
        uint32_t line;
        uint32_t ap : 18;
        uint32_t user : 14;
    };

    static_assert(MAX_APS < 1 << 18 && MAX_USERS < 1 << 14);

    static bool IsUnit(const std::string& cell)
    {
        const std::string word = NormalizeLabel(cell);
        return word == "db" || word == "linear";
    }

    void AddNote(const std::string& note)
    {
        if (!note.empty())
        {
            m_notes.push_back("in " + m_file.name + ", " + note);
        }
    }

    /// The only column of a kind, or else the one with its proper name.
    std::size_t ChooseColumn(LabelKind kind, const std::string& proper)
    {
        const auto& columns = m_header.columns[kind];
        if (columns.empty())
        {
            m_file.Fail(m_header.line,
                        "this long table has no column named ",
                        proper,
                        "; give the gains that name, and turn received powers into gains first");
        }
        const auto isProper = [&](std::size_t column) {
            return NormalizeLabel(m_header.names[column]) == proper;
        };
        if (columns.size() > 1 && std::count_if(columns.begin(), columns.end(), isProper) != 1)
        {
            m_file.Fail(m_header.line,
                        "both ",
                        Quote(m_header.names[columns[0]]),
                        " and ",
                        Quote(m_header.names[columns[1]]),
                        " could be the column ",
                        proper,
                        "; give one of them that name");
        }
        return columns.size() == 1 ? columns.front()
                                   : *std::find_if(columns.begin(), columns.end(), isProper);
    }

    void ChooseTimeUnit()
    {
        std::string name = NormalizeLabel(m_header.names[*m_time]);
        name.erase(std::remove(name.begin(), name.end(), '_'), name.end());
        if (name == "t" || name == "time" || name == "timestamp")
        {
            AddNote(Concat("the column ",
                           Quote(m_header.names[*m_time]),
                           " is taken as seconds; name it time_s or time_ms to say so"));
        }
        for (const auto& [unit, perSecond] :
             {std::pair("ms", 1e3), {"us", 1e6}, {"ns", 1e9}, {"min", 1.0 / 60}, {"h", 1.0 / 3600}})
        {
            for (const char* stem : {"t", "time", "timestamp"})
            {
                m_ticksPerSecond = name == Concat(stem, unit) ? perSecond : m_ticksPerSecond;
            }
        }
    }

    /// A header in a comment may have another separator, and R gives its row names no header cell.
    void FitFirstRow(const std::string& text)
    {
        const std::size_t width = m_header.names.size();
        const Cells cells = SplitCells(CutRemark(text), m_header.separator);
        m_margin = cells.size() == width + 1 && text.rfind("\"1\"", 0) == 0 && !cells.back().empty()
                       ? 1
                       : 0;
        for (char separator : SEPARATORS)
        {
            if (cells.size() == 1 && SplitCells(CutRemark(text), separator).size() == width)
            {
                m_header.separator = separator;
                return;
            }
        }
    }

    std::string Describe(const Cells& cells, std::size_t column) const
    {
        const std::string& cell = cells[m_margin + column];
        return Concat(m_file.name,
                      ", line ",
                      m_line,
                      ": ",
                      m_header.names[column],
                      " is ",
                      cell.empty() ? "empty" : Quote(cell));
    }

    double GetNumber(const Cells& cells, std::size_t column)
    {
        const std::string& cell = cells[m_margin + column];
        const double value = CellToReal(cell).value_or(NAN);
        if (std::isnan(value))
        {
            Refuse(Describe(cells, column),
                   "; it must be a number",
                   column == m_gain ? ", and a pair with no link needs no row" : " of seconds");
        }
        const auto mark = cell.find_first_of(".,");
        if (mark != std::string::npos &&
            std::exchange(m_decimalMark, cell[mark]) == (cell[mark] == '.' ? ',' : '.'))
        {
            Refuse(Describe(cells, column),
                   ", with another decimal mark than the numbers before it; use points or commas "
                   "throughout, and no thousands separators");
        }
        return value;
    }

    double GetTime(const Cells& cells)
    {
        const double timeS = GetNumber(cells, *m_time) / m_ticksPerSecond;
        if (timeS < 0 || timeS > GainHistory::MAX_TIME_S)
        {
            Refuse(Describe(cells, *m_time),
                   "; times count from the start of the run, so subtract the first");
        }
        return timeS;
    }

    double GetGain(const Cells& cells)
    {
        return m_scale.ToLinear(GetNumber(cells, m_gain), cells[m_margin + m_gain], [&] {
            return Describe(cells, m_gain);
        });
    }

    uint32_t GetNode(const Cells& cells, std::size_t column, NodeNames& names, uint32_t limit) const
    {
        const std::string& cell = cells[m_margin + column];
        const uint32_t known = names.GetCount();
        const uint32_t place = names.Add(cell);
        if (place == known)
        {
            const std::string& name = names.GetName(place);
            if (name.empty() || (IsMeantAsNumber(name) && !ToInteger(name)))
            {
                Refuse(Describe(cells, column),
                       "; it must be a name or a whole number of 0 or more");
            }
            if (IsSummaryName(name))
            {
                Refuse(Describe(cells, column), ", so the row sums up the others; take it out");
            }
            Require(place < limit,
                    Describe(cells, column),
                    ", which is past the limit of ",
                    limit,
                    " different ones");
        }
        return place;
    }

    TextFile m_file; //!< Only for its messages
    Header m_header;
    GainScale& m_scale;
    std::size_t m_ap{0};
    std::size_t m_user{0};
    std::size_t m_gain{0};
    std::optional<std::size_t> m_time;
    double m_ticksPerSecond{1};
    std::size_t m_margin{0};
    char m_decimalMark{0};
    std::size_t m_line{0};
    NodeNames m_aps;
    NodeNames m_users;
    std::deque<Row> m_rows;
    std::vector<std::string> m_notes;
};

} // namespace

bool
IsLongTable(const TextFile& file)
{
    return FindHeader(file).has_value();
}

LoadedGains
ParseLongTable(TextFile piece, const std::function<bool(TextFile&)>& readOn, GainScale& scale)
{
    LongTable table(piece, scale);
    do
    {
        for (const auto& line : piece.lines)
        {
            table.Take(line);
        }
    } while (readOn(piece));
    scale.Check(piece.name); // Values in the wrong unit would pass for other mistakes
    return table.Finish();
}

} // namespace ns3::cellfree
