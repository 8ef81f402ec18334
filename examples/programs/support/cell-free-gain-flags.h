// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GAIN_FLAGS_H
#define CELL_FREE_GAIN_FLAGS_H

#include "cell-free-flags.h"

#include "ns3/cell-free-files.h"
#include "ns3/ptr.h"

#include <memory>

namespace ns3::cellfree
{

class CellFreeChannel;

/// The flags --gains and --gainUnit, and the file that they name.
class GainFlags
{
  public:
    /// @param flags must not outlive this object
    void AddTo(Flags& flags);

    bool IsGiven() const;
    const std::string& GetPath() const;

    /// After parsing: reads the file, and says what was read. @param noiseW for over-noise-db
    void Read(double noiseW, std::ostream& log);

    uint32_t GetNAps() const;
    uint32_t GetNUsers() const;

    /// The gains for a program that has no time.
    RealMatrix GetSnapshot() const;

    /// Each pair's greatest gain at any time.
    RealMatrix GetGreatest() const;

    /// Makes them the true gains of a packet run.
    void Install(Ptr<CellFreeChannel> channel) const;

  private:
    struct Content;

    std::string m_path;
    GainUnit m_unit{GainUnit::DB};
    std::shared_ptr<const Content> m_content;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_GAIN_FLAGS_H
