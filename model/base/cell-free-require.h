// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_REQUIRE_H
#define CELL_FREE_REQUIRE_H

#include <sstream>
#include <stdexcept>
#include <string>

namespace ns3::cellfree
{

/// The parts one after the other, as a stream prints them.
template <typename... Parts>
std::string
Concat(const Parts&... parts)
{
    std::ostringstream text;
    (text << ... << parts);
    return text.str();
}

/// Throws std::invalid_argument with the parts as its message.
template <typename... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void
Refuse(const Parts&... parts)
{
    throw std::invalid_argument(Concat(parts...));
}

/// Refuses unless the condition holds. Unlike NS_ASSERT, it stays in optimised builds.
template <typename... Parts>
void
Require(bool condition, const Parts&... parts)
{
    if (!condition)
    {
        Refuse(parts...);
    }
}

} // namespace ns3::cellfree

#endif // CELL_FREE_REQUIRE_H
