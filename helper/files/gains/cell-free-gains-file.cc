// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-link-tables.h"
#include "cell-free-gain-arrays.h"
#include "cell-free-gain-readers.h"

#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>

namespace ns3::cellfree
{

namespace
{

constexpr std::size_t PIECE_BYTES = std::size_t{1} << 18;

/// Appends a piece of the stream. @return false at its end
bool
ReadPiece(std::istream& stream, const std::string& path, std::string& bytes)
{
    const std::size_t before = bytes.size();
    TextFile::CheckSize(path, before);
    bytes.resize(before + PIECE_BYTES);
    bytes.resize(before + stream.read(&bytes[before], PIECE_BYTES).gcount());
    Require(!stream.bad(), path, ": reading failed: ", std::strerror(errno));
    return bytes.size() > before;
}

/// The length of the whole lines at the start. A last CR may be half of a CRLF.
std::size_t
MeasureLines(std::string_view bytes)
{
    bytes.remove_suffix(!bytes.empty() && bytes.back() == '\r' ? 1 : 0);
    return bytes.find_last_of("\r\n") + 1;
}

void
RefuseOtherFormats(const std::string& path, std::string_view start)
{
    for (const auto& [mark, advice] :
         std::initializer_list<std::pair<std::string_view, const char*>>{
             {"PK\x03\x04",
              "a zip archive such as .npz or .xlsx; save one array with numpy.save, or export it "
              "as CSV"},
             {"\x1f\x8b", "packed with gzip; unpack it"},
             {"\x89HDF", "plain HDF5; save the matrix with numpy.save, or with save -v7"},
             {"Octave-1-", "in Octave's own binary format; use save -v7 or save -text"}})
    {
        Require(start.substr(0, mark.size()) != mark,
                path,
                ": this is not a text file, but ",
                advice);
    }
}

void
RefuseIndexColumns(const std::string& path, const RealMatrix& values)
{
    Require(values.cols() != 3 || !AreIndexColumns(values.col(0), values.col(1)),
            path,
            ": ",
            UNNAMED_LONG_TABLE);
    Require(values.cols() != 4 ||
                !AreTimedIndexColumns(values.col(0), values.col(1), values.col(2)),
            path,
            ": ",
            UNNAMED_LONG_TABLE);
    const double first = values(0, 0);
    Require(values.rows() < 3 || (first != 0 && first != 1) ||
                values.col(0) !=
                    RealVector::LinSpaced(values.rows(), first, first + values.rows() - 1),
            path,
            ": the first column counts the rows, and holds no gains; save the array without it");
}

LoadedGains
ConvertArray(const std::string& path, NamedArray array, GainScale& scale)
{
    RealMatrix& values = array.values;
    if (!scale.GetKFactorSize())
    {
        RefuseIndexColumns(path, values);
    }
    for (Eigen::Index k = 0; k < values.cols(); ++k)
    {
        for (Eigen::Index m = 0; m < values.rows(); ++m)
        {
            const double value = values(m, k);
            const auto describe = [&] {
                return Concat(path,
                              ": row ",
                              m + 1,
                              ", column ",
                              k + 1,
                              array.name.empty() ? "" : " of " + Quote(array.name),
                              " is ",
                              value);
            };
            if (std::isnan(value))
            {
                Refuse(describe(), "; it must be a number, and no link is -Inf dB or a linear 0");
            }
            values(m, k) = scale.ToLinear(value, "", describe);
        }
    }
    return {{std::move(values), {}}, 0, {}};
}

void
RefuseVariable(const std::string& path, const std::string& variable)
{
    Require(variable.empty(),
            path,
            ": only MAT-files and Octave text have variables; leave out :",
            variable);
}

LoadedGains
ParseText(const TextFile& file, const std::string& variable, GainScale& scale)
{
    if (IsOctaveText(file))
    {
        return ConvertArray(file.name, ParseOctaveText(file, variable), scale);
    }
    RefuseVariable(file.name, variable);
    if (const auto size = scale.GetKFactorSize(); size && IsLongTable(file))
    {
        LoadedGains loaded;
        loaded.history.initial = ParseKFactorTable(file, size->first, size->second, loaded.notes);
        return loaded;
    }
    return IsLongTable(file) ? ParseLongTable(
                                   file,
                                   [](TextFile&) { return false; },
                                   scale)
                             : ParseWideTable(file, scale);
}

LoadedGains
ParseByContent(std::istream& stream,
               const std::string& path,
               const std::string& variable,
               GainScale& scale)
{
    std::string bytes;
    ReadPiece(stream, path, bytes);
    if (bytes.rfind("\x93NUMPY", 0) == 0)
    {
        RefuseVariable(path, variable);
        return ConvertArray(path, ParseNpy(path, std::move(bytes), stream), scale);
    }
    RefuseOtherFormats(path, bytes);
    const bool hasZeros = bytes.find('\0') != std::string::npos; // Binary, or UTF-16
    const bool isLevel4 =
        hasZeros && ToLower(std::filesystem::path(path).extension().string()) == ".mat";
    const bool hasByteOrder = bytes.size() >= 128 && (bytes.compare(124, 4, "\0\1IM", 4) == 0 ||
                                                      bytes.compare(124, 4, "\1\0MI", 4) == 0);
    if (isLevel4 || hasByteOrder || bytes.rfind("MATLAB 5.0 MAT-file", 0) == 0 ||
        bytes.rfind("MATLAB 7.3 MAT-file", 0) == 0)
    {
        return ConvertArray(path, ReadMatFile(path, variable), scale);
    }
    if (!hasZeros && !stream.eof() && variable.empty() && !scale.GetKFactorSize())
    {
        TextFile first(path, bytes.substr(0, MeasureLines(bytes)));
        if (!IsOctaveText(first) && IsLongTable(first))
        {
            bytes.erase(0, MeasureLines(bytes));
            const auto readOn = [&](TextFile& piece) {
                const std::size_t length =
                    ReadPiece(stream, path, bytes) ? MeasureLines(bytes) : bytes.size();
                Require(bytes.size() - length < PIECE_BYTES,
                        path,
                        ": a line is too long for a row of this table");
                const bool any = !bytes.empty();
                piece = TextFile(path, bytes.substr(0, length));
                bytes.erase(0, length);
                return any;
            };
            return ParseLongTable(std::move(first), readOn, scale);
        }
    }
    std::error_code error;
    const auto size = std::filesystem::file_size(path, error);
    TextFile::CheckSize(path, error ? 0 : size);
    const bool isBinary = bytes.find(std::string(4, '\0')) != std::string::npos; // Refused as it is
    while (!isBinary && ReadPiece(stream, path, bytes))
    {
    }
    return ParseText({path, bytes}, variable, scale);
}

RealMatrix
GetConstantGains(const std::string& path, LoadedGains loaded)
{
    const auto& changes = loaded.history.changes;
    Require(changes.empty() || changes.back().timeS == loaded.firstTimeS,
            path,
            ": these gains change over time; read them with GainTimeline::Read");
    return changes.empty() ? std::move(loaded.history.initial) : loaded.GetFirst();
}

LoadedGains
Load(const std::string& pathAndName, GainScale scale)
{
    std::error_code error;
    const auto colon = pathAndName.rfind(':');
    const bool hasName = colon != std::string::npos &&
                         !std::filesystem::exists(pathAndName, error) &&
                         std::filesystem::exists(pathAndName.substr(0, colon), error);
    const std::string path = hasName ? pathAndName.substr(0, colon) : pathAndName;
    Require(!std::filesystem::is_directory(path, error), path, ": this is a folder; name a file");
    std::ifstream stream(path, std::ios::binary);
    Require(stream.is_open(), path, ": cannot be read: ", std::strerror(errno));
    return ParseAnyGains(stream, path, hasName ? pathAndName.substr(colon + 1) : "", scale);
}

} // namespace

RealMatrix
LoadedGains::GetFirst() const
{
    RealMatrix gains = history.initial;
    for (const auto& change : history.changes)
    {
        if (change.timeS > firstTimeS)
        {
            break;
        }
        gains(change.ap, change.user) = change.gain;
    }
    return gains;
}

bool
AreIndexColumns(const RealVector& first, const RealVector& second)
{
    const auto counts = [](const RealVector& column) {
        return column.allFinite() && column.minCoeff() >= 0 && column.minCoeff() <= 1 &&
               column.maxCoeff() <= column.size() &&
               (column.array() == column.array().floor()).all();
    };
    // Zeros and ones alone may be linear gains.
    if (!counts(first) || !counts(second) || std::max(first.maxCoeff(), second.maxCoeff()) < 2)
    {
        return false;
    }
    std::set<std::pair<double, double>> pairs;
    for (Eigen::Index i = 0; i < first.size(); ++i)
    {
        pairs.emplace(first[i], second[i]);
    }
    return pairs.size() == static_cast<std::size_t>(first.size()) &&
           std::set<double>(first.begin(), first.end()).size() < pairs.size();
}

bool
AreTimedIndexColumns(const RealVector& times, const RealVector& first, const RealVector& second)
{
    const Eigen::Index atFirstTime =
        std::find_if(times.begin(),
                     times.end(),
                     [&times](double time) { return time != times[0]; }) -
        times.begin();
    return times[0] >= 0 && AreIndexColumns(first.head(atFirstTime), second.head(atFirstTime));
}

LoadedGains
ParseAnyGains(std::istream& stream,
              const std::string& path,
              const std::string& variable,
              GainScale& scale)
{
    LoadedGains loaded = ParseByContent(stream, path, variable, scale);
    for (const auto& note : scale.Check(path))
    {
        loaded.notes.push_back(note);
    }
    return loaded;
}

LoadedGains
LoadGains(const std::string& pathAndName, GainUnit unit, double noiseW)
{
    return Load(pathAndName, GainScale(unit, noiseW));
}

LoadedGains
LoadKFactors(const std::string& pathAndName, uint32_t aps, uint32_t users)
{
    LoadedGains loaded = Load(pathAndName, GainScale::ForKFactors(aps, users));
    const RealMatrix& factors = loaded.history.initial;
    Require(factors.rows() == aps && factors.cols() == users,
            pathAndName,
            ": K-factors for ",
            factors.rows(),
            " APs and ",
            factors.cols(),
            " users do not fit the gains of ",
            aps,
            " APs and ",
            users,
            " users; give a row for each AP and a column for each user");
    return loaded;
}

RealMatrix
ReadKFactors(const std::string& path, uint32_t aps, uint32_t users)
{
    return LoadKFactors(path, aps, users).history.initial;
}

RealMatrix
ParseGains(const TextFile& file, GainUnit unit)
{
    GainScale scale(unit, 0);
    LoadedGains loaded = ParseText(file, "", scale);
    scale.Check(file.name);
    return GetConstantGains(file.name, std::move(loaded));
}

RealMatrix
ReadGains(const std::string& path, GainUnit unit)
{
    return ReadGains(path, unit, 0);
}

RealMatrix
ReadGains(const std::string& path, GainUnit unit, double noiseW)
{
    return GetConstantGains(path, LoadGains(path, unit, noiseW));
}

} // namespace ns3::cellfree
