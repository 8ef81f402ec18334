// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GAIN_TIMELINE_H
#define CELL_FREE_GAIN_TIMELINE_H

#include "cell-free-files.h"

#include "ns3/nstime.h"
#include "ns3/ptr.h"

#include <memory>

namespace ns3::cellfree
{

class CellFreeChannel;
struct GainHistory;

/**
 * @ingroup cell-free
 * Gains that change over time, as from a ray tracer or a drive test. Each value holds from its
 * time until the pair's next. Bad arguments throw std::invalid_argument.
 */
class GainTimeline
{
  public:
    /// @param initial linear, APs by users, from time 0
    explicit GainTimeline(const RealMatrix& initial);

    /// Reads any file that ReadGains takes, or a long table with a column time_s.
    static GainTimeline Read(const std::string& path,
                             GainUnit unit = GainUnit::DB,
                             double noiseW = 0);

    /// Gives a pair another linear gain from a time on. Add the changes in order of time.
    void Add(Time time, uint32_t ap, uint32_t user, double gain);

    /// @return the rows of the gain matrix
    uint32_t GetNAps() const;

    /// @return its columns
    uint32_t GetNUsers() const;

    /// @return linear, APs by users
    RealMatrix GetGains(Time time) const;

    /**
     * Makes these the channel's true gains, in place of positions and the loss model, until its
     * SetGains is called. Changes that are added later do not reach the channel.
     */
    void Install(Ptr<CellFreeChannel> channel) const;

  private:
    GainTimeline() = default;

    std::shared_ptr<GainHistory> m_history; //!< Shared with copies and channels until it changes
};

} // namespace ns3::cellfree

#endif // CELL_FREE_GAIN_TIMELINE_H
