// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_NET_DEVICE_H
#define CELL_FREE_NET_DEVICE_H

#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/traced-callback.h"

namespace ns3::cellfree
{

class CellFreeChannel;
class NetworkLayers;

/**
 * @ingroup cell-free
 * What the devices of the CPU, the APs and the users have in common. It is not for scripts to
 * derive from.
 */
class CellFreeNetDevice : public NetDevice
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    ~CellFreeNetDevice() override;

    /// @return an AP's row or a user's column in the gain matrix; 0 for the CPU
    uint32_t GetIndex() const;

    /// @name The interface of every ns-3 device
    /// @{

    /// As ns-3's NetDevice describes it.
    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& destination,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;

    /// @}

    /// @internal GetAddress() without its conversion.
    const Mac48Address& GetMacAddress() const
    {
        return m_address;
    }

    /// @internal Makes the device part of a network. It must be on its node.
    void Attach(Ptr<CellFreeChannel> channel, uint32_t index);

  protected:
    CellFreeNetDevice();

    /// Lets go of the node and the channel.
    void DoDispose() override;

    /// @return null unless the device is part of a living network
    NetworkLayers* GetLayers() const;

    /// @return whether that changed anything
    bool SetLinkUp(bool up);

    /// Hands a packet that has arrived to the layers above.
    void PassUp(Ptr<Packet> packet, uint16_t protocol, Mac48Address from, Mac48Address to);

  private:
    /// Tells the layers how to reach this device.
    virtual void DoAttach(NetworkLayers& layers) = 0;

    Ptr<Node> m_node;
    Ptr<CellFreeChannel> m_channel;
    uint32_t m_index{0};
    uint32_t m_ifIndex{0};
    Mac48Address m_address;
    uint16_t m_mtu{1500};
    bool m_linkUp{true};
    TracedCallback<> m_linkChanged;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscuousReceive;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_NET_DEVICE_H
