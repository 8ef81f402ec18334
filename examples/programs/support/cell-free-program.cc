// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-program.h"

#include "../../../helper/files/cell-free-output.h"
#include "../../../model/base/cell-free-version.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-stale-files.h"

#include "ns3/rng-seed-manager.h"

#include <Eigen/Core>
#include <algorithm>
#include <iostream>

#ifdef __GLIBC__
#include <malloc.h>
#endif
#if __has_include(<link.h>)
#include <link.h>
#else
#include <dlfcn.h>
#endif

namespace ns3::cellfree
{

namespace
{

/// The program or library whose image holds this address.
std::string
FindFile(const void* place)
{
#if __has_include(<link.h>)
    // dladdr() would need a further library before glibc 2.34.
    using Search = std::pair<const void*, std::string>;
    Search search{place, ""};
    dl_iterate_phdr(
        [](dl_phdr_info* file, std::size_t /* size */, void* found) {
            auto& [wanted, path] = *static_cast<Search*>(found);
            const auto address = reinterpret_cast<uintptr_t>(wanted) - file->dlpi_addr;
            for (int i = 0; i < file->dlpi_phnum; ++i)
            {
                const auto& segment = file->dlpi_phdr[i];
                if (segment.p_type == PT_LOAD && address - segment.p_vaddr < segment.p_memsz)
                {
                    path = file->dlpi_name;
                }
            }
            return 0;
        },
        &search);
    return search.second.empty() ? "/proc/self/exe" : search.second;
#else
    Dl_info file{};
    return dladdr(place, &file) != 0 ? file.dli_fname : "";
#endif
}

/// The entries of the environment that no flag replaces.
std::map<std::string, std::string>
ListEnvironment(const Flags& flags)
{
    auto entries = ReadEnvironment("NS_ATTRIBUTE_DEFAULT");
    for (const auto& entry : ReadEnvironment("NS_GLOBAL_VALUE"))
    {
        if (!flags.IsGiven(entry.first))
        {
            entries.insert(entry);
        }
    }
    return entries;
}

} // namespace

std::string
DescribeCode()
{
    std::string code = Concat(GetModuleVersion(), ' ', CELL_FREE_NS3_VERSION);
    // One text lies in the library, and one in the program.
    for (const char* place : {GetModuleVersion(), "program"})
    {
        const std::string path = FindFile(place);
        const std::string content = DescribeContent(path);
        Require(!content.empty(), path, ": the module cannot read its own file; make it readable");
        code += ' ' + content;
    }
    return code;
}

int
RunProgram(const char* name, int (*body)(const Arguments&), int argc, char** argv)
{
#ifdef __GLIBC__
    // Each decision frees what the next one needs. Handing it back would cost a page fault for each
    // 4 kB.
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
    std::string message;
    try
    {
        return body({argv + 1, argv + argc});
    }
    catch (const std::bad_alloc&)
    {
        message = "out of memory; use fewer APs or users";
    }
    catch (const std::exception& error)
    {
        message = error.what();
    }
    std::replace_if(
        message.begin(),
        message.end(),
        [](unsigned char c) { return c < ' '; },
        ' ');
    std::cerr << name << ": " << message << std::endl;
    return 1;
}

void
RecordRun(const std::string& folder,
          const Flags& flags,
          const std::string& suffix,
          const std::string& facts)
{
    WholeFile file(JoinPath(folder, "run-" + flags.GetProgram() + suffix + ".txt"));
    file.stream << "format=1\nprogram=" << flags.GetProgram()
                << "\ncell-free=" << GetModuleVersion() << "\nns-3=" << CELL_FREE_NS3_VERSION
                << "\neigen=" << EIGEN_WORLD_VERSION << '.' << EIGEN_MAJOR_VERSION << '.'
                << EIGEN_MINOR_VERSION << "\ncompiler=" << __VERSION__
                << "\nRngSeed=" << RngSeedManager::GetSeed()
                << "\nRngRun=" << RngSeedManager::GetRun() << '\n'
                << facts;
    for (const auto& [title, values] : {std::pair("given", flags.GetGiven()),
                                        {"environment", ListEnvironment(flags)},
                                        {"defaults", flags.GetDefaults()}})
    {
        if (values.empty() && title == std::string("environment"))
        {
            continue;
        }
        file.stream << "\n[" << title << "]\n";
        for (const auto& [name, value] : values)
        {
            file.stream << "--" << name << '=' << value << '\n';
        }
    }
    file.Commit();
}

} // namespace ns3::cellfree
