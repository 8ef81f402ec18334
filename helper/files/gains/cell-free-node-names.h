// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_NODE_NAMES_H
#define CELL_FREE_NODE_NAMES_H

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace ns3::cellfree
{

/// The APs or the users that a long table names, and the numbers that they get.
class NodeNames
{
  public:
    struct Numbering
    {
        std::vector<uint32_t> numbers; //!< By order of appearance
        uint32_t count;
        std::optional<uint32_t> base; //!< If the file itself counts, from 0 or 1
        std::string note;
    };

    /// @return the name's place in the order of appearance
    uint32_t Add(const std::string& name);

    const std::string& GetName(uint32_t place) const;
    uint32_t GetCount() const;

    /**
     * Numbers that count from 0 or 1 keep their gaps. Other numbers, and names that differ only in
     * a last number, are sorted. Any other names stay in their order. @param role for the note
     */
    Numbering Number(const std::string& role) const;

  private:
    std::unordered_map<std::string, uint32_t> m_places; //!< Of every spelling
    std::vector<std::string> m_names;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_NODE_NAMES_H
