// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_UE_NET_DEVICE_H
#define CELL_FREE_UE_NET_DEVICE_H

#include "cell-free-node-trace.h"
#include "cell-free-packet-net-device.h"

#include "ns3/cell-free-phy-types.h"
#include "ns3/cell-free-rate.h"
#include "ns3/traced-value.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * A user's single-antenna device. Both directions of its link are traced here.
 */
class UeNetDevice : public PacketNetDevice
{
  public:
    /// The signature of the trace sources UplinkBlock and DownlinkBlock.
    using BlockCallback = void (*)(const BlockReport& report);

    /// The signature of the trace source UplinkTerms.
    using TermsCallback = void (*)(const SinrTerms& terms);

    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /// Switches the user on or off, at any time. Off drops its packets in both directions.
    void SetEnabled(bool enabled);

    /// @return whether it is switched on
    bool IsEnabled() const;

    /// @return what the amplifier draws now; 0 unless the channel has an AmplifierEfficiency
    double GetDrawW() const;

  private:
    void DoAttach(NetworkLayers& layers) override;
    void SetSpeed(double speed);
    double GetSpeed() const;
    bool Dispatch(Ptr<Packet> frame, uint32_t receiver) override;
    uint32_t FindLane(const QueueItem& item) const override;

    double m_speed{0};
    double m_drawW{0};
    internal::NodeTrace<double, double> m_drawTrace;
    internal::NodeTrace<const BlockReport&> m_uplinkTrace;
    internal::NodeTrace<const BlockReport&> m_downlinkTrace;
    internal::NodeTrace<const SinrTerms&> m_termsTrace;
    internal::NodeTrace<bool, bool> m_starvedTrace;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_UE_NET_DEVICE_H
