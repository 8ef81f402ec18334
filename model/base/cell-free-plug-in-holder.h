// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PLUG_IN_HOLDER_H
#define CELL_FREE_PLUG_IN_HOLDER_H

#include "cell-free-plug-in.h"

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

    Ptr<Interface> Get() const
    {
        return m_chosen;
    }

    /// The part, initialised.
    Interface& Use() const
    {
        if (!m_chosen->IsInitialized())
        {
            m_chosen->Initialize();
        }
        return *m_chosen;
    }

    /// Disposes of the part. The built-in one takes its place.
    void Release()
    {
        if (m_chosen != m_builtIn)
        {
            m_chosen->Dispose();
            m_chosen = m_builtIn;
        }
    }

  private:
    Ptr<Interface> m_builtIn;
    Ptr<Interface> m_chosen;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PLUG_IN_HOLDER_H
