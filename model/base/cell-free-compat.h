// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_COMPAT_H
#define CELL_FREE_COMPAT_H

// Every difference between the supported ns-3 releases is settled here, by feature and not by
// version number. Scripts should not rely on anything in namespace compat.

#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"
#include "ns3/enum.h"

#include <type_traits>

// From ns-3.42 the energy classes live here. Declaring it makes the name valid before that too.
namespace ns3::energy
{
}

namespace ns3::cellfree::compat
{

using namespace ns3::energy;

using EnergyModelBase = DeviceEnergyModel; //!< In ns3 or in ns3::energy
using EnergySourceBase = EnergySource;     //!< In ns3 or in ns3::energy

/// Any enumeration, to see what EnumValue makes of it.
enum Probe
{
};

/// What an EnumValue holds: int before ns-3.41, and the enumeration itself since.
template <typename Enum>
using EnumStorage =
    std::conditional_t<std::is_same_v<decltype(EnumValue(Probe{}).Get()), int>, int, Enum>;

/// The attribute value for an enumeration.
template <typename Enum>
auto
MakeEnumValue(Enum value)
{
    return EnumValue(static_cast<EnumStorage<Enum>>(value));
}

} // namespace ns3::cellfree::compat

#endif // CELL_FREE_COMPAT_H
