// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GAIN_ARRAYS_H
#define CELL_FREE_GAIN_ARRAYS_H

#include "../cell-free-text-file.h"

#include "ns3/cell-free-types.h"

#include <istream>

namespace ns3::cellfree
{

/// An array in a file, before its values are read.
struct ArrayInfo
{
    static constexpr const char* COMPLEX =
        "holds complex numbers; save the mean of their squared magnitudes";
    static constexpr const char* SPARSE = "is sparse; save it as a full matrix";
    static constexpr const char* NO_NUMBERS =
        "is no array of numbers; save the gains as a plain matrix";

    std::string name;
    std::vector<uint64_t> shape;
    const char* flaw{nullptr}; //!< Why it cannot hold gains
    bool isText{false};
};

/// A matrix as its file has it, in any unit.
struct NamedArray
{
    std::string name;
    RealMatrix values;
};

/// Refuses an array that cannot be APs by users.
void CheckArray(const std::string& path, const ArrayInfo& array);

/// The index of the wanted array, or else of the only one that is no scalar or text. Checks it.
std::size_t ChooseArray(const std::string& path,
                        const std::vector<ArrayInfo>& arrays,
                        const std::string& wanted);

/// @param bytes the start of the file, which has been taken from the stream
NamedArray ParseNpy(const std::string& path, std::string bytes, std::istream& stream);

bool IsOctaveText(const TextFile& file);
NamedArray ParseOctaveText(const TextFile& file, const std::string& wanted);

/// Whether this build has libmatio.
bool CanReadMatFiles();

NamedArray ReadMatFile(const std::string& path, const std::string& wanted);

} // namespace ns3::cellfree

#endif // CELL_FREE_GAIN_ARRAYS_H
