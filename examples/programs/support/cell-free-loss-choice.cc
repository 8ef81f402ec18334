// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-loss-choice.h"

#include "../../../model/base/cell-free-text.h"
#include "cell-free-attribute-defaults.h"

#include "ns3/cell-free-shadowing-loss-model.h"
#include "ns3/cell-free-three-slope-loss-model.h"
#include "ns3/channel-condition-model.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// Calls visit(held object or null, full name) for each attribute of an object and of those that it
/// holds.
template <typename Visit>
void
VisitAttributes(const Ptr<Object>& object, const Visit& visit)
{
    for (TypeId type = object->GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto attribute = type.GetAttribute(i);
            PointerValue held;
            const bool holds = attribute.checker->GetValueTypeName() == "ns3::PointerValue" &&
                               attribute.accessor->HasGetter() &&
                               attribute.accessor->Get(PeekPointer(object), held) &&
                               held.GetObject();
            visit(held.GetObject(), type.GetAttributeFullName(i));
            if (holds)
            {
                VisitAttributes(held.GetObject(), visit);
            }
        }
    }
}

} // namespace

LossChoice::LossChoice()
    : m_description(GetEffectiveDefault("ns3::cellfree::CellFreeChannel::PropagationLossModel"))
{
}

bool
LossChoice::IsForeign() const
{
    return !m_description.empty() && m_description.rfind("ns3::cellfree::", 0) != 0;
}

bool
LossChoice::Describes(const std::string& name) const
{
    return m_description.find('[' + name + '=') != std::string::npos ||
           m_description.find('|' + name + '=') != std::string::npos;
}

Ptr<PropagationLossModel>
LossChoice::Make(double wrapSide, int64_t stream) const
{
    Ptr<PropagationLossModel> head;
    if (m_description.empty())
    {
        head = CreateObject<ThreeSlopeLossModel>();
        head->SetNext(CreateObject<ShadowingLossModel>());
    }
    else
    {
        ObjectFactory factory;
        std::istringstream text(m_description);
        text >> factory;
        Require(factory.GetTypeId().GetGroupName() != "Buildings",
                "PropagationLossModel: the programs place no buildings; use another model");
        head = factory.Create<PropagationLossModel>();
    }
    for (auto model = head; model && !IsForeign() && !Describes("WrapSide");
         model = model->GetNext())
    {
        const std::string wrap = model->GetInstanceTypeId().GetName() + "::WrapSide";
        if (HasDefault(wrap) && !IsDefaultSet(wrap))
        {
            model->SetAttribute("WrapSide", DoubleValue(wrapSide));
        }
    }
    stream += head->AssignStreams(stream);
    // The 3GPP models leave out the streams that decide on line of sight.
    VisitAttributes(head, [&stream](const Ptr<Object>& held, const std::string& /* name */) {
        if (const auto condition = DynamicCast<ChannelConditionModel>(held))
        {
            stream += condition->AssignStreams(stream);
        }
    });
    return head;
}

std::set<std::string>
LossChoice::ListAttributes() const
{
    std::set<std::string> names;
    for (auto model = Make(0, 0); model; model = model->GetNext())
    {
        VisitAttributes(model, [&](const Ptr<Object>& /* held */, const std::string& name) {
            const std::string last = name.substr(name.rfind(':') + 1);
            if (!Describes(last) && last != "Stream")
            {
                names.insert(name);
            }
        });
    }
    if (IsForeign())
    {
        names.insert({"ns3::cellfree::ThreeSlopeLossModel::ApHeight",
                      "ns3::cellfree::ThreeSlopeLossModel::UeHeight"});
    }
    return names;
}

std::vector<Vector>
LossChoice::Lift(std::vector<Vector> positions, const std::string& height) const
{
    if (IsForeign() &&
        std::all_of(positions.begin(), positions.end(), [](const Vector& p) { return p.z == 0; }))
    {
        DoubleValue z;
        CreateObject<ThreeSlopeLossModel>()->GetAttribute(height, z);
        for (auto& position : positions)
        {
            position.z = z.Get();
        }
    }
    return positions;
}

std::vector<Vector>
LossChoice::LiftAps(std::vector<Vector> positions) const
{
    return Lift(std::move(positions), "ApHeight");
}

std::vector<Vector>
LossChoice::LiftUsers(std::vector<Vector> positions) const
{
    return Lift(std::move(positions), "UeHeight");
}

} // namespace ns3::cellfree
