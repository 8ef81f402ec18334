// SPDX-License-Identifier: GPL-2.0-only

#ifdef CELL_FREE_MATIO_FILE
#include "cell-free-mat-library.h"

#include "../../../model/base/cell-free-require.h"

#include <dlfcn.h>

namespace ns3::cellfree
{

namespace
{

MatLibrary
Load()
{
    const auto check = [](void* found) {
        if (!found)
        {
            Refuse("MAT-files need libmatio: ",
                   dlerror(),
                   "; install it again (libmatio-dev on Debian)");
        }
        return found;
    };
    void* file = check(dlopen(CELL_FREE_MATIO_FILE, RTLD_LAZY | RTLD_LOCAL));
    const auto find = [&](auto& function, const char* name) {
        function =
            reinterpret_cast<std::remove_reference_t<decltype(function)>>(check(dlsym(file, name)));
    };
    MatLibrary library{};
    find(library.setLog, "Mat_LogInitFunc");
    find(library.open, "Mat_Open");
    find(library.close, "Mat_Close");
    find(library.getVersion, "Mat_GetVersion");
    find(library.readNextInfo, "Mat_VarReadNextInfo");
    find(library.readData, "Mat_VarReadDataAll");
    find(library.freeVariable, "Mat_VarFree");
    find(library.getSizeOfType, "Mat_SizeOf");
    find(library.getSizeOfClass, "Mat_SizeOfClass");
    return library;
}

} // namespace

const MatLibrary&
MatLibrary::Get()
{
    static const MatLibrary library = Load();
    return library;
}

} // namespace ns3::cellfree

#endif // CELL_FREE_MATIO_FILE
