// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-arrays.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

namespace ns3::cellfree
{

namespace
{

/// The type of an array's elements.
struct Element
{
    bool bigEndian;
    char kind;
    std::size_t size;
};

uint64_t
ReadUnsigned(const char* bytes, std::size_t size, bool bigEndian)
{
    uint64_t value = 0;
    for (std::size_t i = 0; i < size; ++i)
    {
        value = value << 8 | static_cast<uint8_t>(bytes[bigEndian ? i : size - 1 - i]);
    }
    return value;
}

template <typename Real>
double
ReadNative(const char* bytes, bool bigEndian)
{
    const uint16_t one = 1;
    std::array<char, sizeof(Real)> copy{};
    std::memcpy(copy.data(), &one, sizeof(one));
    const bool hostIsBigEndian = copy[0] == 0;
    std::memcpy(copy.data(), bytes, copy.size());
    if (bigEndian != hostIsBigEndian)
    {
        std::reverse(copy.begin(), copy.end());
    }
    Real value;
    std::memcpy(&value, copy.data(), copy.size());
    return static_cast<double>(value);
}

double
FromHalf(uint64_t bits)
{
    const int exponent = static_cast<int>(bits >> 10 & 31);
    const auto fraction = static_cast<double>(bits & 1023);
    const double special = fraction == 0 ? INFINITY : NAN;
    const double size = exponent == 31  ? special
                        : exponent == 0 ? std::ldexp(fraction, -24)
                                        : std::ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 != 0 ? -size : size;
}

double
ReadElement(const char* bytes, const Element& type)
{
    if (type.kind == 'f' && type.size > 2)
    {
        return type.size == 4   ? ReadNative<float>(bytes, type.bigEndian)
               : type.size == 8 ? ReadNative<double>(bytes, type.bigEndian)
                                : ReadNative<long double>(bytes, type.bigEndian);
    }
    const uint64_t bits = ReadUnsigned(bytes, type.size, type.bigEndian);
    const uint64_t sign = uint64_t{1} << (8 * type.size - 1);
    return type.kind == 'f'   ? FromHalf(bits)
           : type.kind == 'u' ? static_cast<double>(bits)
                              : static_cast<double>(static_cast<int64_t>((bits ^ sign) - sign));
}

/// The text after a key of the header's dictionary.
std::string_view
FindEntry(const std::string& path, std::string_view header, const std::string& key)
{
    const auto start = std::min(header.find('\'' + key + '\''), header.find('"' + key + '"'));
    const auto colon = header.find(':', start);
    Require(colon != std::string_view::npos,
            path,
            ": the header has no ",
            key,
            "; the file is broken, so save it again");
    return Trim(header.substr(colon + 1));
}

std::vector<uint64_t>
ParseShape(const std::string& path, std::string_view entry)
{
    const auto end = entry.find(')');
    Require(end != std::string_view::npos && entry.front() == '(',
            path,
            ": the header's shape is broken; save the file again");
    auto lengths = Split(entry.substr(1, end - 1), ',');
    lengths.resize(lengths.size() - (lengths.back().empty() ? 1 : 0));
    std::vector<uint64_t> shape;
    for (const auto& text : lengths)
    {
        const auto length = ToInteger(text.substr(0, text.find('L'))); // Python 2 wrote 3L
        Require(length.has_value(),
                path,
                ": the header's shape has ",
                Quote(text),
                ", which is no length; save the file again");
        shape.push_back(*length);
    }
    return shape;
}

std::optional<Element>
ParseElement(std::string_view entry)
{
    if (entry.size() < 5 || (entry[0] != '\'' && entry[0] != '"') ||
        std::string_view("<>|").find(entry[1]) == std::string_view::npos)
    {
        return std::nullopt;
    }
    return Element{entry[1] == '>',
                   entry[2],
                   ToInteger(entry.substr(3, entry.find(entry[0], 3) - 3)).value_or(0)};
}

bool
IsReal(const Element& type)
{
    const bool isWord = type.size == 2 || type.size == 4 || type.size == 8;
    return type.kind == 'f' ? isWord || type.size == sizeof(long double)
                            : (type.kind == 'i' || type.kind == 'u') && (isWord || type.size == 1);
}

/// The number of bytes still to come, unless the stream is a pipe.
std::optional<uint64_t>
CountRest(std::istream& stream)
{
    if (stream.eof())
    {
        return 0;
    }
    const std::streamoff here = stream.tellg();
    if (here < 0)
    {
        return std::nullopt;
    }
    const std::streamoff end = stream.seekg(0, std::ios::end).tellg();
    stream.seekg(here);
    return end - here;
}

} // namespace

NamedArray
ParseNpy(const std::string& path, std::string bytes, std::istream& stream)
{
    Require(bytes.size() >= 12, path, ": the file ends within its header; copy or save it again");
    Require(bytes[6] >= 1 && bytes[6] <= 3,
            path,
            ": version ",
            +bytes[6],
            " of the .npy format is unknown; save the file with numpy.save");
    const std::size_t lengthBytes = bytes[6] == 1 ? 2 : 4;
    const uint64_t length = ReadUnsigned(&bytes[8], lengthBytes, false);
    const uint64_t start = 8 + lengthBytes + length;
    Require(start <= bytes.size(),
            path,
            ": a header of ",
            length,
            " bytes is too long for this file; copy or save it again");
    const std::string header = bytes.substr(8 + lengthBytes, length);
    const auto type = ParseElement(FindEntry(path, header, "descr"));
    const std::string_view order = FindEntry(path, header, "fortran_order");
    const bool byColumns = order.substr(0, 4) == "True";
    Require(byColumns || order.substr(0, 5) == "False",
            path,
            ": the header's fortran_order is broken; save the file again");
    const ArrayInfo info{"",
                         ParseShape(path, FindEntry(path, header, "shape")),
                         type && IsReal(*type)       ? nullptr
                         : type && type->kind == 'c' ? ArrayInfo::COMPLEX
                                                     : ArrayInfo::NO_NUMBERS};
    CheckArray(path, info);

    const uint64_t rows = info.shape[0];
    const uint64_t columns = info.shape[1];
    const uint64_t needed = rows * columns * type->size;
    const auto requireSize = [&](uint64_t found) {
        Require(found == needed,
                path,
                ": ",
                rows,
                " x ",
                columns,
                " values take ",
                needed,
                " bytes, but the file has ",
                found,
                found < needed ? "; it is cut short, so copy or save it again"
                               : "; save one array to a file");
    };
    bytes.erase(0, start);
    if (const auto rest = CountRest(stream))
    {
        requireSize(bytes.size() + *rest);
        bytes.reserve(needed);
    }
    std::vector<char> piece(1 << 16);
    while (bytes.size() <= needed && stream.read(piece.data(), piece.size()).gcount() > 0)
    {
        bytes.append(piece.data(), stream.gcount());
    }
    requireSize(bytes.size());
    RealMatrix values(rows, columns);
    for (uint64_t i = 0; i < rows * columns; ++i)
    {
        (byColumns ? values(i) : values(i / columns, i % columns)) =
            ReadElement(&bytes[i * type->size], *type);
    }
    return {"", std::move(values)};
}

} // namespace ns3::cellfree
