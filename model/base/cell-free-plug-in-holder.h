// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PLUG_IN_HOLDER_H
#define CELL_FREE_PLUG_IN_HOLDER_H

#include "cell-free-plug-in.h"

#include "ns3/abort.h"

#include <algorithm>
#include <vector>

namespace ns3::cellfree
{

/// Holds the part that a script chose, or else the built-in one.
template <typename Interface>
class PlugInHolder
{
  public:
    explicit PlugInHolder(Ptr<Interface> builtIn)
        : m_builtIn(builtIn),
          m_chosen(builtIn)
    {
    }

    /// @param part null for the built-in one
    void Set(Ptr<Interface> part)
    {
        m_chosen = part ? part : m_builtIn;
    }

    /// Replaces the built-in part. A part that a script chose stays.
    void SetBuiltIn(Ptr<Interface> part)
    {
        m_chosen = m_chosen == m_builtIn ? part : m_chosen;
        m_builtIn = part;
    }

    Ptr<Interface> Get() const
    {
        return m_chosen;
    }

    /// The part, initialised. Aborts on one that another network has used, since it keeps state.
    Interface& Use() const
    {
        if (std::find(m_used.begin(), m_used.end(), m_chosen) == m_used.end())
        {
            NS_ABORT_MSG_IF(m_chosen->IsInitialized(),
                            "cell-free: this "
                                << m_chosen->GetInstanceTypeId().GetName()
                                << " serves or has served another network; name its type to "
                                   "CellFreeHelper, which makes one for each");
            m_chosen->Initialize();
            m_used.push_back(m_chosen);
        }
        return *m_chosen;
    }

    /// Disposes of every part that was used. The built-in one takes their place.
    void Release()
    {
        for (const auto& part : m_used)
        {
            if (part != m_builtIn)
            {
                part->Dispose();
            }
        }
        m_used.assign(m_builtIn->IsInitialized() ? 1 : 0, m_builtIn);
        m_chosen = m_builtIn;
    }

  private:
    Ptr<Interface> m_builtIn;
    Ptr<Interface> m_chosen;
    mutable std::vector<Ptr<Interface>> m_used;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PLUG_IN_HOLDER_H
