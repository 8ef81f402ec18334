// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-arrays.h"
#include "cell-free-mat-check.h"

#ifdef CELL_FREE_MATIO_FILE
#include "cell-free-mat-library.h"

#include <filesystem>
#include <memory>
#if __has_include(<sys/wait.h>)
#include <cerrno>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif
#endif

namespace ns3::cellfree
{

#ifdef CELL_FREE_MATIO_FILE

namespace
{

using Variable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

/// libmatio reports some failures only to its log, which would also print them.
thread_local bool g_failed = false;

void
TakeLog(int level, char* /* message */)
{
    g_failed = g_failed || level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL;
}

ArrayInfo
Describe(const matvar_t& variable)
{
    ArrayInfo info{variable.name ? variable.name : "", {}};
    if (variable.dims)
    {
        info.shape.assign(variable.dims, variable.dims + variable.rank);
    }
    const bool isNumeric = variable.class_type >= MAT_C_DOUBLE &&
                           variable.class_type <= MAT_C_UINT64 && !variable.isLogical;
    info.isText =
        variable.class_type == MAT_C_CHAR || info.name.empty(); // MATLAB's own data have no name
    info.flaw = variable.isComplex                    ? ArrayInfo::COMPLEX
                : variable.class_type == MAT_C_SPARSE ? ArrayInfo::SPARSE
                : isNumeric                           ? nullptr
                                                      : ArrayInfo::NO_NUMBERS;
    return info;
}

template <typename Number>
RealMatrix
Copy(const matvar_t& variable)
{
    RealMatrix values(variable.dims[0], variable.dims[1]);
    if (variable.nbytes != values.size() * sizeof(Number))
    {
        return {};
    }
    std::copy_n(static_cast<const Number*>(variable.data), values.size(), values.data());
    return values;
}

/// @return nothing if the values are not what the header promised
RealMatrix
CopyValues(const matvar_t& variable)
{
    // In the order of libmatio's classes.
    constexpr std::array copiers{&Copy<double>,
                                 &Copy<float>,
                                 &Copy<int8_t>,
                                 &Copy<uint8_t>,
                                 &Copy<int16_t>,
                                 &Copy<uint16_t>,
                                 &Copy<int32_t>,
                                 &Copy<uint32_t>,
                                 &Copy<int64_t>,
                                 &Copy<uint64_t>};
    return copiers.at(variable.class_type - MAT_C_DOUBLE)(variable);
}

constexpr const char* BROKEN = ": the MAT-file is broken or cut short; copy or save it again";

NamedArray
ReadWithMatio(const std::string& path, const std::string& wanted)
{
    const auto expect = [&path](bool condition) { Require(condition, path, BROKEN); };
    const MatLibrary& matio = MatLibrary::Get();
    matio.setLog("cell-free", &TakeLog);
    const std::unique_ptr<mat_t, decltype(&Mat_Close)> file(
        matio.open(path.c_str(), MAT_ACC_RDONLY),
        matio.close);
    expect(file != nullptr);
    const mat_ft version = matio.getVersion(file.get());
    if (version == MAT_FT_MAT5)
    {
        CheckMatHeaders(path);
    }
    std::vector<Variable> variables;
    std::vector<ArrayInfo> arrays;
    while (Variable variable{matio.readNextInfo(file.get()), matio.freeVariable})
    {
        if (version == MAT_FT_MAT73 && variable->class_type == MAT_C_EMPTY && variable->rank >= 2)
        {
            // libmatio misses the class as h5py writes it. HDF5 turns any numbers into doubles.
            variable->class_type = MAT_C_DOUBLE;
            variable->data_type = MAT_T_DOUBLE;
        }
        arrays.push_back(Describe(*variable));
        variables.push_back(std::move(variable));
    }
    const std::size_t chosen = ChooseArray(path, arrays, wanted);
    matvar_t& variable = *variables[chosen];
    if (version == MAT_FT_MAT5)
    {
        CheckMatValues(path, chosen);
    }
    else
    {
        const uint64_t bytes =
            variable.dims[0] * variable.dims[1] *
            (version == MAT_FT_MAT4 ? 1 : matio.getSizeOfClass(variable.class_type));
        expect(bytes <=
               std::filesystem::file_size(path) * (version == MAT_FT_MAT4 ? 1 : MAX_DEFLATE_RATIO));
    }
    g_failed = false;
    expect(matio.readData(file.get(), &variable) == 0 && !g_failed && variable.data);
    NamedArray array{arrays[chosen].name, CopyValues(variable)};
    expect(array.values.size() > 0);
    return array;
}

/// One damaged byte can crash libmatio or HDF5, or keep them busy, so a child process tries first.
bool
SurvivesReading([[maybe_unused]] const std::string& path,
                [[maybe_unused]] const std::string& wanted)
{
#if __has_include(<sys/wait.h>)
    const rlim_t seconds = 5 + std::filesystem::file_size(path) / 100000;
    const pid_t child = fork();
    if (child == 0)
    {
        const rlimit time{seconds, seconds};
        const rlimit noDump{0, 0};
        setrlimit(RLIMIT_CPU, &time);
        setrlimit(RLIMIT_CORE, &noDump);
        close(STDERR_FILENO);
        try
        {
            ReadWithMatio(path, wanted);
        }
        catch (const std::exception&)
        {
            // The parent meets the same refusal, and reports it.
        }
        _exit(0);
    }
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
    {
    }
    return status == 0;
#else
    return true;
#endif
}

} // namespace

bool
CanReadMatFiles()
{
    return true;
}

NamedArray
ReadMatFile(const std::string& path, const std::string& wanted)
{
    Require(std::filesystem::is_regular_file(path),
            path,
            ": a MAT-file cannot come through a pipe; name the file");
    MatLibrary::Get(); // Once, and not again in the child
    Require(SurvivesReading(path, wanted), path, BROKEN);
    return ReadWithMatio(path, wanted);
}

#else

bool
CanReadMatFiles()
{
    return false;
}

NamedArray
ReadMatFile(const std::string& path, const std::string& /* wanted */)
{
    Refuse(path,
           ": this build has no libmatio to read MAT-files; export the matrix G with "
           "writematrix(G, 'gains.csv') in MATLAB or save('-text', 'gains.txt', 'G') in Octave, or "
           "install libmatio-dev and configure again");
}

#endif // CELL_FREE_MATIO_FILE

} // namespace ns3::cellfree
