// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-cells.h"
#include "cell-free-parsers.h"

#include <algorithm>
#include <cmath>
#include <map>

// ns-3's Ns2MobilityHelper skips in silence whatever it cannot parse, which includes every line of
// a file with Windows line ends. A user would then simulate nodes that stand still.

namespace ns3::cellfree
{

namespace
{

constexpr double LATEST_S = 1e9;

/// A setdest, or with no speed a jump of one coordinate.
struct Order
{
    double timeS;
    std::array<std::optional<double>, 3> target;
    std::optional<double> speed;
};

struct Track
{
    std::size_t line{0};
    std::array<std::optional<double>, 3> start;
    std::vector<Order> orders;
};

class TraceParser
{
  public:
    explicit TraceParser(const TextFile& file)
        : m_file(file)
    {
        for (m_line = 1; m_line <= file.lines.size(); ++m_line)
        {
            std::string text =
                file.lines[m_line - 1].substr(0, file.lines[m_line - 1].find_first_of("#%"));
            std::replace_if(
                text.begin(),
                text.end(),
                [](char c) { return c == '"' || c == ';'; },
                ' ');
            if (!Trim(text).empty() && text.find("$god_") == std::string::npos)
            {
                Parse(SplitCells(text, ' '));
            }
        }
    }

    std::map<uint64_t, Track> tracks;

  private:
    void Parse(Cells words)
    {
        std::optional<double> time;
        if (words.size() > 3 && words[0] == "$ns_" && words[1] == "at")
        {
            time = GetNumber(words[2], 0, LATEST_S);
            words.erase(words.begin(), words.begin() + 3);
        }
        const std::size_t axis =
            words.size() == 4 && words[2].size() == 2 && words[2][1] == '_' ? words[2][0] - 'X' : 3;
        if (axis < 3 && words[1] == "set")
        {
            Track& track = GetTrack(words[0]);
            if (time)
            {
                track.orders.push_back({*time, {}, {}});
            }
            (time ? track.orders.back().target : track.start)[axis] = GetCoordinate(words[3]);
        }
        else if (time && words.size() == 5 && words[1] == "setdest")
        {
            GetTrack(words[0]).orders.push_back({*time,
                                                 {GetCoordinate(words[2]), GetCoordinate(words[3])},
                                                 GetNumber(words[4], 0, 1e6)});
        }
        else
        {
            FailLine();
        }
    }

    [[noreturn]] void FailLine() const
    {
        m_file.Fail(m_line,
                    Quote(m_file.lines[m_line - 1]),
                    " is no ns-2 movement; expected $node_(0) set X_ 10, or $ns_ at 1 \"$node_(0) "
                    "setdest 20 30 1.5\"");
    }

    Track& GetTrack(const std::string& word)
    {
        const std::string_view prefix = "$node_(";
        const bool framed = word.rfind(prefix, 0) == 0 && word.back() == ')';
        const auto node =
            framed ? ToInteger(word.substr(prefix.size(), word.size() - prefix.size() - 1))
                   : std::nullopt;
        if (!node)
        {
            FailLine();
        }
        if (*node >= MAX_USERS)
        {
            m_file.Fail(m_line, "node ", *node, " is past the limit of ", MAX_USERS, " users");
        }
        return tracks.try_emplace(*node, Track{m_line, {}, {}}).first->second;
    }

    double GetNumber(const std::string& word, double least, double most) const
    {
        const auto value = CellToReal(word);
        if (!value || !(*value >= least && *value <= most))
        {
            m_file.Fail(m_line, Quote(word), " must be a number from ", least, " to ", most);
        }
        return *value;
    }

    double GetCoordinate(const std::string& word) const
    {
        return GetNumber(word, -MAX_COORDINATE, MAX_COORDINATE);
    }

    const TextFile& m_file;
    std::size_t m_line{0};
};

Vector
Interpolate(const Vector& from, const Vector& to, double share)
{
    return {from.x + share * (to.x - from.x),
            from.y + share * (to.y - from.y),
            from.z + share * (to.z - from.z)};
}

std::vector<Waypoint>
Follow(Track track)
{
    std::stable_sort(track.orders.begin(), track.orders.end(), [](const Order& a, const Order& b) {
        return a.timeS < b.timeS;
    });
    std::vector<Waypoint> path{
        {Time(0), {*track.start[0], *track.start[1], track.start[2].value_or(0)}}};
    for (const auto& order : track.orders)
    {
        // An order ends the move that is under way.
        const Time now = Seconds(order.timeS);
        if (path.back().time > now)
        {
            const Waypoint& from = path[path.size() - 2];
            const double share =
                (now - from.time).GetSeconds() / (path.back().time - from.time).GetSeconds();
            const Vector reached = Interpolate(from.position, path.back().position, share);
            path.pop_back();
            if (path.back().time < now)
            {
                path.emplace_back(now, reached);
            }
        }
        else if (path.back().time < now)
        {
            path.emplace_back(now, Vector(path.back().position));
        }
        const Vector here = path.back().position;
        const Vector target(order.target[0].value_or(here.x),
                            order.target[1].value_or(here.y),
                            order.target[2].value_or(here.z));
        if (!order.speed)
        {
            if (path.size() > 1 && path[path.size() - 2].time < now - TimeStep(1))
            {
                path.insert(path.end() - 1, {now - TimeStep(1), here});
            }
            path.back().position = target;
        }
        else if (*order.speed > 0)
        {
            const double neededS = CalculateDistance(here, target) / *order.speed;
            const double share = neededS > LATEST_S ? LATEST_S / neededS : 1;
            path.emplace_back(now +
                                  std::max(Seconds(share * std::min(neededS, 1e300)), TimeStep(1)),
                              Interpolate(here, target, share));
        }
    }
    return path;
}

} // namespace

std::vector<std::vector<Waypoint>>
ParseMobilityTrace(const TextFile& file)
{
    const TraceParser parser(file);
    if (parser.tracks.empty())
    {
        file.Fail(0,
                  "the file is empty; an ns-2 trace starts with lines such as $node_(0) set X_ 10");
    }
    std::vector<std::vector<Waypoint>> paths;
    std::vector<Vector> places;
    for (const auto& [node, track] : parser.tracks)
    {
        if (node != paths.size())
        {
            file.Fail(track.line,
                      "node ",
                      node,
                      " is here, but node ",
                      paths.size(),
                      " is nowhere; number the nodes from 0 with no gap");
        }
        if (!track.start[0] || !track.start[1])
        {
            file.Fail(track.line,
                      "node ",
                      node,
                      " has no start; add $node_(",
                      node,
                      ") set X_ and set Y_");
        }
        paths.push_back(Follow(track));
        for (const auto& waypoint : paths.back())
        {
            places.push_back(waypoint.position);
        }
    }
    RefuseDegrees(file, parser.tracks.begin()->second.line, places);
    return paths;
}

} // namespace ns3::cellfree
