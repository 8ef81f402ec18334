// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_DELAY_HISTOGRAM_H
#define CELL_FREE_DELAY_HISTOGRAM_H

#include <cstdint>
#include <vector>

namespace ns3::cellfree
{

/// Delays in bins 0.5% wide, so that a long run takes no more memory than a short one.
class DelayHistogram
{
  public:
    void Add(double seconds);

    DelayHistogram& operator+=(const DelayHistogram& other);

    uint64_t GetCount() const;

    /// @return exact; 0 if there is no delay
    double GetMean() const;

    /// @return the smallest delay that this share does not exceed, within 0.25%; 0 if there is none
    double GetQuantile(double share) const;

  private:
    std::vector<uint32_t> m_bins;
    std::size_t m_firstBin{SIZE_MAX}; //!< That is not empty
    uint64_t m_count{0};
    double m_sum{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_DELAY_HISTOGRAM_H
