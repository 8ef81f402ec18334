// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MAT_LIBRARY_H
#define CELL_FREE_MAT_LIBRARY_H

#include <matio.h>

namespace ns3::cellfree
{

/**
 * The functions of libmatio. With HDF5 it brings some thirty libraries along, which would add a
 * third to the start of every program, so it is loaded when a MAT-file is first read.
 */
struct MatLibrary
{
    /// Refuses if the library that the build found has gone.
    static const MatLibrary& Get();

    decltype(&Mat_LogInitFunc) setLog;
    decltype(&Mat_Open) open;
    decltype(&Mat_Close) close;
    decltype(&Mat_GetVersion) getVersion;
    decltype(&Mat_VarReadNextInfo) readNextInfo;
    decltype(&Mat_VarReadDataAll) readData;
    decltype(&Mat_VarFree) freeVariable;
    decltype(&Mat_SizeOf) getSizeOfType;
    decltype(&Mat_SizeOfClass) getSizeOfClass;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MAT_LIBRARY_H
