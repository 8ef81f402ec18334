// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TEXT_FILE_H
#define CELL_FREE_TEXT_FILE_H

#include "../../model/base/cell-free-text.h"

#include <string>
#include <vector>

namespace ns3::cellfree
{

/// A file's lines in UTF-8, with typographic minus signs, spaces and quotes made plain.
class TextFile
{
  public:
    static constexpr std::size_t MAX_BYTES = std::size_t{1} << 28;

    /// Refuses more than MAX_BYTES.
    static void CheckSize(const std::string& path, std::uintmax_t bytes);

    /// Refuses a file that is missing, too large or not text.
    static TextFile Load(const std::string& path);

    /// Decodes UTF-8, UTF-16 or Windows-1252, with any line ends.
    TextFile(std::string fileName, const std::string& bytes);

    /// Refuses the file because of a line, counted from 1, or as a whole if that is 0.
    template <typename... Parts>
    [[noreturn]] void Fail(std::size_t line, const Parts&... parts) const
    {
        Refuse(name, line > 0 ? Concat(", line ", line) : "", ": ", parts...);
    }

    std::string name;
    std::vector<std::string> lines;
};

/// A piece of a file in quotes, cut short if it is long, for a message.
std::string Quote(std::string_view text);

} // namespace ns3::cellfree

#endif // CELL_FREE_TEXT_FILE_H
