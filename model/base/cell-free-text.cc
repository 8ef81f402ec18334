// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-text.h"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace ns3::cellfree
{

std::string_view
Trim(std::string_view text)
{
    const auto first = text.find_first_not_of(" \t");
    if (first == std::string_view::npos)
    {
        return {};
    }
    return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::string
ToLower(std::string_view text)
{
    std::string lower(text);
    std::transform(lower.begin(), lower.end(), lower.begin(), [](char c) {
        return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    });
    return lower;
}

std::vector<std::string>
Split(std::string_view text, char separator)
{
    std::vector<std::string> pieces;
    while (true)
    {
        const auto end = text.find(separator);
        pieces.emplace_back(Trim(text.substr(0, end)));
        if (end == std::string_view::npos)
        {
            return pieces;
        }
        text.remove_prefix(end + 1);
    }
}

std::optional<uint64_t>
ToInteger(std::string_view text)
{
    uint64_t value = 0;
    const char* last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data(), last, value);
    return error == std::errc() && end == last ? std::optional(value) : std::nullopt;
}

std::optional<double>
ToReal(std::string_view text)
{
    // strtod would also take leading blanks, hexadecimal and "nan(...)".
    if (text.empty() || text.find_first_of("xX( \t\n\v\f\r") != std::string_view::npos)
    {
        return std::nullopt;
    }
    const std::string copy(text);
    char* end = nullptr;
    errno = 0;
    const double value = std::strtod(copy.c_str(), &end);
    const bool overflowed = errno == ERANGE && std::isinf(value);
    return end == copy.c_str() + copy.size() && !overflowed ? std::optional(value) : std::nullopt;
}

std::vector<double>
ParseAmounts(const std::string& text)
{
    std::vector<double> amounts;
    for (const auto& entry : Split(text, ','))
    {
        const double value = ToReal(entry).value_or(-1);
        Require(std::isfinite(value) && value >= 0,
                "'",
                entry,
                "' is not a number of 0 or more; give one for all users, or one for each");
        amounts.push_back(value);
    }
    return amounts;
}

} // namespace ns3::cellfree
