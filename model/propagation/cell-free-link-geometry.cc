// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-link-geometry.h"

#include "../base/cell-free-random.h"
#include "../base/cell-free-text.h"
#include "cell-free-angles.h"
#include "cell-free-three-slope-loss-model.h"

#include "ns3/double.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

constexpr double DEGREE = M_PI / 180;

/// The offset of least size that differs from this one by whole periods; a period of 0 is none.
double
Wrap(double offset, double period)
{
    if (period == 0 || std::abs(offset) <= period / 2)
    {
        return offset;
    }
    return std::abs(offset) <= period ? offset - std::copysign(period, offset)
                                      : std::remainder(offset, period);
}

bool
LieFlat(const std::vector<Vector>& positions)
{
    return std::all_of(positions.begin(), positions.end(), [](const Vector& p) {
        return p.z == 0;
    });
}

double
ReadReal(const ObjectBase& object, const char* attribute)
{
    DoubleValue value;
    object.GetAttribute(attribute, value);
    return value.Get();
}

/// A model's attribute Frequency, if it has one that is a number.
std::optional<TypeId::AttributeInformation>
FindFrequency(const PropagationLossModel& model)
{
    TypeId::AttributeInformation attribute;
    if (model.GetInstanceTypeId().LookupAttributeByName("Frequency", &attribute) &&
        DynamicCast<const DoubleValue>(attribute.initialValue))
    {
        return attribute;
    }
    return std::nullopt;
}

/// The Frequency that a model was given, as far as that can be told from one that it was left with.
std::optional<double>
FindChosenFrequency(const PropagationLossModel& model,
                    const TypeId::AttributeInformation& attribute)
{
    const auto read = [](const auto& value) {
        return DynamicCast<const DoubleValue>(value)->Get();
    };
    const double hertz = attribute.accessor->HasGetter() ? ReadReal(model, "Frequency")
                                                         : read(attribute.initialValue);
    const auto* own = dynamic_cast<const ThreeSlopeLossModel*>(&model);
    if (attribute.initialValue != attribute.originalInitialValue ||
        hertz != read(attribute.originalInitialValue) || (own && own->WasFrequencySet()))
    {
        return hertz;
    }
    return std::nullopt;
}

} // namespace

std::optional<AngularSpread>
ParseAngularSpread(const std::string& text)
{
    if (Trim(text).empty() || ToLower(Trim(text)) == "none")
    {
        return std::nullopt;
    }
    std::vector<double> radians;
    for (const auto& piece : Split(text, ','))
    {
        const double degrees = ToReal(piece).value_or(-1);
        Require(degrees >= 0 && degrees <= 180 && radians.size() < 2,
                "an angular spread is AZ or AZ,EL in degrees from 0 to 180, or none",
                degrees < 0 && ToReal(piece) ? ", and cannot be negative" : "",
                "; not '",
                text,
                "'");
        radians.push_back(degrees / 180 * M_PI);
    }
    return AngularSpread{radians.front(), radians.back()};
}

KFactorRule
ParseKFactor(const std::string& text)
{
    if (ToLower(Trim(text)) == "distance")
    {
        return {0, true};
    }
    const double value = ToReal(Trim(text)).value_or(-1);
    Require(value >= 0 && std::isfinite(value),
            "a K-factor is a linear value that is finite and not negative, or distance; not '",
            text,
            "'");
    return {value, false};
}

Terrain
FindTerrain(Ptr<PropagationLossModel> loss)
{
    for (auto model = loss; model; model = model->GetNext())
    {
        if (DynamicCast<ThreeSlopeLossModel>(model))
        {
            return {ReadReal(*model, "WrapSide"),
                    ReadReal(*model, "ApHeight"),
                    ReadReal(*model, "UeHeight")};
        }
    }
    return {};
}

LinkGeometry
MeasureLinks(const std::vector<Vector>& aps,
             const std::vector<Vector>& users,
             const std::vector<double>& headings,
             const Terrain& terrain)
{
    Require(headings.size() == aps.size(), headings.size(), " headings for ", aps.size(), " APs");
    const double lift =
        LieFlat(aps) ? (LieFlat(users) ? terrain.userHeight : 0) - terrain.apHeight : 0;
    LinkGeometry links;
    for (RealMatrix* table : {&links.azimuths, &links.elevations, &links.distances})
    {
        table->resize(aps.size(), users.size());
    }
    std::vector<double> x(aps.size());
    std::vector<double> y(aps.size());
    std::vector<double> z(aps.size());
    std::vector<double> flat(aps.size());
    for (std::size_t k = 0; k < users.size(); ++k)
    {
        for (std::size_t m = 0; m < aps.size(); ++m)
        {
            x[m] = Wrap(users[k].x - aps[m].x, terrain.wrapSide);
            y[m] = Wrap(users[k].y - aps[m].y, terrain.wrapSide);
            z[m] = users[k].z - aps[m].z + lift;
            flat[m] = std::sqrt(x[m] * x[m] + y[m] * y[m]);
            links.distances(m, k) = std::sqrt(flat[m] * flat[m] + z[m] * z[m]);
        }
        FindAngles(y.data(), x.data(), aps.size(), links.azimuths.col(k).data());
        FindAngles(z.data(), flat.data(), aps.size(), links.elevations.col(k).data());
        for (std::size_t m = 0; m < aps.size(); ++m)
        {
            links.azimuths(m, k) = Wrap(links.azimuths(m, k) - headings[m] * DEGREE, 2 * M_PI);
        }
    }
    return links;
}

RealMatrix
ComputeKFactors(const RealMatrix& distances)
{
    return distances.unaryExpr(
        [](double metres) { return std::exp(M_LN10 * (1.3 - 0.003 * metres)); });
}

RealMatrix
DrawAzimuths(uint32_t aps, uint32_t users, uint64_t seed)
{
    SplitMix random(seed);
    RealMatrix azimuths(aps, users);
    std::generate_n(azimuths.data(), azimuths.size(), [&random] {
        return M_PI * (2 * random.Uniform() - 1);
    });
    return azimuths;
}

double
FindCarrier(double setting, Ptr<PropagationLossModel> loss)
{
    for (auto model = loss; model && setting == 0; model = model->GetNext())
    {
        if (const auto attribute = FindFrequency(*model))
        {
            Require(attribute->accessor->HasGetter(),
                    "ageing needs the carrier, but the Frequency of ",
                    model->GetInstanceTypeId().GetName(),
                    " cannot be read; set the channel's Carrier");
            return ReadReal(*model, "Frequency");
        }
    }
    return setting > 0 ? setting : ThreeSlopeLossModel::DEFAULT_FREQUENCY;
}

void
ShareCarrier(double setting, Ptr<PropagationLossModel> loss, double earlier)
{
    if (setting == 0)
    {
        return;
    }
    Require(setting >= 1e6 && setting <= 1e12, "the Carrier is 1e6 to 1e12 Hz, not ", setting);
    for (auto model = loss; model; model = model->GetNext())
    {
        const auto attribute = FindFrequency(*model);
        if (!attribute)
        {
            continue;
        }
        const std::string name = model->GetInstanceTypeId().GetName();
        const double chosen = FindChosenFrequency(*model, *attribute).value_or(setting);
        // A value in MHz may have been rounded on its way to Hz.
        Require(std::abs(chosen - setting) <= 1e-9 * setting || chosen == earlier,
                "the Carrier is ",
                setting / 1e6,
                " MHz, but the Frequency of ",
                name,
                " is ",
                chosen / 1e6,
                " MHz; set only one of them");
        Require(model->SetAttributeFailSafe("Frequency", DoubleValue(setting)),
                name,
                " takes no Frequency of ",
                setting / 1e6,
                " MHz, which is the Carrier");
    }
}

} // namespace ns3::cellfree
