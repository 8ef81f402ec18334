// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-scale.h"

#include "../cell-free-link-tables.h"

#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// A mean above this puts all nodes within some ten metres. Gains over noise lie above it.
constexpr double STRONGEST_LIKELY_MEAN_DB = -60;

/// A mean below this is what plain gains give when the noise is added once more.
constexpr double WEAKEST_LIKELY_MEAN_DB = -170;

} // namespace

GainScale::GainScale(GainUnit unit, double noiseW)
    : m_unit(unit),
      m_noiseDbm(10 * std::log10(noiseW > 0 ? noiseW : RadioParameters().noiseW) + 30)
{
    NameOf(GAIN_UNITS, unit); // Refuses a value that is no unit
    Require(unit != GainUnit::OVER_NOISE_DB || (noiseW > 0 && std::isfinite(noiseW)),
            "gains over noise need the noise power in W, as the argument after the unit");
}

GainScale
GainScale::ForKFactors(uint32_t aps, uint32_t users)
{
    GainScale scale(GainUnit::LINEAR, 0);
    scale.m_kFactorSize = {aps, users};
    return scale;
}

const std::optional<std::pair<uint32_t, uint32_t>>&
GainScale::GetKFactorSize() const
{
    return m_kFactorSize;
}

bool
GainScale::IsExpected(std::size_t rows, std::size_t columns) const
{
    return m_kFactorSize && m_kFactorSize->first == rows && m_kFactorSize->second == columns;
}

GainUnit
GainScale::GetUnit() const
{
    return m_unit;
}

bool
GainScale::Fits(double value, GainUnit unit) const
{
    switch (unit)
    {
    case GainUnit::DB:
        return value < 0;
    case GainUnit::LOSS_DB:
        return value > 1;
    case GainUnit::LINEAR:
        return value >= 0 && value <= 1;
    default:
        return value + m_noiseDbm < 0;
    }
}

double
GainScale::Convert(double value) const
{
    const double db = m_unit == GainUnit::OVER_NOISE_DB ? value + m_noiseDbm : -std::abs(value);
    return m_unit == GainUnit::LINEAR ? std::abs(value) : std::pow(10, db / 10);
}

bool
GainScale::Observe(double value, std::string_view text)
{
    if (m_kFactorSize)
    {
        return value >= 0 && std::isfinite(value);
    }
    for (const auto& [unit, name] : GAIN_UNITS)
    {
        m_misfits[static_cast<std::size_t>(unit)] += Fits(value, unit) ? 0 : 1;
    }
    if (!std::isfinite(value))
    {
        return Fits(value, m_unit);
    }
    ++m_finite;
    m_sum += value;
    m_tiny += value > 0 && value < 1e-3 ? 1 : 0;
    if (m_unit != GainUnit::LINEAR)
    {
        ++m_links;
        m_sumDb += m_unit == GainUnit::OVER_NOISE_DB ? value + m_noiseDbm : -std::abs(value);
    }
    else if (value > 0)
    {
        ++m_links;
        m_sumDb += 10 * std::log10(value);
        m_anyExponent = m_anyExponent || text.find_first_of("eE") != std::string_view::npos;
    }
    else if (text.size() > std::string_view("0.000").size() &&
             text.find_first_of("eE") == std::string_view::npos)
    {
        ++m_roundedZeros;
    }
    return Fits(value, m_unit);
}

std::optional<GainUnit>
GainScale::FindFittingUnit() const
{
    const auto fitsAll = [this](GainUnit unit) {
        return m_misfits[static_cast<std::size_t>(unit)] == 0;
    };
    for (GainUnit unit : {GainUnit::DB, GainUnit::LINEAR, GainUnit::LOSS_DB})
    {
        if (fitsAll(unit))
        {
            return unit;
        }
    }
    // Nearly any numbers could be gains over noise, also those of another unit with one mistake.
    const double mean = m_sum / std::max<uint64_t>(m_finite, 1);
    const bool likely = m_tiny * 4 < m_finite && mean > -50 && mean < 40;
    return likely && fitsAll(GainUnit::OVER_NOISE_DB) ? std::optional(GainUnit::OVER_NOISE_DB)
                                                      : std::nullopt;
}

std::vector<std::string>
GainScale::Check(const std::string& name) const
{
    Require(!m_kFactorSize || m_firstMisfit.empty(), m_firstMisfit, ", but ", K_FACTOR_RULE);
    const uint64_t misfits = m_misfits[static_cast<std::size_t>(m_unit)];
    if (misfits > 0)
    {
        const std::array<std::string, GAIN_UNITS.size()> rules{
            "a gain in dB is negative, or -Inf for no link",
            "a loss in dB is above 1, or Inf for no link",
            "a linear gain is from 0 to 1",
            Concat("a gain over this noise is below ", -m_noiseDbm, " dB, or -Inf for no link")};
        const auto fitting = FindFittingUnit();
        Refuse(
            m_firstMisfit,
            ", but ",
            rules[static_cast<std::size_t>(m_unit)],
            fitting ? "; the whole file fits --gainUnit=" + NameOf(GAIN_UNITS, *fitting)
            : misfits == 1
                ? "; it is the only such value, so correct it"
                : Concat("; ", misfits, " values are like that, and no other unit fits them all"),
            m_unit == GainUnit::LINEAR && fitting == GainUnit::OVER_NOISE_DB
                ? ", but turn linear gains over noise into dB first"
                : "");
    }
    const bool overNoise = m_unit == GainUnit::OVER_NOISE_DB;
    Require(!overNoise || m_tiny * 2 <= m_finite || FindFittingUnit() != GainUnit::LINEAR,
            name,
            ": most values are below 0.001 and none is negative, so they are no decibels; the "
            "whole file fits --gainUnit=linear");
    std::vector<std::string> notes;
    if (m_links == 0)
    {
        return notes;
    }
    const double meanDb = m_sumDb / m_links;
    const std::string mean =
        Concat("the gains in ", name, " average ", std::round(meanDb), " dB, ");
    if (m_roundedZeros > 0 && !m_anyExponent)
    {
        notes.push_back(Concat(m_roundedZeros,
                               " gains in ",
                               name,
                               " are 0 with fixed decimals, as %f leaves small ones, and count as "
                               "no link; write them with %e or in dB"));
    }
    else if (!overNoise && meanDb > STRONGEST_LIKELY_MEAN_DB)
    {
        notes.push_back(mean + "which is too strong for plain gains; if they are gains over noise, "
                               "give them in dB with --gainUnit=over-noise-db");
    }
    else if (overNoise && meanDb < WEAKEST_LIKELY_MEAN_DB)
    {
        notes.push_back(mean +
                        "which is far below the noise; if they are plain gains, use --gainUnit=db");
    }
    return notes;
}

} // namespace ns3::cellfree
