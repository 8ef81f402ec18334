// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ATTRIBUTE_DEFAULTS_H
#define CELL_FREE_ATTRIBUTE_DEFAULTS_H

#include "ns3/nstime.h"

#include <map>
#include <string>

// The defaults of ns-3's attributes, by their full names, as flags and the environment set them.

namespace ns3::cellfree
{

/// The entries of NS_ATTRIBUTE_DEFAULT or NS_GLOBAL_VALUE.
std::map<std::string, std::string> ReadEnvironment(const char* variable);

/// Whether an attribute of this name exists and has a default that can be set.
bool HasDefault(const std::string& attribute);

/// Refuses a text that ns-3 would misread or abort on. @return one spelling for equal values
std::string CheckAttributeText(const std::string& attribute, const std::string& text);

/// Checks and sets a default. An object is kept as its description, so each owner gets its own.
void SetAttributeDefault(const std::string& attribute, const std::string& text);

/// The default as the program has set it, in the spelling of CheckAttributeText().
std::string GetProgramDefault(const std::string& attribute);

/// What a new object gets: the environment's value, or else the program's. No object is empty.
std::string GetEffectiveDefault(const std::string& attribute);

/// GetEffectiveDefault() of one of this module's attributes, such as "Controller::Period".
std::string ReadDefault(const std::string& attribute);

/// The same for a time.
Time ReadDefaultTime(const std::string& attribute);

/// Whether anybody has set the default, even to the value that it had.
bool IsDefaultSet(const std::string& attribute);

} // namespace ns3::cellfree

#endif // CELL_FREE_ATTRIBUTE_DEFAULTS_H
