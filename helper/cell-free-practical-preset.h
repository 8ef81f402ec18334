// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PRACTICAL_PRESET_H
#define CELL_FREE_PRACTICAL_PRESET_H

#include <array>

namespace ns3::cellfree
{

/// One attribute's value in a preset.
struct PresetSetting
{
    const char* type; //!< The name of a TypeId
    const char* attribute;
    const char* value; //!< As a StringValue takes it
};

/// What a careful engineer would build. The draws are those of Ngo et al. 2018.
constexpr std::array<PresetSetting, 13> PRACTICAL_PRESET{{
    {"ns3::cellfree::CellFreeChannel", "Combiner", "p-mmse"},
    {"ns3::cellfree::CellFreeChannel", "Precoder", "p-mmse"},
    {"ns3::cellfree::CellFreeChannel", "Ageing", "true"},
    {"ns3::cellfree::CellFreeChannel", "Decoder", "nr"},
    {"ns3::cellfree::CellFreeChannel", "Harq", "incremental"},
    {"ns3::cellfree::CellFreeChannel", "ApAwakeDraw", "0.825"},
    {"ns3::cellfree::CellFreeChannel", "RfChainDraw", "0.2"},
    {"ns3::cellfree::CellFreeChannel", "AmplifierEfficiency", "0.4"},
    {"ns3::cellfree::CellFreeChannel", "ChargeSounding", "true"},
    {"ns3::cellfree::CellFreeChannel", "WakeTime", "5ms"},
    {"ns3::cellfree::Controller", "Objective", "least-energy"},
    {"ns3::cellfree::Controller", "FollowTraffic", "true"},
    {"ns3::cellfree::Controller", "AssociationRule", "joint"},
}};

} // namespace ns3::cellfree

#endif // CELL_FREE_PRACTICAL_PRESET_H
