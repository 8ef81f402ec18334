// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PRESET_H
#define CELL_FREE_PRESET_H

#include "cell-free-flags.h"

namespace ns3::cellfree
{

/// Adds --preset, which fills in the settings that nobody gave once all flags are parsed.
void AddPresetFlag(Flags& flags);

/// What the preset's user should know: which settings override it, and what it leaves out.
std::vector<std::string> ListPresetNotes(const Flags& flags);

} // namespace ns3::cellfree

#endif // CELL_FREE_PRESET_H
