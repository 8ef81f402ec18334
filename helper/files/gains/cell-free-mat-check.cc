// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-mat-check.h"

#ifdef CELL_FREE_MATIO_FILE

#include "../../../model/base/cell-free-require.h"
#include "cell-free-mat-library.h"

#include <algorithm>
#include <array>
#include <fstream>
#include <vector>
#include <zlib.h>

namespace ns3::cellfree
{

namespace
{

constexpr uint64_t FILE_HEADER_BYTES = 128;
constexpr uint64_t TAG_BYTES = 8;

/// Enough for the flags, the shape and the name of a variable.
constexpr uint64_t HEAD_BYTES = 1024;

/// Steps through the variables of a file.
class MatWalk
{
  public:
    explicit MatWalk(const std::string& path)
        : m_path(path),
          m_stream(path, std::ios::binary)
    {
        m_fileBytes = m_stream.seekg(0, std::ios::end).tellg();
        m_bigEndian = Read(FILE_HEADER_BYTES - 2, 2) == "MI";
    }

    /// Moves on, and checks the variable's sizes against the file's. @return false at the end
    bool Next()
    {
        if (m_next >= m_fileBytes)
        {
            return false;
        }
        m_head = Read(m_next, TAG_BYTES);
        m_compressed = GetWord(0) == MAT_T_COMPRESSED;
        m_start = m_next + TAG_BYTES;
        m_stored = GetWord(4);
        m_next = m_start + m_stored;
        Expect(m_next <= m_fileBytes, "it is cut short");
        if (m_compressed)
        {
            Inflate(HEAD_BYTES);
        }
        else
        {
            m_head += Read(m_start, std::min(m_stored, HEAD_BYTES));
        }
        Expect(GetWord(0) == MAT_T_MATRIX, "it has a part that is no variable");
        m_bytes = TAG_BYTES + GetWord(4);
        Expect(m_bytes <= TAG_BYTES + m_stored * MAX_DEFLATE_RATIO,
               "a variable claims more bytes than it has");
        const uint32_t arrayClass = GetWord(16) & 0xff;
        Expect((arrayClass != MAT_C_CELL && arrayClass != MAT_C_STRUCT) ||
                   CountElements() <= m_bytes,
               "a variable claims more parts than it has");
        return true;
    }

    void CheckValues()
    {
        const Part values = GetPart(GetPart(GetPart(SHAPE_OFFSET).end).end); // After the name
        const bool isNumber = values.type >= MAT_T_INT8 && values.type <= MAT_T_UINT64;
        const double needed =
            isNumber ? CountElements() *
                           MatLibrary::Get().getSizeOfType(static_cast<matio_types>(values.type))
                     : 0;
        Expect(needed > 0 && values.bytes == needed && values.start + values.bytes <= m_bytes,
               "the array's size does not match its values");
        if (m_compressed)
        {
            const uint64_t found = Inflate(m_bytes + TAG_BYTES);
            Expect(found >= values.start + values.bytes && found < m_bytes + TAG_BYTES,
                   "the array's size does not match its compressed values");
        }
    }

  private:
    static constexpr uint64_t SHAPE_OFFSET = 24;

    struct Part
    {
        uint32_t type;
        uint64_t start;
        uint64_t bytes;
        uint64_t end;
    };

    void Expect(bool condition, const char* flaw) const
    {
        Require(condition, m_path, ": the MAT-file is broken: ", flaw, "; copy or save it again");
    }

    std::string Read(uint64_t offset, uint64_t count)
    {
        std::string bytes(count, '\0');
        Expect(m_stream.seekg(offset).read(bytes.data(), count).good(), "it is cut short");
        return bytes;
    }

    uint32_t GetWord(uint64_t offset) const
    {
        Expect(offset + 4 <= m_head.size(), "a variable's header is damaged");
        uint32_t word = 0;
        for (int i = 0; i < 4; ++i)
        {
            word = word << 8 | static_cast<uint8_t>(m_head[offset + (m_bigEndian ? i : 3 - i)]);
        }
        return word;
    }

    Part GetPart(uint64_t offset) const
    {
        const uint32_t tag = GetWord(offset);
        if (tag >> 16 != 0) // Up to four bytes lie within their tag
        {
            return {tag & 0xffff, offset + 4, tag >> 16, offset + TAG_BYTES};
        }
        const uint64_t bytes = GetWord(offset + 4);
        return {tag, offset + TAG_BYTES, bytes, offset + TAG_BYTES + (bytes + 7) / 8 * 8};
    }

    double CountElements() const
    {
        const Part shape = GetPart(SHAPE_OFFSET);
        double count = 1;
        for (uint64_t i = 0; i < shape.bytes; i += 4)
        {
            count *= GetWord(shape.start + i);
        }
        return count;
    }

    /// Unpacks up to a limit, and keeps only the head. @return the number of bytes
    uint64_t Inflate(uint64_t limit)
    {
        struct Inflater : z_stream
        {
            ~Inflater()
            {
                inflateEnd(this);
            }
        } zlib{};

        int status = inflateInit(&zlib);
        const uint64_t step = std::min<uint64_t>(limit, 1 << 16);
        std::string input;
        std::vector<Bytef> output(step);
        m_head.clear();
        for (uint64_t taken = 0; status == Z_OK && zlib.total_out < limit;)
        {
            if (zlib.avail_in == 0)
            {
                input = Read(m_start + taken, std::min(step, m_stored - taken));
                taken += input.size();
                zlib.next_in = reinterpret_cast<Bytef*>(input.data());
                zlib.avail_in = input.size();
            }
            zlib.next_out = output.data();
            zlib.avail_out = step;
            status = inflate(&zlib, Z_NO_FLUSH);
            m_head.append(output.begin(),
                          output.begin() +
                              std::min(step - zlib.avail_out, HEAD_BYTES - m_head.size()));
        }
        Expect(status == Z_OK || status == Z_STREAM_END, "its compressed data are damaged");
        return zlib.total_out;
    }

    std::string m_path;
    std::ifstream m_stream;
    uint64_t m_fileBytes{0};
    bool m_bigEndian{false};
    uint64_t m_next{FILE_HEADER_BYTES};
    bool m_compressed{false};
    uint64_t m_start{0};  //!< Of the present variable, after its tag
    uint64_t m_stored{0}; //!< Its bytes in the file
    uint64_t m_bytes{0};  //!< Its bytes when unpacked, as it claims
    std::string m_head;   //!< The first of those
};

} // namespace

void
CheckMatHeaders(const std::string& path)
{
    MatWalk walk(path);
    while (walk.Next())
    {
    }
}

void
CheckMatValues(const std::string& path, std::size_t index)
{
    MatWalk walk(path);
    for (std::size_t i = 0; i <= index; ++i)
    {
        Require(walk.Next(), path, ": the MAT-file is broken; copy or save it again");
    }
    walk.CheckValues();
}

} // namespace ns3::cellfree

#endif // CELL_FREE_MATIO_FILE
