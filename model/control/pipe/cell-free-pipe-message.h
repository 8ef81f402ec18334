// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PIPE_MESSAGE_H
#define CELL_FREE_PIPE_MESSAGE_H

#include <cstdint>
#include <cstdio>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::cellfree
{

/// A message between the simulator and a policy, in the format that the manual gives.
struct PipeMessage
{
    /// An array whose last index runs fastest.
    struct Field
    {
        std::vector<std::size_t> shape;
        std::vector<double> numbers{}; //!< If it is of the type f8
        std::string bytes{};           //!< If it is of the type u1
        bool holdsBytes{false};
    };

    static constexpr uint32_t VERSION = 1;

    /// Throws on what is not a message. @return none at the end of the file
    static std::optional<PipeMessage> Read(std::FILE* file);
    std::string Encode() const;

    void AddNumbers(const std::string& name, std::vector<std::size_t> shape, const double* numbers);
    void AddBytes(const std::string& name, std::vector<std::size_t> shape, std::string bytes);
    void AddText(const std::string& name, const std::string& text);

    std::string kind;
    std::map<std::string, Field> fields{};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PIPE_MESSAGE_H
