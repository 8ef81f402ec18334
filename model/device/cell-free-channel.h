// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CHANNEL_H
#define CELL_FREE_CHANNEL_H

#include "ns3/cell-free-block-error-model.h"
#include "ns3/cell-free-fading.h"
#include "ns3/cell-free-link-adaptation.h"
#include "ns3/cell-free-power-model.h"
#include "ns3/cell-free-receiver.h"
#include "ns3/cell-free-slot-scheduler.h"
#include "ns3/channel.h"
#include "ns3/nstime.h"
#include "ns3/propagation-loss-model.h"

#include <memory>

namespace ns3::cellfree
{

class NetworkLayers;

/**
 * @ingroup cell-free
 * The air between the APs and the users of one network, with the parameters that they share.
 *
 * Its devices are those of the CPU and the users, which form one subnet. CellFreeHelper builds it.
 * Radio, fading, power and sleep attributes cannot change once the controller has started.
 */
class CellFreeChannel : public Channel
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    CellFreeChannel();
    ~CellFreeChannel() override;

    /// @return what the attributes amount to
    RadioParameters GetRadioParameters() const;

    /// @return what the attributes amount to
    PowerModel GetPowerModel() const;

    /// @return the true gains now, linear, APs by users
    const RealMatrix& GetGains() const;

    /// Uses these gains from now on, in place of positions and the loss model.
    void SetGains(const RealMatrix& gains);

    /// @return the fading now; what the attributes leave off is empty in it
    Fading GetFading() const;

    /**
     * Uses these angles from now on, in place of positions and headings. They count under an
     * angular spread or K-factors.
     * @param azimuths in radians from broadside, APs by users; empty takes the angles back
     * @param elevations in radians; empty for 0
     */
    void SetAngles(const RealMatrix& azimuths, const RealMatrix& elevations = {});

    /**
     * Uses these K-factors from now on, in place of the attribute KFactor. A run that started with
     * neither a spread nor K-factors cannot get any.
     * @param kFactors linear, APs by users; empty takes them back
     */
    void SetKFactors(const RealMatrix& kFactors);

    /**
     * @return each user's uplink bit/s without samples, from the true gains and from what the APs
     *         and users do now under the combiner in use, if every user that is switched on were
     * sending; under a scheduler with a limit, its mean if they take equal turns
     */
    RealVector GetAnalyticalRates() const;

    /// @return the same for the downlink, with data for every user that is switched on
    RealVector GetAnalyticalDownlinkRates() const;

    /// @return the integral of what all APs and users have drawn so far
    double GetEnergyJ() const;

    /// @return the APs that have an antenna on now, to serve, to sound or to wake
    uint32_t GetNAwakeAps() const;

    /// @return the number of users, and one for the CPU
    std::size_t GetNDevices() const override;

    /// @return the CPU's device for 0, and then the users'
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

    /// @internal For the module's own classes.
    NetworkLayers& GetLayers() const;

    /// @internal For CellFreeHelper. A null one leaves the choice to the attribute.
    void SetOwnCombiners(std::shared_ptr<const Combiner> combiner,
                         std::shared_ptr<const Combiner> precoder);

  private:
    void DoDispose() override;
    void SetLossModel(Ptr<PropagationLossModel> loss);
    Ptr<PropagationLossModel> GetLossModel() const;
    void SetScheduler(Ptr<SlotScheduler> part);
    Ptr<SlotScheduler> GetScheduler() const;
    void UseScheduling();
    void SetLinkAdaptation(Ptr<LinkAdaptation> part);
    Ptr<LinkAdaptation> GetLinkAdaptation() const;
    void SetErrorModel(Ptr<TransportBlockErrorModel> part);
    Ptr<TransportBlockErrorModel> GetErrorModel() const;

    void FollowDecoder();

    uint32_t m_pilotLength{0};
    uint32_t m_coherenceLength{0};
    double m_bandwidthHz{0};
    double m_dataPowerW{0};
    double m_pilotPowerW{0};
    double m_downlinkPowerW{0};
    double m_noiseFigureDb{0};
    double m_noiseW{0};
    CombinerKind m_combiner{CombinerKind::MR};
    CombinerKind m_precoder{CombinerKind::MR};
    DownlinkPowerRule m_downlinkPowerRule{DownlinkPowerRule::BY_PRECODER};
    std::shared_ptr<const Combiner> m_ownCombiner;
    std::shared_ptr<const Combiner> m_ownPrecoder;
    double m_adcStepW{0};
    double m_highAdcW{0};
    double m_gainControlW{0};
    double m_rfChainW{0};
    double m_apAwakeW{0};
    double m_linkW{0};
    double m_amplifierEfficiency{0};
    Time m_wakeTime;
    bool m_chargeSounding{false};
    Time m_sleepSoundingInterval;
    Ptr<PropagationLossModel> m_loss;
    Time m_gainInterval;
    bool m_refreshStanding{false};
    double m_carrierHz{0};
    std::string m_angularSpread;
    std::string m_kFactor;
    bool m_ageing{false};
    Time m_slot;
    Phy m_phy{Phy::ANALYTIC};
    Phy m_downlinkPhy{Phy::ANALYTIC};
    Quantizer m_quantizer{Quantizer::AQNM};
    uint32_t m_symbolsPerBlock{0};
    double m_downlinkShare{0};
    Scheduling m_scheduling{Scheduling::ALL};
    uint32_t m_usersPerSlot{0};
    Decoder m_decoder{Decoder::SHANNON};
    uint32_t m_mcsTable{0};
    double m_codingGapDb{0};
    Harq m_harq{Harq::NONE};
    uint32_t m_feedbackSlots{0};
    uint32_t m_retryLimit{0};
    double m_marginStepDb{0};
    double m_targetErrorRate{0};
    uint32_t m_fronthaulSampleBits{0};
    std::unique_ptr<NetworkLayers> m_layers;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CHANNEL_H
