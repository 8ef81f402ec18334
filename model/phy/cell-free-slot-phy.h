// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SLOT_PHY_H
#define CELL_FREE_SLOT_PHY_H

#include "../base/cell-free-text.h"
#include "../radio/cell-free-closed-form.h"
#include "cell-free-radio-state.h"

#include "ns3/cell-free-receiver.h"
#include "ns3/nstime.h"
#include "ns3/random-variable-stream.h"

#include <memory>

namespace ns3::cellfree
{

constexpr Choices<Phy, 2> PHYS{{{Phy::ANALYTIC, "analytic"}, {Phy::SIGNAL, "signal"}}};

/// The coherence blocks in a slot, at least 1.
uint32_t CountCoherenceBlocks(const RadioParameters& radio, Time slot);

/// Each user's SINR in one slot, linear; 0 for those that do not take part.
struct SlotSinr
{
    RealVector actual;
    RealVector expected;          //!< By the CPU
    std::vector<SinrTerms> terms; //!< Of the uplink in closed form; none in the downlink
};

/// Gives a slot's true SINR, and the one that the CPU expects, for any set of users.
class SlotPhy
{
  public:
    struct Settings
    {
        Phy kind;
        Quantizer quantizer;
        uint32_t symbolsPerBlock;
        Time slot;
    };

    /// @param state must outlive this object
    SlotPhy(const RadioState& state,
            std::function<const RealMatrix&()> getTrueGains,
            std::function<Settings()> getSettings);

    void SetStream(int64_t stream);

    /// The CPU goes by these gains, which the caller keeps up to date. Without any it knows the
    /// truth.
    void ShareEstimates(std::shared_ptr<const RealMatrix> estimates);

    /// What the CPU expects if these users take part. @param active by user
    RealVector Expect(LinkDirection direction, const std::vector<bool>& active);

    /// Runs a slot with these users. The result is valid until the next call.
    const SlotSinr& Run(LinkDirection direction, const std::vector<bool>& active);

    /// Each user's uplink bit/s in closed form, if all that are on were sending.
    RealVector GetAnalyticalRates();

  private:
    Scene GetTrueScene(const std::vector<bool>& active) const;

    /// Replaces the closed form's uplink SINRs by those that samples give.
    void MeasureUplink(const Scene& scene, const Settings& settings);

    const RadioState& m_state;
    std::function<const RealMatrix&()> m_getTrueGains;
    std::function<Settings()> m_getSettings;
    std::shared_ptr<const RealMatrix> m_estimates;
    Ptr<UniformRandomVariable> m_fadingStream;
    ClosedForm m_closedForm;
    SlotSinr m_slot;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SLOT_PHY_H
