// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-slot-phy.h"

#include "../base/cell-free-attributes.h"
#include "../radio/cell-free-sample-chain.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

uint32_t
CountCoherenceBlocks(const RadioParameters& radio, Time slot)
{
    const double samples = radio.bandwidthHz * slot.GetSeconds();
    return static_cast<uint32_t>(std::clamp(std::round(samples / radio.coherenceLength), 1.0, 1e9));
}

uint32_t
CountSoundingBlocks(const RadioParameters& radio, Time slot, uint32_t wanted)
{
    // Turns come at their own pace, so one that grew with a long slot would eat the data.
    const uint32_t usual = CountCoherenceBlocks(radio, MilliSeconds(1));
    return std::min(wanted == 0 ? usual : wanted, CountCoherenceBlocks(radio, slot));
}

SlotPhy::SlotPhy(const RadioState& state,
                 std::function<const RealMatrix&()> getTrueGains,
                 std::function<const ChannelShapes*()> getShapes,
                 std::function<Settings()> getSettings)
    : m_state(state),
      m_getTrueGains(std::move(getTrueGains)),
      m_getShapes(std::move(getShapes)),
      m_getSettings(std::move(getSettings)),
      m_fadingStream(CreateObject<UniformRandomVariable>())
{
}

void
SlotPhy::SetStream(int64_t stream)
{
    m_fadingStream->SetStream(stream);
}

void
SlotPhy::ShareEstimates(std::shared_ptr<const RealMatrix> estimates)
{
    m_estimates = std::move(estimates);
}

Scene
SlotPhy::GetTrueScene(const std::vector<bool>& active) const
{
    const RunningAllocation& allocation = m_state.GetAllocation();
    return {m_state.GetRadio(),
            m_getTrueGains(),
            m_state.GetAdcs(),
            m_state.GetLiveLinks(),
            allocation.pilots,
            allocation.power,
            active,
            allocation.gains.get(),
            m_getShapes(),
            m_state.GetRevision()};
}

RealVector
SlotPhy::Compute(LinkDirection direction, const Scene& scene, SinrCache& cache)
{
    if (!HasClosedForm(scene.radio, direction))
    {
        return AbortIfRefused([&] { return cache.Get(direction, scene, m_state.GetRevision()); });
    }
    return direction == LinkDirection::UPLINK ? m_rates.Uplink(scene) : m_rates.Downlink(scene);
}

RealVector
SlotPhy::Expect(LinkDirection direction, const std::vector<bool>& active)
{
    if (!m_estimates)
    {
        return Compute(direction, GetTrueScene(active), m_trueSinrs);
    }
    const RunningAllocation& allocation = m_state.GetAllocation();
    const RadioParameters& radio = m_state.GetRadio();
    const Scene scene{
        radio,
        HasClosedForm(radio, direction)
            ? *m_estimates
            : m_heldEstimates.Get(*m_estimates, 1 / GetPilotSnr(radio), m_state.GetRevision()),
        m_state.GetAdcs(),
        allocation.links,
        allocation.pilots,
        allocation.power,
        active,
        allocation.gains.get(),
        m_getShapes(),
        m_state.GetRevision()};
    return Compute(direction, scene, m_expectedSinrs);
}

const SlotSinr&
SlotPhy::Run(LinkDirection direction, const std::vector<bool>& active, bool withTerms)
{
    const Scene scene = GetTrueScene(active);
    const Settings settings = m_getSettings();
    const bool uplink = direction == LinkDirection::UPLINK;
    const bool onSamples = (uplink ? settings.uplink : settings.downlink) == Phy::SIGNAL;
    m_slot.terms.clear();
    if (uplink && UsesMaximumRatio(scene.radio))
    {
        m_slot.actual = m_rates.Uplink(scene, withTerms ? &m_slot.terms : nullptr);
    }
    else if (!onSamples || !m_estimates)
    {
        m_slot.actual = Compute(direction, scene, m_trueSinrs);
    }
    m_slot.expected = m_estimates ? Expect(direction, active) : m_slot.actual;
    if (onSamples)
    {
        m_slot.actual = Measure(direction, scene, settings);
    }
    const bool radiates = !uplink && m_state.GetPowerModel().amplifierEfficiency > 0;
    m_slot.radiatedShares = radiates ? FindRadiatedShares(scene) : RealVector();
    return m_slot;
}

RealVector
SlotPhy::FindRadiatedShares(const Scene& scene)
{
    if (!UsesPaperDownlink(scene.radio))
    {
        return AbortIfRefused(
            [&] { return m_trueSinrs.GetRadiatedShares(scene, m_state.GetRevision()); });
    }
    // The paper's rule spends all the power of each AP that has a beam.
    RealVector shares = RealVector::Zero(scene.adcs.size());
    for (const auto& link : scene.links)
    {
        if (scene.active[link.user] && link.transmitAntennas > 0 && link.estimateVariance > 0)
        {
            shares[link.ap] = 1;
        }
    }
    return shares;
}

RealVector
SlotPhy::Measure(LinkDirection direction, const Scene& scene, const Settings& settings)
{
    ReceiverOptions options;
    options.blocks = std::max(CountCoherenceBlocks(scene.radio, settings.slot), 2U);
    options.symbols = settings.symbolsPerBlock;
    options.quantizer = settings.quantizer;
    options.seed = DrawSeed(m_fadingStream);
    const auto measured = AbortIfRefused([&] {
        return direction == LinkDirection::UPLINK ? MeasureScene(scene, options, false)
                                                  : MeasureDownlink(scene, options);
    });
    RealVector sinr(measured.size());
    std::transform(measured.begin(),
                   measured.end(),
                   sinr.data(),
                   std::mem_fn(&MeasuredUplink::sinr));
    return sinr;
}

RealVector
SlotPhy::GetAnalyticalRates(LinkDirection direction)
{
    if (!m_state.HasAllocation())
    {
        return RealVector::Zero(m_state.GetNUsers());
    }
    // It is asked far more often than the gains change, so even a closed form is worth keeping.
    const Scene scene = GetTrueScene(m_state.GetUsersOn());
    return AbortIfRefused([&] { return m_trueSinrs.Get(direction, scene, m_state.GetRevision()); })
        .unaryExpr([this](double sinr) {
            return m_state.GetRadio().GetBitRate(ToSpectralEfficiency(sinr));
        });
}

} // namespace ns3::cellfree
