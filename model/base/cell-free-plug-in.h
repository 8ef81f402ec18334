// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PLUG_IN_H
#define CELL_FREE_PLUG_IN_H

#include "ns3/object.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * What the parts that a script can replace have in common. A network initialises each before its
 * first use, and disposes of it at the end.
 */
class PlugIn : public Object
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /// Override it if the part has random variables. @return the number of streams used
    virtual int64_t AssignStreams(int64_t stream);
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PLUG_IN_H
