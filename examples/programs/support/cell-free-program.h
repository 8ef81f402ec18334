// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PROGRAM_H
#define CELL_FREE_PROGRAM_H

#include "cell-free-flags.h"

namespace ns3::cellfree
{

/// The words after the program's name.
using Arguments = std::vector<std::string>;

/// Runs a program's body. A refusal becomes one line on standard error and exit status 1.
int RunProgram(const char* name, int (*body)(const Arguments&), int argc, char** argv);

/// Writes run-PROGRAM.txt into a folder: the settings, seed and versions that made its files.
/// @param facts further lines of NAME=VALUE
void RecordRun(const std::string& folder,
               const Flags& flags,
               const std::string& suffix = "",
               const std::string& facts = "");

/// A name for the built code of this module, which changes whenever that does.
std::string DescribeCode();

} // namespace ns3::cellfree

#endif // CELL_FREE_PROGRAM_H
