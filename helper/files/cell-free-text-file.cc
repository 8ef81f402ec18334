// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-text-file.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace ns3::cellfree
{

namespace
{

/// Calls put() for each code point. @return false, perhaps midway, if the bytes are not UTF-8
template <typename Put>
bool
DecodeUtf8(std::string_view bytes, Put put)
{
    for (std::size_t i = 0; i < bytes.size();)
    {
        char32_t point = static_cast<uint8_t>(bytes[i++]);
        const int following = point < 0x80 ? 0 : point < 0xe0 ? 1 : point < 0xf0 ? 2 : 3;
        if (point >= 0x80 && (point < 0xc2 || point > 0xf4))
        {
            return false;
        }
        point &= following > 0 ? 0x3f >> following : 0x7f;
        for (int j = 0; j < following; ++j, ++i)
        {
            if (i == bytes.size() || (bytes[i] & 0xc0) != 0x80)
            {
                return false;
            }
            point = point << 6 | (bytes[i] & 0x3f);
        }
        put(point);
    }
    return true;
}

/// Of Windows-1252's own characters, only dashes and quotes can matter to a table.
char32_t
FromWindows1252(uint8_t byte)
{
    if (byte == 0x96 || byte == 0x97)
    {
        return U'-';
    }
    if (byte == 0x93 || byte == 0x94)
    {
        return U'"';
    }
    return byte >= 0x80 && byte < 0xa0 ? U'?' : byte;
}

void
Append(std::string& text, char32_t point)
{
    if (point < 0x80)
    {
        text += static_cast<char>(point);
    }
    else if (point == 0x2212 || (point >= 0x2010 && point <= 0x2015))
    {
        text += '-';
    }
    else if (point == 0xa0 || point == 0x202f || (point >= 0x2000 && point <= 0x200a))
    {
        text += ' ';
    }
    else if (point == 0x201c || point == 0x201d)
    {
        text += '"';
    }
    else if (point == 0x85 || point == 0x2028 || point == 0x2029)
    {
        text += '\n';
    }
    else if (point == 0x221e)
    {
        text += "inf";
    }
    else if (point < 0x800)
    {
        text += {static_cast<char>(0xc0 | point >> 6), static_cast<char>(0x80 | (point & 0x3f))};
    }
    else if (point != 0xfeff && !(point >= 0x200b && point <= 0x200f))
    {
        const int following = point < 0x10000 ? 2 : 3;
        text += static_cast<char>((following == 2 ? 0xe0 : 0xf0) | point >> 6 * following);
        for (int i = following - 1; i >= 0; --i)
        {
            text += static_cast<char>(0x80 | (point >> 6 * i & 0x3f));
        }
    }
}

std::string
Decode(std::string_view bytes)
{
    std::string text;
    const auto put = [&text](char32_t point) { Append(text, point); };
    const std::string_view start = bytes.substr(0, 2);
    const bool paired = bytes.size() >= 2 && bytes.size() % 2 == 0;
    const bool little = start == "\xff\xfe" || (paired && start[0] != 0 && start[1] == 0) ||
                        (paired && start == "\x12\x22");
    const bool big = start == "\xfe\xff" || (paired && start[0] == 0 && start[1] != 0) ||
                     (paired && start == "\x22\x12");
    if (little || big)
    {
        for (std::size_t i = 0; i + 1 < bytes.size(); i += 2)
        {
            put(static_cast<uint8_t>(bytes[big ? i : i + 1]) << 8 |
                static_cast<uint8_t>(bytes[big ? i + 1 : i]));
        }
        return paired ? text : text + '\0';
    }
    bytes.remove_prefix(bytes.substr(0, 3) == "\xef\xbb\xbf" ? 3 : 0);
    if (!DecodeUtf8(bytes, put))
    {
        text.clear();
        for (char byte : bytes)
        {
            put(FromWindows1252(byte));
        }
    }
    return text;
}

} // namespace

void
TextFile::CheckSize(const std::string& path, std::uintmax_t bytes)
{
    Require(bytes <= MAX_BYTES, path, ": the file is past the limit of ", MAX_BYTES >> 20, " MiB");
}

TextFile
TextFile::Load(const std::string& path)
{
    std::error_code error;
    Require(!std::filesystem::is_directory(path, error), path, ": this is a folder; name a file");
    const auto size = std::filesystem::file_size(path, error);
    CheckSize(path, error ? 0 : size);
    std::ifstream stream(path, std::ios::binary);
    Require(stream.is_open(), path, ": cannot be read: ", std::strerror(errno));
    std::string bytes;
    std::vector<char> piece(1 << 16);
    while (stream.read(piece.data(), piece.size()).gcount() > 0)
    {
        bytes.append(piece.data(), stream.gcount());
        CheckSize(path, bytes.size());
    }
    Require(!stream.bad(), path, ": reading failed: ", std::strerror(errno));
    return {path, bytes};
}

TextFile::TextFile(std::string fileName, const std::string& bytes)
    : name(std::move(fileName))
{
    std::string text = Decode(bytes);
    if (text.find('\0') != std::string::npos)
    {
        Fail(0, "this is not a text file; export it as CSV");
    }
    constexpr char dosEndOfFile = '\x1a';
    text.erase(text.find_last_not_of(dosEndOfFile) + 1);
    for (std::size_t start = 0; start < text.size();)
    {
        const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
        lines.push_back(text.substr(start, end - start));
        start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    }
}

std::string
Quote(std::string_view text)
{
    constexpr std::size_t longest = 40;
    std::string shown(text.substr(0, longest));
    const auto isControl = [](uint8_t c) { return c < ' ' && c != '\t'; };
    std::replace_if(shown.begin(), shown.end(), isControl, '?');
    return Concat("'", shown, text.size() > longest ? "...'" : "'");
}

} // namespace ns3::cellfree
