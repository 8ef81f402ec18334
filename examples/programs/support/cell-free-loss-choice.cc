// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-loss-choice.h"

#include "../../../model/base/cell-free-text.h"
#include "../../../model/propagation/cell-free-link-geometry.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-values.h"

#include "ns3/buildings-channel-condition-model.h"
#include "ns3/cell-free-shadowing-loss-model.h"
#include "ns3/cell-free-three-slope-loss-model.h"
#include "ns3/channel-condition-model.h"
#include "ns3/double.h"
#include "ns3/mobility-building-info.h"
#include "ns3/mobility-model.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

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
    : m_description(GetEffectiveDefault(MODEL)),
      m_shadowing(IsDefaultSet(SHADOWING) ? GetEffectiveDefault(SHADOWING) : "")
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

bool
LossChoice::IsNamed(const std::string& part) const
{
    return m_description.find(part) < m_description.find('[');
}

std::string
LossChoice::Read(const std::string& attribute) const
{
    const std::string name = attribute.substr(attribute.rfind(':') + 1);
    if (!Describes(name))
    {
        return GetEffectiveDefault(attribute);
    }
    const std::size_t start = m_description.find(name + '=') + name.size() + 1;
    return m_description.substr(start, m_description.find_first_of("|]", start) - start);
}

std::map<std::string, std::string>
LossChoice::ListOwnShadowing() const
{
    if (IsNamed("ThreeGpp"))
    {
        return {{"ns3::ThreeGppPropagationLossModel::ShadowingEnabled", "false"}};
    }
    if (IsNamed("Buildings"))
    {
        return {{"ns3::BuildingsPropagationLossModel::ShadowSigmaOutdoor", "0"}};
    }
    return {};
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
        Require(!IsNamed("ItuR1238"),
                "--lossModel: this one holds only inside a building, and the programs place none; "
                "use another model");
        head = factory.Create<PropagationLossModel>();
        const auto own = ListOwnShadowing();
        const bool replacesOwn = m_shadowing == "shared" || m_shadowing == "none";
        for (const auto& [attribute, off] : replacesOwn ? own : decltype(own)())
        {
            const std::string name = attribute.substr(attribute.rfind(':') + 1);
            Require(!(IsDefaultSet(attribute) || Describes(name)) ||
                        CheckAttributeText(attribute, Read(attribute)) == off,
                    "--shadowing: ",
                    m_shadowing,
                    " takes the place of the model's own shadowing; leave it or ",
                    attribute,
                    " out");
            head->SetAttribute(name, StringValue(off));
        }
        const bool keepsOwn =
            !replacesOwn && !own.empty() &&
            CheckAttributeText(own.begin()->first, Read(own.begin()->first)) != own.begin()->second;
        if (!m_shadowing.empty() && !keepsOwn && !DynamicCast<ShadowingLossModel>(head))
        {
            head->SetNext(CreateObject<ShadowingLossModel>());
        }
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
    Tune(head);

    // Our shadowing comes last, so that it moves none of a foreign model's streams.
    const Ptr<PropagationLossModel> added = IsForeign() ? head->GetNext() : nullptr;
    if (added)
    {
        head->SetNext(nullptr);
    }
    stream += head->AssignStreams(stream);
    // The 3GPP models leave out the streams that decide on line of sight.
    VisitAttributes(head, [&stream](const Ptr<Object>& held, const std::string& /* name */) {
        if (const auto condition = DynamicCast<ChannelConditionModel>(held))
        {
            stream += condition->AssignStreams(stream);
        }
    });
    if (added)
    {
        added->AssignStreams(stream);
        head->SetNext(added);
    }
    return head;
}

void
LossChoice::Tune(Ptr<PropagationLossModel> loss) const
{
    const double hertz = ToReal(GetEffectiveDefault(CARRIER)).value();
    Require(hertz == 0 || !IsNamed("ThreeGpp") || (hertz >= 5e8 && hertz <= 1e11),
            "--carrierMhz: the 3GPP loss models hold from 500 to 100000 MHz");
    BlameFlag("--carrierMhz", [&] { ShareCarrier(hertz, loss); });
}

bool
LossChoice::FollowsCarrier() const
{
    TypeId::AttributeInformation unused;
    return Make(0, 0)->GetInstanceTypeId().LookupAttributeByName("Frequency", &unused);
}

void
LossChoice::Equip(Ptr<PropagationLossModel> loss, const NodeContainer& nodes) const
{
    if (!IsForeign())
    {
        return;
    }
    if (const auto shadowing = DynamicCast<ShadowingLossModel>(loss->GetNext()))
    {
        shadowing->NumberNodes(nodes);
    }
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto mobility = nodes.Get(i)->GetObject<MobilityModel>();
        mobility->AggregateObject(CreateObject<MobilityBuildingInfo>());
    }
}

bool
LossChoice::LooksForBuildings() const
{
    bool looks = IsNamed("Buildings");
    if (IsForeign())
    {
        VisitAttributes(
            Make(0, 0),
            [&looks](const Ptr<Object>& held, const std::string& /* name */) {
                looks |=
                    held && held->GetInstanceTypeId().GetName().rfind("ns3::ThreeGppV2v", 0) == 0;
                looks |= static_cast<bool>(DynamicCast<BuildingsChannelConditionModel>(held));
            });
    }
    return looks;
}

std::string
LossChoice::GetHeightAttribute(bool ofAps) const
{
    if (IsNamed("Cost231"))
    {
        return Concat("ns3::Cost231PropagationLossModel::", ofAps ? "BS" : "SS", "AntennaHeight");
    }
    return IsForeign()
               ? ""
               : Concat("ns3::cellfree::ThreeSlopeLossModel::", ofAps ? "Ap" : "Ue", "Height");
}

void
LossChoice::CheckHeights(const std::vector<Vector>& positions) const
{
    const auto names = {"OkumuraHata", "ItuR1411", "ThreeGppRma", "Buildings", "TwoRay"};
    const auto isNamed = [this](const char* name) { return IsNamed(name); };
    if (std::any_of(names.begin(), names.end(), isNamed) &&
        std::any_of(positions.begin(), positions.end(), [](const Vector& p) { return p.z != 0; }))
    {
        for (const auto& position : positions)
        {
            Require(position.z > 0,
                    "a height is ",
                    position.z,
                    " m, but this --lossModel needs all above 0; correct it, or give no heights");
        }
    }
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
    names.insert(SHADOWING);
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
