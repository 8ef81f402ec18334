// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-slot-phy.h"

#include "../base/cell-free-attributes.h"
#include "../radio/cell-free-sample-chain.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

RealVector
ToSinr(const std::vector<SinrTerms>& terms)
{
    RealVector sinr(terms.size());
    std::transform(terms.begin(), terms.end(), sinr.data(), std::mem_fn(&SinrTerms::GetSinr));
    return sinr;
}

} // namespace

uint32_t
CountCoherenceBlocks(const RadioParameters& radio, Time slot)
{
    const double samples = radio.bandwidthHz * slot.GetSeconds();
    return static_cast<uint32_t>(std::clamp(std::round(samples / radio.coherenceLength), 1.0, 1e9));
}

SlotPhy::SlotPhy(const RadioState& state,
                 std::function<const RealMatrix&()> getTrueGains,
                 std::function<Settings()> getSettings)
    : m_state(state),
      m_getTrueGains(std::move(getTrueGains)),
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
            active};
}

RealVector
SlotPhy::Expect(LinkDirection direction, const std::vector<bool>& active)
{
    const RunningAllocation& allocation = m_state.GetAllocation();
    const Scene scene = m_estimates ? Scene{m_state.GetRadio(),
                                            *m_estimates,
                                            m_state.GetAdcs(),
                                            allocation.links,
                                            allocation.pilots,
                                            allocation.power,
                                            active}
                                    : GetTrueScene(active);
    return direction == LinkDirection::UPLINK ? ToSinr(m_closedForm.Uplink(scene))
                                              : m_closedForm.Downlink(scene);
}

const SlotSinr&
SlotPhy::Run(LinkDirection direction, const std::vector<bool>& active)
{
    const Scene scene = GetTrueScene(active);
    if (direction == LinkDirection::UPLINK)
    {
        m_slot.terms = m_closedForm.Uplink(scene);
        m_slot.actual = ToSinr(m_slot.terms);
    }
    else
    {
        m_slot.terms.clear();
        m_slot.actual = m_closedForm.Downlink(scene);
    }
    m_slot.expected = m_estimates ? Expect(direction, active) : m_slot.actual;
    const Settings settings = m_getSettings();
    if (direction == LinkDirection::UPLINK && settings.kind == Phy::SIGNAL)
    {
        MeasureUplink(scene, settings);
    }
    return m_slot;
}

void
SlotPhy::MeasureUplink(const Scene& scene, const Settings& settings)
{
    ReceiverOptions options;
    options.blocks = std::max(CountCoherenceBlocks(scene.radio, settings.slot), 2U);
    options.symbols = settings.symbolsPerBlock;
    options.quantizer = settings.quantizer;
    options.seed = DrawSeed(m_fadingStream);
    const auto measured = MeasureScene(scene, options, false);
    std::transform(measured.begin(),
                   measured.end(),
                   m_slot.actual.data(),
                   std::mem_fn(&MeasuredUplink::sinr));
}

RealVector
SlotPhy::GetAnalyticalRates()
{
    if (!m_state.HasAllocation())
    {
        return RealVector::Zero(m_state.GetNUsers());
    }
    return ToSinr(m_closedForm.Uplink(GetTrueScene(m_state.GetUsersOn())))
        .unaryExpr([this](double sinr) {
            return m_state.GetRadio().GetBitRate(ToSpectralEfficiency(sinr));
        });
}

} // namespace ns3::cellfree
