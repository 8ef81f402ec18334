// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SLOT_PHY_H
#define CELL_FREE_SLOT_PHY_H

#include "../base/cell-free-text.h"
#include "cell-free-held-estimates.h"
#include "cell-free-radio-state.h"
#include "cell-free-sinr-cache.h"

#include "ns3/cell-free-receiver.h"
#include "ns3/nstime.h"
#include "ns3/random-variable-stream.h"

#include <memory>

namespace ns3::cellfree
{

constexpr Choices<Phy, 2> PHYS{{{Phy::ANALYTIC, "analytic"}, {Phy::SIGNAL, "signal"}}};

/// The coherence blocks in a slot, at least 1.
uint32_t CountCoherenceBlocks(const RadioParameters& radio, Time slot);

/// The coherence blocks that a turn of sounding averages over. @param wanted 0 for the usual
uint32_t CountSoundingBlocks(const RadioParameters& radio, Time slot, uint32_t wanted);

/// Each user's SINR in one slot, linear; 0 for those that do not take part.
struct SlotSinr
{
    RealVector actual;
    RealVector expected;          //!< By the CPU
    std::vector<SinrTerms> terms; //!< If asked for, of an uplink under maximum ratio
    /// By AP, the share of its power that it radiates; only in a downlink whose amplifiers count.
    RealVector radiatedShares;
};

/// Gives a slot's true SINR, and the one that the CPU expects, for any set of users.
class SlotPhy
{
  public:
    struct Settings
    {
        Phy uplink;
        Phy downlink;
        Quantizer quantizer;
        uint32_t symbolsPerBlock;
        Time slot;
    };

    /// @param state must outlive this object
    SlotPhy(const RadioState& state,
            std::function<const RealMatrix&()> getTrueGains,
            std::function<const ChannelShapes*()> getShapes,
            std::function<Settings()> getSettings);
    SlotPhy(const SlotPhy&) = delete;

    void SetStream(int64_t stream);

    /// The CPU goes by these gains, which the caller keeps up to date. Without any it knows the
    /// truth.
    void ShareEstimates(std::shared_ptr<const RealMatrix> estimates);

    /// What the CPU expects if these users take part. @param active by user
    RealVector Expect(LinkDirection direction, const std::vector<bool>& active);

    /// Runs a slot with these users. The result is valid until the next call.
    const SlotSinr& Run(LinkDirection direction, const std::vector<bool>& active, bool withTerms);

    /// Each user's bit/s without samples, if all that are on were sending.
    RealVector GetAnalyticalRates(LinkDirection direction);

  private:
    Scene GetTrueScene(const std::vector<bool>& active) const;

    /// The SINRs without samples. @param cache the one that goes with the scene's gains
    RealVector Compute(LinkDirection direction, const Scene& scene, SinrCache& cache);

    RealVector FindRadiatedShares(const Scene& scene);

    /// The SINRs that the samples of one slot give.
    RealVector Measure(LinkDirection direction, const Scene& scene, const Settings& settings);

    const RadioState& m_state;
    std::function<const RealMatrix&()> m_getTrueGains;
    std::function<const ChannelShapes*()> m_getShapes;
    std::function<Settings()> m_getSettings;
    std::shared_ptr<const RealMatrix> m_estimates;
    HeldEstimates m_heldEstimates;
    Ptr<UniformRandomVariable> m_fadingStream;
    SceneRates m_rates;
    SinrCache m_trueSinrs{m_rates};
    SinrCache m_expectedSinrs{m_rates};
    SlotSinr m_slot;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SLOT_PHY_H
