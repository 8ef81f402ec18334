// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-drop-reason.h"

#include "../base/cell-free-text.h"

namespace ns3::cellfree
{

std::ostream&
operator<<(std::ostream& stream, DropReason reason)
{
    constexpr Choices<DropReason, 5> names{{{DropReason::QUEUE_FULL, "queue-full"},
                                            {DropReason::RETRY_LIMIT, "retry-limit"},
                                            {DropReason::SWITCHED_OFF, "switched-off"},
                                            {DropReason::NO_DESTINATION, "no-destination"},
                                            {DropReason::TOO_LARGE, "too-large"}}};
    return stream << NameOf(names, reason);
}

} // namespace ns3::cellfree
