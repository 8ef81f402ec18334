// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_NODE_TRACE_H
#define CELL_FREE_NODE_TRACE_H

// The devices' headers need this one. Scripts should not rely on anything in namespace internal.

#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <type_traits>

namespace ns3::cellfree::internal
{

/**
 * A trace source that fires in the event context of its own node, whichever node causes it. That
 * takes an event at the same instant, but only if somebody listens.
 */
template <typename... Args>
class NodeTrace : public TracedCallback<Args...>
{
  public:
    /// @param owner the device that holds this source
    void Fire(const NetDevice& owner, Args... args)
    {
        if (this->IsEmpty())
        {
            return;
        }
        const uint32_t context = Simulator::GetContext();
        const bool isOwn = context == Simulator::NO_CONTEXT || context == owner.GetNode()->GetId();
        if (isOwn && m_underWay == 0)
        {
            (*this)(args...);
            return;
        }
        ++m_underWay;
        Simulator::ScheduleWithContext(owner.GetNode()->GetId(),
                                       Time(0),
                                       &NodeTrace::Arrive,
                                       this,
                                       args...);
    }

  private:
    void Arrive(std::decay_t<Args>... args)
    {
        --m_underWay;
        (*this)(args...);
    }

    uint32_t m_underWay{0}; //!< A later call must not overtake these
};

/// A NodeTrace whose owner learns of listeners, so that it need compute nothing until there is one.
template <typename... Args>
class DemandedTrace : public NodeTrace<Args...>
{
  public:
    // A trace source's accessor finds these two before those of the base.
    void ConnectWithoutContext(const CallbackBase& callback)
    {
        TracedCallback<Args...>::ConnectWithoutContext(callback);
        m_demanded();
    }

    void Connect(const CallbackBase& callback, std::string path)
    {
        TracedCallback<Args...>::Connect(callback, path);
        m_demanded();
    }

    /// @param demanded called for each new listener, and at once if there is one already
    void OnDemand(std::function<void()> demanded)
    {
        m_demanded = std::move(demanded);
        if (!this->IsEmpty())
        {
            m_demanded();
        }
    }

  private:
    std::function<void()> m_demanded{[] {}};
};

} // namespace ns3::cellfree::internal

#endif // CELL_FREE_NODE_TRACE_H
