// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_VALUES_H
#define CELL_FREE_VALUES_H

#include "../../../model/base/cell-free-text.h"

#include "ns3/data-rate.h"
#include "ns3/nstime.h"

namespace ns3::cellfree
{

/// A whole number in a range, also as 50.0. These parsers refuse anything else, and say what would
/// be right.
uint64_t ParseInteger(const std::string& text, uint64_t least, uint64_t most);

/// A number in a range.
double ParseReal(const std::string& text, double least, double most);

/// A time such as 100ms; a bare number is seconds.
Time ParseTime(const std::string& text, Time least);

/// A rate such as 2Mbps.
DataRate ParseRate(const std::string& text);

/// true or false, also as 1 or 0; nothing means true.
bool ParseSwitch(const std::string& text);

/// A switch as a boolean attribute spells it.
std::string ToSwitch(const std::string& text);

/// Runs an action, and puts a flag's name before its refusal.
template <typename Action>
auto
BlameFlag(const std::string& flag, Action action)
{
    try
    {
        return action();
    }
    catch (const std::invalid_argument& refusal)
    {
        Refuse(flag, ": ", refusal.what());
    }
}

} // namespace ns3::cellfree

#endif // CELL_FREE_VALUES_H
