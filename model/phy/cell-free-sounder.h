// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SOUNDER_H
#define CELL_FREE_SOUNDER_H

#include "../base/cell-free-random.h"
#include "../radio/fading/cell-free-channel-shapes.h"
#include "cell-free-radio-state.h"

#include "ns3/random-variable-stream.h"

namespace ns3::cellfree
{

/// What an AP measured in one turn of sounding.
struct Report
{
    uint32_t ap{0};
    uint32_t sequence{0};     //!< Counts the turns
    uint32_t firstUser{0};    //!< The users of a turn are consecutive
    std::vector<float> gains; //!< Linear; noise can make one negative
    uint32_t antennas{0};     //!< How many it was measured on; 0 for all
};

/// Draws what the APs measure when users send one pilot each.
class Sounder
{
  public:
    /// @param state must outlive the sounder
    explicit Sounder(const RadioState& state);

    void SetStream(int64_t stream);

    /// Seeds the draws from the stream.
    void Start();

    /// A seed for other draws, which so need no stream of their own. Asking changes no draw.
    uint64_t GetSpareSeed();

    /**
     * One turn, with as many users as there are pilots.
     * @param shapes null for the paper's fading
     * @param blocks the coherence blocks to average over
     * @return the report of each AP that is on; if sounding is charged, of each that is awake
     */
    std::vector<Report> Sound(const RealMatrix& gains,
                              const ChannelShapes* shapes,
                              uint32_t firstUser,
                              uint32_t blocks,
                              uint32_t sequence);

  private:
    /// The one seed that the stream gives.
    uint64_t GetSeed();

    const RadioState& m_state;
    Ptr<UniformRandomVariable> m_stream;
    std::optional<uint64_t> m_seed;
    SplitMix m_random{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SOUNDER_H
