// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-cells.h"
#include "cell-free-gain-arrays.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::cellfree
{

namespace
{

/// A variable's lines: first comments with its properties, and then its values.
struct Block
{
    std::map<std::string, std::string> properties;
    std::size_t line;
    std::vector<std::size_t> valueLines; //!< Counted from 1

    std::string Get(const std::string& key) const
    {
        const auto found = properties.find(key);
        return found == properties.end() ? "" : found->second;
    }
};

/// The key and the value of a line such as "# rows: 3".
std::pair<std::string, std::string>
SplitProperty(std::string_view line)
{
    line = Trim(line);
    const auto colon = line.find(':');
    if (colon == std::string_view::npos || (line[0] != '#' && line[0] != '%'))
    {
        return {};
    }
    return {std::string(Trim(line.substr(1, colon - 1))),
            std::string(Trim(line.substr(colon + 1)))};
}

std::vector<Block>
SplitBlocks(const TextFile& file)
{
    std::vector<Block> blocks;
    for (std::size_t i = 0; i < file.lines.size(); ++i)
    {
        const std::string_view line = Trim(file.lines[i]);
        const auto property = SplitProperty(line);
        if (property.first == "name")
        {
            blocks.push_back({{property}, i + 1, {}});
        }
        else if (!blocks.empty() && !property.first.empty())
        {
            blocks.back().properties.insert(property);
        }
        else if (!blocks.empty() && !line.empty() && line[0] != '#' && line[0] != '%')
        {
            blocks.back().valueLines.push_back(i + 1);
        }
    }
    return blocks;
}

ArrayInfo
Describe(const TextFile& file, const Block& block)
{
    ArrayInfo info{block.Get("name"), {}};
    const std::string type = block.Get("type");
    const auto says = [&type](const char* word) { return type.find(word) != std::string::npos; };
    info.isText = says("string");
    const bool isPlain = (says("matrix") || says("scalar")) && !says("bool") && !says("struct") &&
                         !says("diagonal") && !says("permutation");
    info.flaw = says("complex")  ? ArrayInfo::COMPLEX
                : says("sparse") ? ArrayInfo::SPARSE
                : isPlain        ? nullptr
                                 : ArrayInfo::NO_NUMBERS;
    Cells lengths;
    if (!block.Get("ndims").empty() && !block.valueLines.empty())
    {
        lengths = SplitCells(file.lines[block.valueLines.front() - 1], ' ');
    }
    else if (!block.Get("rows").empty())
    {
        lengths = {block.Get("rows"), block.Get("columns")};
    }
    else if (says("scalar"))
    {
        lengths = {"1", "1"};
    }
    for (const auto& text : lengths)
    {
        const auto length = ToInteger(text);
        if (!length)
        {
            file.Fail(block.line,
                      "the size of ",
                      Quote(info.name),
                      " has ",
                      Quote(text),
                      ", which is no length; save the file again");
        }
        info.shape.push_back(*length);
    }
    return info;
}

RealMatrix
ReadValues(const TextFile& file, const Block& block, const ArrayInfo& info)
{
    const bool byColumns = !block.Get("ndims").empty();
    const uint64_t rows = info.shape[0];
    const uint64_t columns = info.shape[1];
    std::vector<double> values;
    for (std::size_t i = byColumns ? 1 : 0; i < block.valueLines.size(); ++i)
    {
        const std::size_t line = block.valueLines[i];
        const std::string& text = file.lines[line - 1];
        Cells cells = SplitCells(text, ' ');
        if (!byColumns && cells.size() != columns)
        {
            cells = SplitCells(text, DetectSeparator({text}));
        }
        if (!byColumns && cells.size() != columns)
        {
            file.Fail(line,
                      "this row has ",
                      cells.size(),
                      " values, but ",
                      Quote(info.name),
                      " has ",
                      columns,
                      " columns");
        }
        for (const auto& cell : cells)
        {
            const double value = CellToReal(cell).value_or(NAN);
            if (std::isnan(value))
            {
                file.Fail(line, Quote(cell), " must be a number");
            }
            values.push_back(value);
        }
    }
    if (values.size() != rows * columns)
    {
        file.Fail(block.line,
                  Quote(info.name),
                  " is ",
                  rows,
                  " x ",
                  columns,
                  ", but has ",
                  values.size(),
                  " values; copy or save the file again");
    }
    using Flat = Eigen::Map<const RealMatrix>;
    return byColumns ? RealMatrix(Flat(values.data(), rows, columns))
                     : RealMatrix(Flat(values.data(), columns, rows).transpose());
}

} // namespace

bool
IsOctaveText(const TextFile& file)
{
    const auto startsVariable = [](const std::string& first, const std::string& second) {
        return SplitProperty(first).first == "name" && SplitProperty(second).first == "type";
    };
    const auto hasSize = [](const std::string& line) {
        const std::string key = SplitProperty(line).first;
        return key == "rows" || key == "ndims" || line.rfind("# Created by Octave", 0) == 0;
    };
    const auto& lines = file.lines;
    return std::adjacent_find(lines.begin(), lines.end(), startsVariable) != lines.end() &&
           std::any_of(lines.begin(), lines.end(), hasSize);
}

NamedArray
ParseOctaveText(const TextFile& file, const std::string& wanted)
{
    const std::vector<Block> blocks = SplitBlocks(file);
    std::vector<ArrayInfo> arrays;
    std::vector<const Block*> sources;
    double inner = 0; // The blocks still to come that are parts of a struct or a cell
    for (const auto& block : blocks)
    {
        const ArrayInfo info = Describe(file, block);
        if (inner > 0)
        {
            --inner;
        }
        else
        {
            arrays.push_back(info);
            sources.push_back(&block);
        }
        const std::string type = block.Get("type");
        if (type.find("struct") != std::string::npos)
        {
            inner += static_cast<double>(ToInteger(block.Get("length")).value_or(0));
        }
        else if (type.find("cell") != std::string::npos)
        {
            double count = 1;
            for (uint64_t length : info.shape)
            {
                count *= static_cast<double>(length);
            }
            inner += count;
        }
    }
    const std::size_t chosen = ChooseArray(file.name, arrays, wanted);
    return {arrays[chosen].name, ReadValues(file, *sources[chosen], arrays[chosen])};
}

} // namespace ns3::cellfree
