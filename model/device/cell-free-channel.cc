// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-channel.h"

#include "../base/cell-free-attributes.h"
#include "../mac/cell-free-schedulers.h"
#include "../phy/cell-free-link-choices.h"
#include "../radio/cell-free-combiner-kinds.h"
#include "../radio/cell-free-sample-chain.h"
#include "cell-free-layers.h"

#include "ns3/boolean.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(CellFreeChannel);

TypeId
CellFreeChannel::GetTypeId()
{
    using Self = CellFreeChannel;
    const RadioParameters radio;
    const PowerModel power;
    static TypeId tid =
        TypeId("ns3::cellfree::CellFreeChannel")
            .SetParent<Channel>()
            .SetGroupName("CellFree")
            .AddConstructor<Self>()
            .AddAttribute("PilotLength",
                          "Pilot samples in a block, and so the number of pilots.",
                          UintegerValue(radio.pilotLength),
                          MakeUintegerAccessor(&Self::m_pilotLength),
                          MakeUintegerChecker<uint32_t>(1, MAX_USERS))
            .AddAttribute("CoherenceLength",
                          "Samples in a coherence block, pilots included.",
                          UintegerValue(radio.coherenceLength),
                          MakeUintegerAccessor(&Self::m_coherenceLength),
                          MakeUintegerChecker<uint32_t>(2, 1000000))
            .AddAttribute("Bandwidth",
                          "In Hz.",
                          DoubleValue(radio.bandwidthHz),
                          MakeDoubleAccessor(&Self::m_bandwidthHz),
                          MakeDoubleChecker<double>(1e3, 1e10))
            .AddAttribute("DataPower",
                          "A user's full uplink power, in W.",
                          DoubleValue(radio.dataPowerW),
                          MakeDoubleAccessor(&Self::m_dataPowerW),
                          MakePositiveChecker(1e3))
            .AddAttribute("PilotPower",
                          "A user's pilot power, in W.",
                          DoubleValue(radio.pilotPowerW),
                          MakeDoubleAccessor(&Self::m_pilotPowerW),
                          MakePositiveChecker(1e3))
            .AddAttribute("DownlinkPower",
                          "An AP's transmit power, in W.",
                          DoubleValue(radio.downlinkPowerW),
                          MakeDoubleAccessor(&Self::m_downlinkPowerW),
                          MakePositiveChecker(1e3))
            .AddAttribute("NoiseFigure",
                          "Of every receiver, in dB.",
                          DoubleValue(9),
                          MakeDoubleAccessor(&Self::m_noiseFigureDb),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("NoisePower",
                          "In W; 0 derives it from Bandwidth and NoiseFigure.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_noiseW),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("Combiner",
                          "Of the uplink: " + ListNames(COMBINERS) + ".",
                          compat::MakeEnumValue(radio.combiner),
                          MakeChoiceAccessor(&Self::m_combiner),
                          MakeChoiceChecker(COMBINERS))
            .AddAttribute("Precoder",
                          "Of the downlink: " + ListNames(COMBINERS) + ".",
                          compat::MakeEnumValue(radio.precoder),
                          MakeChoiceAccessor(&Self::m_precoder),
                          MakeChoiceChecker(COMBINERS))
            .AddAttribute("DownlinkPowerRule",
                          "How the users share the APs' power: " + ListNames(DOWNLINK_POWER_RULES) +
                              ".",
                          compat::MakeEnumValue(radio.downlinkPowerRule),
                          MakeChoiceAccessor(&Self::m_downlinkPowerRule),
                          MakeChoiceChecker(DOWNLINK_POWER_RULES))
            .AddAttribute("AdcStepDraw",
                          "A b-bit ADC draws 2^b times this, in W.",
                          DoubleValue(power.adcStepW),
                          MakeDoubleAccessor(&Self::m_adcStepW),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("HighAdcDraw",
                          "Of a high-resolution ADC, in W.",
                          DoubleValue(power.highAdcW),
                          MakeDoubleAccessor(&Self::m_highAdcW),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("GainControlDraw",
                          "Of an AP with an ADC of 2 bits or more on, high aside, in W.",
                          DoubleValue(power.gainControlW),
                          MakeDoubleAccessor(&Self::m_gainControlW),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("RfChainDraw",
                          "Of each antenna that is on, in W.",
                          DoubleValue(power.rfChainW),
                          MakeDoubleAccessor(&Self::m_rfChainW),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("ApAwakeDraw",
                          "Of each AP with an antenna on, in W.",
                          DoubleValue(power.apAwakeW),
                          MakeDoubleAccessor(&Self::m_apAwakeW),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("LinkDraw",
                          "Of the fronthaul for each link in use, in W.",
                          DoubleValue(power.linkW),
                          MakeDoubleAccessor(&Self::m_linkW),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("AmplifierEfficiency",
                          "The users' and the APs' transmit power over this counts in the draw; 0 "
                          "leaves it out.",
                          DoubleValue(power.amplifierEfficiency),
                          MakeDoubleAccessor(&Self::m_amplifierEfficiency),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("WakeTime",
                          "How long an AP with no antenna on draws before it can serve or sound.",
                          TimeValue(Time(0)),
                          MakeTimeAccessor(&Self::m_wakeTime),
                          MakeTimeChecker(Time(0), Seconds(100)))
            .AddAttribute("ChargeSounding",
                          "Whether an AP must be awake to sound, and sounding counts in the draw.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_chargeSounding),
                          MakeBooleanChecker())
            .AddAttribute("SleepSoundingInterval",
                          "Under ChargeSounding, how often a sleeping AP wakes to sound all users.",
                          TimeValue(Seconds(2)),
                          MakeTimeAccessor(&Self::m_sleepSoundingInterval),
                          MakeTimeChecker(MicroSeconds(1), Seconds(1e6)))
            .AddAttribute("PropagationLossModel",
                          "The head of the chain that gives the large-scale gains.",
                          PointerValue(),
                          MakePointerAccessor(&Self::SetLossModel, &Self::GetLossModel),
                          MakePointerChecker<PropagationLossModel>())
            .AddAttribute("GainUpdateInterval",
                          "How often the gains, angles and speeds of nodes that move are renewed.",
                          TimeValue(MilliSeconds(50)),
                          MakeTimeAccessor(&Self::m_gainInterval),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute(
                "UpdateStandingNodes",
                "Also update the gains of nodes that stand still, for a loss that varies in time.",
                BooleanValue(false),
                MakeBooleanAccessor(&Self::m_refreshStanding),
                MakeBooleanChecker())
            .AddAttribute(
                "Carrier",
                "In Hz, for ageing and the loss model; 0 takes the loss model's Frequency.",
                DoubleValue(0),
                MakeDoubleAccessor(&Self::m_carrierHz),
                MakeDoubleChecker<double>(0, 1e12))
            .AddAttribute("AngularSpread",
                          "Of the scattered paths at an AP, in degrees: AZ, AZ,EL or none.",
                          StringValue("none"),
                          MakeStringAccessor(&Self::m_angularSpread),
                          MakeTextChecker([](const std::string& text) { ParseAngularSpread(text); },
                                          "AZ or AZ,EL in degrees from 0 to 180, or none"))
            .AddAttribute(
                "KFactor",
                "Each link's direct over its scattered power: a linear value, or distance.",
                StringValue("0"),
                MakeStringAccessor(&Self::m_kFactor),
                MakeTextChecker([](const std::string& text) { ParseKFactor(text); },
                                "a linear value that is not negative, or distance"))
            .AddAttribute("Ageing",
                          "Whether a moving user's channel drifts from its estimate within a slot.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_ageing),
                          MakeBooleanChecker())
            .AddAttribute("SlotDuration",
                          "The time that one transport block takes.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&Self::m_slot),
                          MakeTimeChecker(MicroSeconds(1), Seconds(1)))
            .AddAttribute("Phy",
                          "Where a slot's uplink SINR comes from: analytic or signal.",
                          compat::MakeEnumValue(Phy::ANALYTIC),
                          MakeChoiceAccessor(&Self::m_phy),
                          MakeChoiceChecker(PHYS))
            .AddAttribute("DownlinkPhy",
                          "Where a slot's downlink SINR comes from: analytic or signal.",
                          compat::MakeEnumValue(Phy::ANALYTIC),
                          MakeChoiceAccessor(&Self::m_downlinkPhy),
                          MakeChoiceChecker(PHYS))
            .AddAttribute("Quantizer",
                          "The ADC model of the signal PHY: aqnm or lloyd-max.",
                          compat::MakeEnumValue(Quantizer::AQNM),
                          MakeChoiceAccessor(&Self::m_quantizer),
                          MakeChoiceChecker(QUANTIZERS))
            .AddAttribute("SymbolsPerBlock",
                          "The data symbols of each block that the signal PHY simulates.",
                          UintegerValue(16),
                          MakeUintegerAccessor(&Self::m_symbolsPerBlock),
                          MakeUintegerChecker<uint32_t>(1, ReceiverOptions::MAX_SYMBOLS))
            .AddAttribute("Scheduler",
                          "Picks each slot's direction and users.",
                          PointerValue(),
                          MakePointerAccessor(&Self::SetScheduler, &Self::GetScheduler),
                          MakePointerChecker<SlotScheduler>())
            .AddAttribute("LinkAdaptation",
                          "Picks each transport block's rate.",
                          PointerValue(),
                          MakePointerAccessor(&Self::SetLinkAdaptation, &Self::GetLinkAdaptation),
                          MakePointerChecker<LinkAdaptation>())
            .AddAttribute("ErrorModel",
                          "Decides whether a transport block is decoded.",
                          PointerValue(),
                          MakePointerAccessor(&Self::SetErrorModel, &Self::GetErrorModel),
                          MakePointerChecker<TransportBlockErrorModel>())
            .AddAttribute("DownlinkShare",
                          "The downlink's share of the slots while both directions can fill them.",
                          DoubleValue(0.125),
                          MakeDoubleAccessor(&Self::m_downlinkShare),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Scheduling",
                          "The built-in scheduler: " + ListNames(SCHEDULINGS) + ".",
                          compat::MakeEnumValue(Scheduling::ALL),
                          MakeChoiceAccessor(&Self::m_scheduling, &Self::UseScheduling),
                          MakeChoiceChecker(SCHEDULINGS))
            .AddAttribute(
                "UsersPerSlot",
                "The most users that a scheduler with a limit picks; 0 for the pilot length.",
                UintegerValue(0),
                MakeUintegerAccessor(&Self::m_usersPerSlot),
                MakeUintegerChecker<uint32_t>(0, MAX_USERS))
            .AddAttribute("Decoder",
                          "What decides a block's rate and fate: shannon or nr.",
                          compat::MakeEnumValue(Decoder::SHANNON),
                          MakeChoiceAccessor(&Self::m_decoder, &Self::FollowDecoder),
                          MakeChoiceChecker(DECODERS))
            .AddAttribute(
                "McsTable",
                "Under nr, the table of 3GPP TS 38.214: 1 (64-QAM), 2 (256-QAM) or 3 (low rates).",
                UintegerValue(2),
                MakeUintegerAccessor(&Self::m_mcsTable),
                MakeUintegerChecker<uint32_t>(1, 3))
            .AddAttribute("CodingGap",
                          "Under nr, how much more SINR the codes need than ideal ones of their "
                          "length, in dB.",
                          DoubleValue(CodeModel::FITTED_GAP_DB),
                          MakeDoubleAccessor(&Self::m_codingGapDb),
                          MakeDoubleChecker<double>(0, 30))
            .AddAttribute("Harq",
                          "How failed transmissions are combined: " + ListNames(HARQS) + ".",
                          compat::MakeEnumValue(Harq::NONE),
                          MakeChoiceAccessor(&Self::m_harq),
                          MakeChoiceChecker(HARQS))
            .AddAttribute("HarqFeedbackDelay",
                          "Under HARQ, the slots between a block's end and the first in which it "
                          "can be sent again.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&Self::m_feedbackSlots),
                          MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("RetryLimit",
                          "How often a block is sent again before its packets are dropped.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&Self::m_retryLimit),
                          MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("MarginStep",
                          "What a failed block adds to a user's SINR margin, in dB.",
                          DoubleValue(0.15),
                          MakeDoubleAccessor(&Self::m_marginStepDb),
                          MakeDoubleChecker<double>(0, 10))
            .AddAttribute("TargetBlockErrorRate",
                          "The share of failed blocks at which the margin holds steady.",
                          DoubleValue(0.01),
                          MakeDoubleAccessor(&Self::m_targetErrorRate),
                          MakeDoubleChecker<double>(1e-6, 0.5))
            .AddAttribute("FronthaulSampleBits",
                          "Bits of each complex sample that an AP forwards, for FronthaulLoad.",
                          UintegerValue(16),
                          MakeUintegerAccessor(&Self::m_fronthaulSampleBits),
                          MakeUintegerChecker<uint32_t>(1, 128));
    return tid;
}

CellFreeChannel::CellFreeChannel()
{
    NetworkLayers::Settings settings;
    settings.radio = [this] { return std::pair(GetRadioParameters(), GetPowerModel()); };
    settings.gains = [this] {
        return TrueGains::Settings{m_loss,
                                   m_dataPowerW,
                                   m_gainInterval,
                                   m_refreshStanding,
                                   m_carrierHz};
    };
    settings.fading = [this] {
        return TrueFading::Settings{m_loss,
                                    m_carrierHz,
                                    m_angularSpread,
                                    m_kFactor,
                                    m_ageing,
                                    m_slot};
    };
    settings.phy = [this] {
        return SlotPhy::Settings{m_phy, m_downlinkPhy, m_quantizer, m_symbolsPerBlock, m_slot};
    };
    settings.mac = [this] {
        return CellFreeMac::Settings{m_slot,
                                     m_downlinkShare,
                                     m_usersPerSlot,
                                     m_fronthaulSampleBits,
                                     {m_decoder,
                                      m_mcsTable,
                                      m_codingGapDb,
                                      m_harq,
                                      m_feedbackSlots,
                                      m_retryLimit,
                                      m_marginStepDb,
                                      m_targetErrorRate}};
    };
    settings.sleep = [this] {
        return SleepSettings{m_wakeTime, m_chargeSounding, m_sleepSoundingInterval};
    };
    m_layers = std::make_unique<NetworkLayers>(settings);
}

CellFreeChannel::~CellFreeChannel() = default;

void
CellFreeChannel::DoDispose()
{
    m_layers->Release();
    m_loss = nullptr;
    Channel::DoDispose();
}

void
CellFreeChannel::SetLossModel(Ptr<PropagationLossModel> loss)
{
    m_loss = loss;
    m_layers->GetTrueGains().Reset();
}

Ptr<PropagationLossModel>
CellFreeChannel::GetLossModel() const
{
    return m_loss;
}

void
CellFreeChannel::SetScheduler(Ptr<SlotScheduler> part)
{
    m_layers->GetPlugIns().scheduler.Set(part);
}

Ptr<SlotScheduler>
CellFreeChannel::GetScheduler() const
{
    return m_layers->GetPlugIns().scheduler.Get();
}

void
CellFreeChannel::SetLinkAdaptation(Ptr<LinkAdaptation> part)
{
    m_layers->GetPlugIns().linkAdaptation.Set(part);
}

Ptr<LinkAdaptation>
CellFreeChannel::GetLinkAdaptation() const
{
    return m_layers->GetPlugIns().linkAdaptation.Get();
}

void
CellFreeChannel::SetErrorModel(Ptr<TransportBlockErrorModel> part)
{
    m_layers->GetPlugIns().errorModel.Set(part);
}

Ptr<TransportBlockErrorModel>
CellFreeChannel::GetErrorModel() const
{
    return m_layers->GetPlugIns().errorModel.Get();
}

void
CellFreeChannel::FollowDecoder()
{
    m_layers->UseDecoder(m_decoder);
}

void
CellFreeChannel::UseScheduling()
{
    m_layers->GetPlugIns().scheduler.SetBuiltIn(MakeScheduler(m_scheduling));
}

RadioParameters
CellFreeChannel::GetRadioParameters() const
{
    return {m_pilotLength,
            m_coherenceLength,
            m_bandwidthHz,
            m_dataPowerW,
            m_pilotPowerW,
            m_downlinkPowerW,
            m_noiseW > 0 ? m_noiseW
                         : RadioParameters::ComputeNoiseW(m_bandwidthHz, m_noiseFigureDb),
            m_combiner,
            m_precoder,
            m_downlinkPowerRule,
            m_ownCombiner,
            m_ownPrecoder};
}

PowerModel
CellFreeChannel::GetPowerModel() const
{
    return {m_adcStepW,
            m_highAdcW,
            m_gainControlW,
            m_rfChainW,
            m_apAwakeW,
            m_linkW,
            m_amplifierEfficiency};
}

const RealMatrix&
CellFreeChannel::GetGains() const
{
    return m_layers->GetGains();
}

void
CellFreeChannel::SetGains(const RealMatrix& gains)
{
    m_layers->GetTrueGains().Fix(gains);
}

Fading
CellFreeChannel::GetFading() const
{
    return m_layers->GetFading();
}

void
CellFreeChannel::SetAngles(const RealMatrix& azimuths, const RealMatrix& elevations)
{
    m_layers->GetTrueFading().SetAngles(azimuths, elevations);
}

void
CellFreeChannel::SetKFactors(const RealMatrix& kFactors)
{
    m_layers->GetTrueFading().SetKFactors(kFactors);
}

RealVector
CellFreeChannel::GetAnalyticalRates() const
{
    return m_layers->GetAnalyticalRates(LinkDirection::UPLINK);
}

RealVector
CellFreeChannel::GetAnalyticalDownlinkRates() const
{
    return m_layers->GetAnalyticalRates(LinkDirection::DOWNLINK);
}

double
CellFreeChannel::GetEnergyJ() const
{
    return m_layers->GetDrawMeter().GetEnergyJ();
}

uint32_t
CellFreeChannel::GetNAwakeAps() const
{
    return m_layers->GetState().CountAwakeAps();
}

std::size_t
CellFreeChannel::GetNDevices() const
{
    return m_layers->GetAddressBook().GetNDevices();
}

Ptr<NetDevice>
CellFreeChannel::GetDevice(std::size_t i) const
{
    NS_ABORT_MSG_UNLESS(i < GetNDevices(), "cell-free: the channel has no device " << i);
    return m_layers->GetAddressBook().GetDevice(i == 0 ? uint32_t{AddressBook::CPU}
                                                       : static_cast<uint32_t>(i - 1));
}

NetworkLayers&
CellFreeChannel::GetLayers() const
{
    return *m_layers;
}

void
CellFreeChannel::SetOwnCombiners(std::shared_ptr<const Combiner> combiner,
                                 std::shared_ptr<const Combiner> precoder)
{
    m_ownCombiner = std::move(combiner);
    m_ownPrecoder = std::move(precoder);
}

} // namespace ns3::cellfree
