// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-pipe-message.h"

#include "../../base/cell-free-text.h"

#include <array>
#include <functional>
#include <iterator>
#include <numeric>
#include <sstream>

namespace ns3::cellfree
{

namespace
{

constexpr const char* MAGIC = "cell-free";
constexpr uint64_t MOST_FIELDS = 64;
constexpr uint64_t MOST_ENTRIES = uint64_t{1} << 30;

/// The words of the next line. @return none at the end of the file
std::optional<std::vector<std::string>>
ReadWords(std::FILE* file)
{
    std::array<char, 256> line{};
    if (!std::fgets(line.data(), line.size(), file))
    {
        return std::nullopt;
    }
    std::istringstream words(line.data());
    return std::vector<std::string>(std::istream_iterator<std::string>(words), {});
}

std::string
Join(const std::vector<std::string>& words)
{
    return std::accumulate(
        words.begin(),
        words.end(),
        std::string(),
        [](const auto& text, const auto& word) { return text.empty() ? word : text + ' ' + word; });
}

/// @param words of its line
PipeMessage::Field
ReadField(std::FILE* file, const std::vector<std::string>& words)
{
    const auto require = [&words](bool condition) {
        Require(
            condition,
            "'",
            Join(words),
            "' is no field; give its name, the type f8 or u1, and its sizes, such as 'power f8 8'");
    };
    require(words.size() >= 2 && (words[1] == "f8" || words[1] == "u1"));
    PipeMessage::Field field;
    uint64_t count = 1;
    for (std::size_t i = 2; i < words.size(); ++i)
    {
        const auto size = ToInteger(words[i]);
        require(size && *size <= MOST_ENTRIES && count * *size <= MOST_ENTRIES);
        count *= field.shape.emplace_back(size.value_or(0));
    }
    field.holdsBytes = words[1] == "u1";
    field.bytes.resize(field.holdsBytes ? count : 0);
    field.numbers.resize(field.holdsBytes ? 0 : count);
    const std::size_t read = count == 0 ? 0
                             : field.holdsBytes
                                 ? std::fread(field.bytes.data(), 1, count, file)
                                 : std::fread(field.numbers.data(), sizeof(double), count, file);
    Require(read == count,
            "the field ",
            words[0],
            " ends after ",
            read,
            " of its ",
            count,
            " entries");
    return field;
}

} // namespace

std::optional<PipeMessage>
PipeMessage::Read(std::FILE* file)
{
    const auto head = ReadWords(file);
    if (!head)
    {
        return std::nullopt;
    }
    const uint64_t count =
        head->size() == 4 ? ToInteger((*head)[3]).value_or(MOST_FIELDS + 1) : MOST_FIELDS + 1;
    Require(count <= MOST_FIELDS && (*head)[0] == MAGIC,
            "'",
            Join(*head),
            "' is no start of a message, such as 'cell-free 1 action 1'; a policy must print "
            "nothing else on that pipe");
    Require((*head)[1] == Concat(VERSION),
            "the message has format ",
            (*head)[1],
            ", but this release reads format ",
            VERSION);
    PipeMessage message{(*head)[2]};
    for (uint64_t i = 0; i < count; ++i)
    {
        const auto words = ReadWords(file).value_or(std::vector<std::string>());
        Require(!words.empty(), "the message ends after ", i, " of its ", count, " fields");
        message.fields[words[0]] = ReadField(file, words);
    }
    return message;
}

std::string
PipeMessage::Encode() const
{
    std::string text = Concat(MAGIC, ' ', VERSION, ' ', kind, ' ', fields.size(), '\n');
    for (const auto& [name, field] : fields)
    {
        text += name + (field.holdsBytes ? " u1" : " f8");
        for (std::size_t size : field.shape)
        {
            text += ' ' + std::to_string(size);
        }
        text += '\n';
        text += field.bytes;
        text.append(reinterpret_cast<const char*>(field.numbers.data()),
                    field.numbers.size() * sizeof(double));
    }
    return text;
}

void
PipeMessage::AddNumbers(const std::string& name,
                        std::vector<std::size_t> shape,
                        const double* numbers)
{
    const std::size_t count =
        std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
    fields[name] = {std::move(shape), {numbers, numbers + count}};
}

void
PipeMessage::AddBytes(const std::string& name, std::vector<std::size_t> shape, std::string bytes)
{
    fields[name] = {std::move(shape), {}, std::move(bytes), true};
}

void
PipeMessage::AddText(const std::string& name, const std::string& text)
{
    AddBytes(name, {text.size()}, text);
}

} // namespace ns3::cellfree
