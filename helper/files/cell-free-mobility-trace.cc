// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-cells.h"
#include "cell-free-layout-parsers.h"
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

/// One Tcl command about a node, such as: $ns_ at 1 "$node_(0) setdest 20 30 1.5"
struct Command
{
    const TextFile& file;
    std::size_t line;
    Cells words; //!< From the node on
    std::optional<double> timeS{};

    double GetNumber(std::size_t word, double least, double most) const
    {
        const auto value = CellToReal(words[word]);
        if (!value || !(*value >= least && *value <= most))
        {
            file.Fail(line, Quote(words[word]), " must be a number from ", least, " to ", most);
        }
        return *value;
    }

    double GetCoordinate(std::size_t word) const
    {
        return GetNumber(word, -MAX_COORDINATE, MAX_COORDINATE);
    }

    /// The number in $node_(0), $node(0) or $g(0).
    std::optional<uint64_t> GetNode() const
    {
        const std::string& word = words.front();
        const std::size_t open = word.find('(');
        const std::string name = word.substr(0, open);
        const auto node =
            (name == "$node_" || name == "$node" || name == "$g") && word.back() == ')'
                ? ToInteger(word.substr(open + 1, word.size() - open - 2))
                : std::nullopt;
        if (node && *node >= MAX_USERS)
        {
            file.Fail(line, "node ", *node, " is past the limit of ", MAX_USERS, " users");
        }
        return node;
    }

    bool IsActivity() const
    {
        return timeS && words.size() == 2 && (words[1] == "start" || words[1] == "stop");
    }

    /// For ns-2's oracle of hop counts, or to switch its own random motion off.
    bool IsBookkeeping() const
    {
        return words[0] == "$god_" || words[0] == "create-god" ||
               (words.size() > 1 && words[0] == "set" && words[1] == "god_") ||
               (words.size() == 3 && words[1] == "random-motion" && words[2] == "0");
    }
};

template <typename Take>
void
ForEachCommand(const TextFile& file, const Take& take)
{
    for (std::size_t line = 1; line <= file.lines.size(); ++line)
    {
        std::string text = file.lines[line - 1].substr(0, file.lines[line - 1].find_first_of("#%"));
        std::replace_if(
            text.begin(),
            text.end(),
            [](char c) { return c == '"' || c == ';' || c == '{' || c == '}'; },
            ' ');
        Command command{file, line, SplitCells(text, ' ')};
        Cells& words = command.words;
        if (words.size() > 3 && (words[0] == "$ns_" || words[0] == "$ns") && words[1] == "at")
        {
            command.timeS = command.GetNumber(2, 0, LATEST_S);
            words.erase(words.begin(), words.begin() + 3);
        }
        if (!words.empty() && !command.IsBookkeeping())
        {
            take(command);
        }
    }
}

[[noreturn]] void
RefuseMovement(const Command& command)
{
    const char* advice =
        "expected $node_(0) set X_ 10, or $ns_ at 1 \"$node_(0) setdest 20 30 1.5\"";
    if (command.IsActivity())
    {
        advice = "it belongs in an activity file, which --presence takes";
    }
    else if (command.words[0][0] == '<')
    {
        advice = "convert SUMO's XML with traceExporter.py --ns2mobility-output";
    }
    command.file.Fail(command.line,
                      Quote(command.file.lines[command.line - 1]),
                      " is no ns-2 movement; ",
                      advice);
}

void
AddMovement(const Command& command, std::map<uint64_t, Track>& tracks)
{
    const Cells& words = command.words;
    const auto node = command.GetNode();
    if (!node || words.size() < 4)
    {
        RefuseMovement(command);
    }
    Track& track = tracks.try_emplace(*node, Track{command.line, {}, {}}).first->second;
    const std::size_t axis =
        words.size() == 4 && words[2].size() == 2 && words[2][1] == '_' ? words[2][0] - 'X' : 3;
    if (axis < 3 && words[1] == "set")
    {
        if (command.timeS)
        {
            track.orders.push_back({*command.timeS, {}, {}});
        }
        (command.timeS ? track.orders.back().target : track.start)[axis] = command.GetCoordinate(3);
    }
    else if (command.timeS && words[1] == "setdest" && (words.size() == 5 || words.size() == 6))
    {
        Order order{*command.timeS, {}, command.GetNumber(words.size() - 1, 0, 1e6)};
        for (std::size_t i = 2; i + 1 < words.size(); ++i)
        {
            order.target[i - 2] = command.GetCoordinate(i);
        }
        track.orders.push_back(order);
    }
    else
    {
        RefuseMovement(command);
    }
}

void
RefuseGap(const TextFile& file, std::size_t line, uint64_t node, std::size_t expected)
{
    if (node != expected)
    {
        file.Fail(line,
                  "node ",
                  node,
                  " is here, but node ",
                  expected,
                  " is nowhere; number the nodes from 0 with no gap");
    }
}

Vector
Interpolate(const Vector& from, const Vector& to, double share)
{
    return {from.x + share * (to.x - from.x),
            from.y + share * (to.y - from.y),
            from.z + share * (to.z - from.z)};
}

Journey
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
    if (track.orders.empty())
    {
        return {path, {Time(0), Time::Max()}};
    }
    const Order& first = track.orders.front();
    const Time start = Seconds(first.timeS);
    const Time last = Seconds(track.orders.back().timeS);
    return {path,
            {start, last > start ? last : path.back().time}, // A single movement counts to its end
            first.speed && first.target[0] == track.start[0] && first.target[1] == track.start[1]};
}

/// @param switches one node's starts and stops, in the file's order
std::vector<Visit>
PairUp(const std::vector<Command>& switches)
{
    std::multimap<Time, const Command*> ordered;
    for (const auto& command : switches)
    {
        ordered.emplace(Seconds(*command.timeS), &command);
    }
    std::vector<Visit> visits;
    for (const auto& [time, command] : ordered)
    {
        const bool starts = command->words[1] == "start";
        if (starts == (!visits.empty() && visits.back().end == Time::Max()))
        {
            command->file.Fail(command->line,
                               "node ",
                               *command->GetNode(),
                               starts ? " starts while it is on" : " stops while it is off",
                               "; its starts and stops must take turns, from a start");
        }
        if (!starts)
        {
            visits.back().end = time;
        }
        else if (!visits.empty() && visits.back().end == time)
        {
            visits.back().end = Time::Max();
        }
        else
        {
            visits.push_back({time, Time::Max()});
        }
    }
    return visits;
}

} // namespace

std::vector<Journey>
ParseJourneys(const TextFile& file)
{
    std::map<uint64_t, Track> tracks;
    ForEachCommand(file, [&tracks](const Command& command) { AddMovement(command, tracks); });
    if (tracks.empty())
    {
        file.Fail(0,
                  "the file is empty; an ns-2 trace starts with lines such as $node_(0) set X_ 10");
    }
    std::vector<Journey> journeys;
    std::vector<Vector> places;
    for (const auto& [node, track] : tracks)
    {
        RefuseGap(file, track.line, node, journeys.size());
        if (!track.start[0] || !track.start[1])
        {
            file.Fail(track.line,
                      "node ",
                      node,
                      " has no start; add $node_(",
                      node,
                      ") set X_ and set Y_");
        }
        journeys.push_back(Follow(track));
        for (const auto& waypoint : journeys.back().path)
        {
            places.push_back(waypoint.position);
        }
    }
    RefuseDegrees(file, tracks.begin()->second.line, places);
    return journeys;
}

std::vector<std::vector<Waypoint>>
ParseMobilityTrace(const TextFile& file)
{
    std::vector<std::vector<Waypoint>> paths;
    for (auto& journey : ParseJourneys(file))
    {
        paths.push_back(std::move(journey.path));
    }
    return paths;
}

std::vector<std::vector<Visit>>
ParseActivity(const TextFile& file)
{
    constexpr const char* form = "an activity file has lines such as $ns_ at 2.0 \"$g(0) start\"";
    std::map<uint64_t, std::vector<Command>> switches;
    ForEachCommand(file, [&](const Command& command) {
        if (!command.IsActivity() || !command.GetNode())
        {
            file.Fail(command.line,
                      Quote(file.lines[command.line - 1]),
                      " is no start or stop; ",
                      form);
        }
        switches[*command.GetNode()].push_back(command);
    });
    if (switches.empty())
    {
        file.Fail(0, "the file is empty; ", form);
    }
    std::vector<std::vector<Visit>> visits;
    for (const auto& [node, commands] : switches)
    {
        RefuseGap(file, commands.front().line, node, visits.size());
        visits.push_back(PairUp(commands));
    }
    return visits;
}

} // namespace ns3::cellfree
