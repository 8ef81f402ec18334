// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TABLE_H
#define CELL_FREE_TABLE_H

#include "cell-free-cells.h"
#include "cell-free-text-file.h"

namespace ns3::cellfree
{

/// Whether a line starts with # or %, and not with a mark such as #N/A.
bool IsCommentLine(std::string_view line);

/// The line without a remark that follows its last number.
std::string_view CutRemark(std::string_view line);

/// Whether a row of this name sums up the others.
bool IsSummaryName(std::string_view name);

/// A file's rows of equal width, without comments, blank rows and titles, and with the header
/// apart.
class Table
{
  public:
    struct Row
    {
        std::size_t line;
        Cells cells;
    };

    /// Refuses an empty file, a ragged row, and decimal points mixed with decimal commas.
    /// @param source must outlive the table
    explicit Table(const TextFile& source);

    std::size_t GetWidth() const;

    /// Refuses a cell that is empty, NaN or no number. Infinities pass.
    double GetNumber(const Row& row, std::size_t column) const;

    /// Refuses a cell that is not a whole number below the count.
    uint32_t GetIndex(const Row& row, std::size_t column, uint32_t count, const char* what) const;

    /// The column with this name. Refuses a name that stands twice.
    std::optional<std::size_t> FindColumn(const std::string& name) const;

    /// Whether the cells read 0, 1, 2, ... or 1, 2, 3, ...
    static bool IsCounting(const Cells& cells);

    /// One column's cells.
    Cells GetColumn(std::size_t column) const;

    /// Whether a column's header says that it holds names or remarks.
    bool IsLabelled(std::size_t column) const;

    /// Whether a column holds names, by its header or by its cells.
    bool HoldsNames(std::size_t column) const;

    const TextFile& file;
    Cells header; //!< Lower case, with _ for blanks and hyphens; none if the file has none
    std::size_t headerLine{0};
    bool headerIsComment{false}; //!< Then it may be a remark that only happens to fit
    std::vector<Row> rows;

  private:
    /// Moves the leading rows that are no data into the result.
    std::vector<Row> TakePreamble();

    void ChooseHeader(const std::vector<Row>& candidates);
    void DropEmptyEdges();
    void CheckShape() const;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TABLE_H
