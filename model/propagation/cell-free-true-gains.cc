// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-true-gains.h"

#include "../base/cell-free-attributes.h"
#include "cell-free-link-geometry.h"
#include "cell-free-shadowing-loss-model.h"

#include "ns3/abort.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <sstream>

namespace ns3::cellfree
{

namespace
{

/// After so many the timer rests until the next look, so that it never keeps a simulation alive.
constexpr uint32_t MAX_UNREAD_REFRESHES = 1000;

Time
FindNextMultiple(Time interval)
{
    NS_ABORT_MSG_IF(interval.IsZero(),
                    "cell-free: GainUpdateInterval is below the time resolution");
    return TimeStep((Simulator::Now().GetTimeStep() / interval.GetTimeStep() + 1) *
                    interval.GetTimeStep());
}

GainTable::Ends
FindEnds(const NodeContainer& nodes, const char* role)
{
    GainTable::Ends ends;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        ends.push_back(nodes.Get(i)->GetObject<MobilityModel>());
        NS_ABORT_MSG_UNLESS(
            ends.back(),
            "cell-free: "
                << role << " " << i << " (node " << nodes.Get(i)->GetId()
                << ") has no MobilityModel; install one, or give the channel fixed gains");
    }
    return ends;
}

/// Prints an object's attributes, and those of the objects that they point to.
void
PrintAttributes(std::ostream& stream, const Object& object, int depth)
{
    for (TypeId type = object.GetInstanceTypeId(); type != Object::GetTypeId() && type.HasParent();
         type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto attribute = type.GetAttribute(i);
            const Ptr<AttributeValue> value = attribute.checker->Create();
            if (!attribute.accessor->HasGetter() || !attribute.accessor->Get(&object, *value))
            {
                continue;
            }
            stream << ' ' << value->SerializeToString(attribute.checker);
            if (const auto real = DynamicCast<DoubleValue>(value))
            {
                stream << ' ' << real->Get();
            }
            const auto pointer = DynamicCast<PointerValue>(value);
            if (pointer && pointer->GetObject() && depth > 0)
            {
                PrintAttributes(stream, *pointer->GetObject(), depth - 1);
            }
        }
    }
}

} // namespace

std::size_t
ApplyChanges(const GainHistory& history, std::size_t next, Time time, RealMatrix& gains)
{
    for (double dueS = -1; next < history.changes.size(); ++next)
    {
        const auto& change = history.changes[next];
        // The first test keeps a far time from overflowing the clock.
        if (change.timeS != dueS &&
            (change.timeS > time.GetSeconds() + 1 || Seconds(change.timeS) > time))
        {
            break;
        }
        dueS = change.timeS;
        gains(change.ap, change.user) = change.gain;
    }
    return next;
}

TrueGains::TrueGains(std::function<Settings()> getSettings)
    : m_getSettings(std::move(getSettings))
{
}

void
TrueGains::SetNodes(const NodeContainer& aps, const NodeContainer& users)
{
    m_aps = aps;
    m_users = users;
    Reset();
}

void
TrueGains::Reset()
{
    m_table.reset();
    for (auto model = m_getSettings().loss; model; model = model->GetNext())
    {
        if (const auto shadowing = DynamicCast<ShadowingLossModel>(model))
        {
            shadowing->NumberNodes({m_aps, m_users});
        }
    }
}

void
TrueGains::Start()
{
    ShareCarrier(m_getSettings());
    if (m_table)
    {
        Get();
    }
    m_started = true;
}

void
TrueGains::Release()
{
    m_timer.Cancel();
    m_companion = nullptr;
    m_table.reset();
    m_aps = m_users = {};
}

void
TrueGains::Fix(const RealMatrix& gains)
{
    NS_ABORT_MSG_UNLESS(
        gains.size() > 0 && gains.rows() == m_aps.GetN() && gains.cols() == m_users.GetN(),
        "cell-free: gains of " << gains.rows() << " by " << gains.cols() << " for a network of "
                               << m_aps.GetN() << " APs and " << m_users.GetN() << " users");
    NS_ABORT_MSG_UNLESS(gains.allFinite() && gains.minCoeff() >= 0,
                        "cell-free: gains must be linear, finite and not negative");
    if (!m_companion)
    {
        m_timer.Cancel();
    }
    m_fixed = gains;
    m_history.reset();
}

void
TrueGains::Follow(std::shared_ptr<const GainHistory> history)
{
    Fix(history->initial);
    m_history = std::move(history);
    m_nextChange = 0;
}

void
TrueGains::Accompany(std::function<void()> companion)
{
    m_companion = std::move(companion);
}

void
TrueGains::ShareCarrier(const Settings& settings)
{
    AbortIfRefused([&] {
        cellfree::ShareCarrier(settings.carrierHz,
                               settings.loss,
                               m_started ? 0 : m_sharedCarrierHz);
    });
    m_sharedCarrierHz = settings.carrierHz;
}

std::string
TrueGains::Describe(const Settings& settings) const
{
    std::ostringstream text;
    text << std::hexfloat << settings.userPowerW;
    for (auto model = settings.loss; model; model = model->GetNext())
    {
        text << ' ' << PeekPointer(model);
        PrintAttributes(text, *model, 2);
        if (DynamicCast<MatrixPropagationLossModel>(model))
        {
            // Its losses are no attributes, but it draws nothing.
            const auto next = model->GetNext();
            model->SetNext(nullptr);
            const RealMatrix gains =
                GainTable(model, FindEnds(m_aps, "AP"), FindEnds(m_users, "user")).Get();
            text.write(reinterpret_cast<const char*>(gains.data()), gains.size() * sizeof(double));
            model->SetNext(next);
        }
    }
    return text.str();
}

void
TrueGains::Build(const Settings& settings)
{
    NS_ABORT_MSG_UNLESS(settings.loss, "cell-free: the channel has no PropagationLossModel");
    Reset();
    m_description = m_started ? "" : Describe(settings);
    const auto aps = FindEnds(m_aps, "AP");
    const auto users = FindEnds(m_users, "user");
    const auto stands = [](const Ptr<MobilityModel>& end) {
        return static_cast<bool>(DynamicCast<ConstantPositionMobilityModel>(end));
    };
    m_anyMobile = !std::all_of(aps.begin(), aps.end(), stands) ||
                  !std::all_of(users.begin(), users.end(), stands);
    m_table.emplace(settings.loss, aps, users, settings.userPowerW);
    m_nextRefresh = FindNextMultiple(settings.interval);
    if (m_companion)
    {
        m_companion();
    }
}

void
TrueGains::RefreshIfDue(const Settings& settings)
{
    if (Simulator::Now() >= m_nextRefresh)
    {
        ShareCarrier(settings);
        if (m_table && m_fixed.size() == 0)
        {
            m_table->Refresh(settings.updateStanding);
        }
        m_nextRefresh = FindNextMultiple(settings.interval);
        if (m_companion)
        {
            m_companion();
        }
    }
    else if (!m_started && Simulator::Now().IsZero())
    {
        m_table->Refresh(false); // The script may still be placing its nodes
    }
    if (m_started && (m_anyMobile || settings.updateStanding || m_companion) &&
        m_timer.IsExpired() && m_unreadRefreshes < MAX_UNREAD_REFRESHES && !Simulator::IsFinished())
    {
        m_timer = Simulator::Schedule(m_nextRefresh - Simulator::Now(), &TrueGains::OnTimer, this);
    }
}

void
TrueGains::OnTimer()
{
    ++m_unreadRefreshes;
    if (m_table || m_companion)
    {
        RefreshIfDue(m_getSettings());
    }
}

const RealMatrix&
TrueGains::Get()
{
    if (m_history)
    {
        m_nextChange = ApplyChanges(*m_history, m_nextChange, Simulator::Now(), m_fixed);
    }
    const bool isFixed = m_fixed.size() > 0;
    if (isFixed && !m_companion)
    {
        return m_fixed;
    }
    const Settings settings = m_getSettings();
    if (!isFixed && (!m_table || !m_started))
    {
        ShareCarrier(settings);
        if (!m_table || Describe(settings) != m_description)
        {
            Build(settings);
        }
    }
    m_unreadRefreshes = 0;
    RefreshIfDue(settings);
    return isFixed ? m_fixed : m_table->Get();
}

} // namespace ns3::cellfree
