// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AP_NET_DEVICE_H
#define CELL_FREE_AP_NET_DEVICE_H

#include "cell-free-net-device.h"
#include "cell-free-node-trace.h"

#include "ns3/cell-free-adc.h"
#include "ns3/traced-value.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * An access point: a radio head with its own ADCs. It carries no packets and takes no address.
 *
 * IsLinkUp() is true while it is enabled and has energy. An AP that is down receives, sends and
 * draws nothing, and if it has missed a decision, it comes back idle until the next.
 */
class ApNetDevice : public CellFreeNetDevice
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /// Switches the AP on or off, at any time.
    void SetEnabled(bool enabled);

    /// @return whether it is switched on, even if it has no energy
    bool IsEnabled() const;

    /// @return what the attribute AdcBits amounts to
    const AdcList& GetAdcs() const;

    /// @return what the AP draws now, with its amplifier if that counts
    double GetDrawW() const;

    /// Aborts: an AP is no IP hop.
    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;

    /**
     * @internal Puts the AP on an energy model, once.
     * @param drawChanged called whenever the draw has changed
     * @return how the model tells whether there is energy
     */
    Callback<void, bool> ConnectSupply(Callback<void> drawChanged);

  private:
    void DoAttach(NetworkLayers& layers) override;
    void SetHeading(double degrees);
    double GetHeading() const;
    void DoDispose() override;
    void SetAdcBits(std::string list);
    std::string GetAdcBits() const;
    void SetDrawW(double watts);
    void SetHasEnergy(bool hasEnergy);
    void UpdateLinkState();

    AdcList m_adcs;
    double m_heading{0};
    bool m_enabled{true};
    bool m_hasEnergy{true};
    double m_drawW{0};
    Callback<void> m_drawChanged; //!< The energy model's
    double m_tracedDrawW{0};
    internal::NodeTrace<double, double> m_drawTrace;
    internal::DemandedTrace<double, double> m_loadTrace;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AP_NET_DEVICE_H
