// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-studies.h"

#include "../../../model/optimize/cell-free-schemes.h"
#include "../../../model/radio/cell-free-combiner-kinds.h"

namespace ns3::cellfree
{

namespace
{

/// The paper's profile for four antennas: 1, 2, ... bits, and then the high-resolution ones.
AdcList
MakeProfile(uint32_t highCount)
{
    constexpr uint32_t antennas = 4;
    AdcList adcs;
    for (uint32_t n = 1; n <= antennas; ++n)
    {
        adcs.push_back(n + highCount <= antennas ? Adc(n) : Adc::High());
    }
    return adcs;
}

std::vector<Scheme>
ListSchemes(Study study, Objective objective)
{
    if (study == Study::COMBINERS || study == Study::SPEED)
    {
        return {Scheme::UC_JOINT};
    }
    if (study == Study::CONVERGENCE || study == Study::EXHAUSTIVE)
    {
        std::vector<Scheme> schemes{Scheme::UC_JOINT, Scheme::UC_BPSO_SCA, Scheme::EXHAUSTIVE};
        schemes.resize(study == Study::EXHAUSTIVE ? 3 : 2);
        return schemes;
    }
    std::vector<Scheme> schemes;
    for (const auto& [scheme, name] : SCHEMES)
    {
        const bool ofPaper =
            scheme != Scheme::EXHAUSTIVE && (scheme != Scheme::UC_FULL || study == Study::SCHEMES);
        if (ofPaper && CanPursue(scheme, objective))
        {
            schemes.push_back(scheme);
        }
    }
    return schemes;
}

/// Each combiner with the given ADCs, and then with one resolution on all antennas.
std::vector<StudyPoint>
ListCombinerPoints(const StudyPoint& base, bool keepsCombiner)
{
    std::vector<AdcList> lists{base.adcs};
    for (Adc adc : ParseAdcList("1,2,3,4,6,high"))
    {
        const AdcList uniform(base.adcs.size(), adc);
        if (ToString(uniform) != ToString(base.adcs))
        {
            lists.push_back(uniform);
        }
    }
    std::vector<StudyPoint> points;
    for (const auto& [combiner, name] : COMBINERS)
    {
        if (keepsCombiner && combiner != base.combiner)
        {
            continue;
        }
        for (std::size_t i = 0; i < lists.size(); ++i)
        {
            points.push_back(base);
            points.back().combiner = combiner;
            points.back().adcs = lists[i];
            points.back().listsUsers = i == 0;
        }
    }
    return points;
}

/// Blocks of an eighth to twice the given one, whose samples come at the same rate.
std::vector<StudyPoint>
ListSpeedPoints(StudyPoint base, const RadioParameters& radio, bool keepsCombiner)
{
    const double sampleS = FadingFlags::GetSlot().GetSeconds() / radio.coherenceLength;
    std::vector<StudyPoint> points;
    for (CombinerKind combiner : keepsCombiner
                                     ? std::vector{base.combiner}
                                     : std::vector{CombinerKind::MR, CombinerKind::P_MMSE})
    {
        base.combiner = combiner;
        for (double factor : {0.125, 0.25, 0.5, 1.0, 2.0})
        {
            const auto samples = static_cast<uint32_t>(std::lround(factor * radio.coherenceLength));
            // The given block stays, so that pilots which outlast it are refused.
            if (samples <= radio.pilotLength && factor != 1)
            {
                continue;
            }
            for (double speed : {0, 10, 20, 30, 40, 50, 60, 70})
            {
                base.motion = {speed, samples * sampleS, samples};
                points.push_back(base);
            }
        }
    }
    return points;
}

} // namespace

std::vector<StudyPoint>
ListPoints(Study study, const Flags& flags, const SystemFlags& system)
{
    const SystemDefaults defaults;
    const ProblemSettings settings = defaults.GetProblemSettings(system.ues);
    StudyPoint base{system.aps,
                    system.ues,
                    defaults.adcs,
                    settings.usersPerAp,
                    settings.energyBudget,
                    flags.IsSet("scheme") ? std::vector{defaults.scheme}
                                          : ListSchemes(study, settings.objective),
                    defaults.radio.combiner,
                    study == Study::SCHEMES};
    std::vector<StudyPoint> points;
    const auto vary = [&](uint32_t StudyPoint::*field, std::initializer_list<uint32_t> values) {
        for (uint32_t value : values)
        {
            points.push_back(base);
            points.back().*field = value;
        }
    };
    switch (study)
    {
    case Study::APS:
        vary(&StudyPoint::aps, {20, 40, 60, 80, 100});
        break;
    case Study::UES:
        vary(&StudyPoint::users, {4, 8, 12, 16, 20});
        break;
    case Study::KAPPA:
        base.aps = flags.IsGiven("aps") ? base.aps : 32;
        for (uint32_t high : {1, 2, 3, 4})
        {
            base.adcs = MakeProfile(high);
            points.push_back(base);
        }
        break;
    case Study::USERS_PER_AP:
        base.aps = flags.IsGiven("aps") ? base.aps : 64;
        vary(&StudyPoint::usersPerAp, {1, 2, 4, 6, 8});
        break;
    case Study::CONVERGENCE:
        vary(&StudyPoint::aps, {25, 75});
        vary(&StudyPoint::users, {4, 8, 12});
        return points;
    case Study::EXHAUSTIVE:
        // Any larger size would not finish, so flags do not change it.
        return {{3, 3, {Adc(1), Adc::High()}, 3, base.energyBudget, base.schemes, base.combiner}};
    case Study::COMBINERS:
        return ListCombinerPoints(base, flags.IsSet("combiner"));
    case Study::SPEED:
        return ListSpeedPoints(base, defaults.radio, flags.IsSet("combiner"));
    case Study::SCHEMES:
    case Study::ALL:
        return {base};
    }
    for (std::size_t i = 0, count = points.size(); i < count && !flags.IsSet("energyBudget"); ++i)
    {
        points.push_back(points[i]);
        points.back().energyBudget = 1;
    }
    return points;
}

} // namespace ns3::cellfree
