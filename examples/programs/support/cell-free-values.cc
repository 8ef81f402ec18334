// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-values.h"

#include <cmath>
#include <map>

namespace ns3::cellfree
{

namespace
{

/// A number followed by one of the units, times that unit's factor.
std::optional<double>
ToQuantity(const std::string& text, const std::map<std::string, double>& units)
{
    const std::size_t split = text.find_last_of("0123456789.") + 1;
    const auto number = ToReal(text.substr(0, split));
    const auto unit = units.find(std::string(Trim(text.substr(split))));
    return number && unit != units.end() ? std::optional(*number * unit->second) : std::nullopt;
}

} // namespace

uint64_t
ParseInteger(const std::string& text, uint64_t least, uint64_t most)
{
    const std::size_t point = text.find('.');
    const bool whole = point != std::string::npos && text.substr(point) == ".0";
    const auto value = ToInteger(whole ? text.substr(0, point) : text);
    Require(value && *value >= least && *value <= most,
            "'",
            text,
            "' is not a whole number from ",
            least,
            " to ",
            most);
    return *value;
}

double
ParseReal(const std::string& text, double least, double most)
{
    const auto value = ToReal(text);
    Require(value && *value >= least && *value <= most,
            "'",
            text,
            "' is not a number from ",
            least,
            " to ",
            most,
            text.find(',') != std::string::npos ? "; write a decimal point" : "");
    return *value;
}

Time
ParseTime(const std::string& text, Time least)
{
    constexpr double mostS = 1e8;
    const auto seconds = ToQuantity(
        text,
        {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}, {"min", 60}, {"h", 3600}});
    Require(seconds && *seconds >= least.GetSeconds() * (1 - 1e-9) && *seconds <= mostS,
            "'",
            text,
            "' is not a time from ",
            least.GetSeconds(),
            "s to ",
            mostS,
            "s, such as 10s or 100ms");
    return NanoSeconds(std::llround(*seconds * 1e9));
}

DataRate
ParseRate(const std::string& text)
{
    const auto rate = ToQuantity(text,
                                 {{"", 1},
                                  {"bps", 1},
                                  {"b/s", 1},
                                  {"kbps", 1e3},
                                  {"Kbps", 1e3},
                                  {"kb/s", 1e3},
                                  {"Kb/s", 1e3},
                                  {"Mbps", 1e6},
                                  {"Mb/s", 1e6},
                                  {"Gbps", 1e9},
                                  {"Gb/s", 1e9}});
    Require(rate && (*rate == 0 || *rate >= 1) && *rate <= 1e11,
            "'",
            text,
            "' is not a rate from 0 to 100Gbps, such as 2Mbps or 500kbps");
    return {static_cast<uint64_t>(std::llround(*rate))};
}

bool
ParseSwitch(const std::string& text)
{
    const std::string word = ToLower(text);
    const bool off = word == "0" || word == "false";
    Require(off || word.empty() || word == "1" || word == "true",
            "'",
            text,
            "' is neither true nor false");
    return !off;
}

std::string
ToSwitch(const std::string& text)
{
    return ParseSwitch(text) ? "true" : "false";
}

} // namespace ns3::cellfree
