// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TEXT_H
#define CELL_FREE_TEXT_H

#include "cell-free-require.h"

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ns3::cellfree
{

/// The text without blanks at either end.
std::string_view Trim(std::string_view text);

/// The text with ASCII letters in lower case.
std::string ToLower(std::string_view text);

/// The trimmed pieces between separators, empty ones too.
std::vector<std::string> Split(std::string_view text, char separator);

/// The value, if the whole text is digits.
std::optional<uint64_t> ToInteger(std::string_view text);

/// The value, if the whole text is a decimal number, an infinity or NaN.
std::optional<double> ToReal(std::string_view text);

/// A list such as "1,2.5,0" of finite numbers that are not negative. Refuses anything else.
std::vector<double> ParseAmounts(const std::string& text);

/// The names that users write for an enumeration. The first is the default.
template <typename Enum, std::size_t N>
using Choices = std::array<std::pair<Enum, const char*>, N>;

/// The names, with commas between them.
template <typename Enum, std::size_t N>
std::string
ListNames(const Choices<Enum, N>& choices)
{
    std::string list;
    for (const auto& choice : choices)
    {
        list += Concat(list.empty() ? "" : ", ", choice.second);
    }
    return list;
}

/// The value with this name. Refuses an unknown name, and lists the known ones.
template <typename Enum, std::size_t N>
Enum
Choose(const Choices<Enum, N>& choices, const std::string& name)
{
    for (const auto& choice : choices)
    {
        if (choice.second == name)
        {
            return choice.first;
        }
    }
    Refuse("'", name, "' is unknown; use one of ", ListNames(choices));
}

/// The name of a value.
template <typename Enum, std::size_t N>
std::string
NameOf(const Choices<Enum, N>& choices, Enum value)
{
    for (const auto& choice : choices)
    {
        if (choice.first == value)
        {
            return choice.second;
        }
    }
    Refuse(static_cast<int>(value), " stands for none of ", ListNames(choices));
}

} // namespace ns3::cellfree

#endif // CELL_FREE_TEXT_H
