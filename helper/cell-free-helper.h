// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_HELPER_H
#define CELL_FREE_HELPER_H

#include "cell-free-network.h"

#include "ns3/data-rate.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/trace-helper.h"

#include <map>
#include <memory>

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * Builds a cell-free network: devices, channel and controller. It also has ns-3's usual EnablePcap
 * and EnableAscii calls.
 *
 * The setters apply to every later Install().
 */
class CellFreeHelper : public PcapHelperForDevice, public AsciiTraceHelperForDevice
{
  public:
    CellFreeHelper();

    /**
     * Sets p-mmse in both directions, ageing, nr with incremental redundancy, realistic draws with
     * waking, sounding and amplifiers, and least-energy that follows the traffic under joint
     * association. Attributes that are set afterwards win.
     */
    void UsePracticalPreset();

    /// @see CellFreeChannel
    void SetChannelAttribute(const std::string& name, const AttributeValue& value);

    /// @see Controller
    void SetControllerAttribute(const std::string& name, const AttributeValue& value);

    /// For all APs; set one AP's on its device after Install(). @see ApNetDevice
    void SetApAttribute(const std::string& name, const AttributeValue& value);

    /// For the devices of the CPU and the users. @see PacketNetDevice
    void SetDeviceAttribute(const std::string& name, const AttributeValue& value);

    /// Chooses a subclass of Optimizer by the name of its TypeId.
    void SetOptimizer(const std::string& type);

    /// For the optimiser, whichever type it has at Install(). @see SchemeOptimizer
    void SetOptimizerAttribute(const std::string& name, const AttributeValue& value);

    /// Chooses a subclass of PilotAssignment by the name of its TypeId, with pairs of attribute
    /// name and value.
    template <typename... Attributes>
    void SetPilotAssignment(const std::string& type, Attributes&&... attributes)
    {
        ChoosePart("PilotAssignment", PilotAssignment::GetTypeId(), type)
            .Set(std::forward<Attributes>(attributes)...);
    }

    /// Chooses a subclass of ApAssociation by the name of its TypeId, with pairs of attribute name
    /// and value.
    template <typename... Attributes>
    void SetAssociation(const std::string& type, Attributes&&... attributes)
    {
        ChoosePart("Association", ApAssociation::GetTypeId(), type)
            .Set(std::forward<Attributes>(attributes)...);
    }

    /// Chooses a subclass of SlotScheduler by the name of its TypeId, with pairs of attribute name
    /// and value.
    template <typename... Attributes>
    void SetScheduler(const std::string& type, Attributes&&... attributes)
    {
        ChoosePart("Scheduler", SlotScheduler::GetTypeId(), type)
            .Set(std::forward<Attributes>(attributes)...);
    }

    /// Chooses a subclass of LinkAdaptation by the name of its TypeId, with pairs of attribute name
    /// and value.
    template <typename... Attributes>
    void SetLinkAdaptation(const std::string& type, Attributes&&... attributes)
    {
        ChoosePart("LinkAdaptation", LinkAdaptation::GetTypeId(), type)
            .Set(std::forward<Attributes>(attributes)...);
    }

    /// Chooses a subclass of TransportBlockErrorModel by the name of its TypeId, with pairs of
    /// attribute name and value.
    template <typename... Attributes>
    void SetErrorModel(const std::string& type, Attributes&&... attributes)
    {
        ChoosePart("ErrorModel", TransportBlockErrorModel::GetTypeId(), type)
            .Set(std::forward<Attributes>(attributes)...);
    }

    /// Uses a combiner of your own, whatever the channel's Combiner says. Null takes it back.
    void SetCombiner(std::shared_ptr<const Combiner> combiner);

    /// Uses a precoder of your own, whatever the channel's Precoder says. Null takes it back.
    void SetPrecoder(std::shared_ptr<const Combiner> precoder);

    /// Uses this chain in place of the default, ThreeSlopeLossModel with ShadowingLossModel.
    void SetPropagationLossModel(Ptr<PropagationLossModel> model);

    /**
     * Each AP and user needs a MobilityModel by the time that the simulation starts, unless
     * CellFreeChannel::SetGains() gives the gains.
     */
    CellFreeNetwork Install(Ptr<Node> cpu,
                            const NodeContainer& aps,
                            const NodeContainer& ues) const;

    /**
     * Joins each AP to the CPU by a point-to-point link, and makes the controller use those links.
     * Each gets a free /30 subnet from 172.16.0.0 up. Nodes without an internet stack get one, so
     * install your own first.
     *
     * @return both ends of each link: the CPU's at 2 m, and AP m's at 2 m + 1
     */
    NetDeviceContainer InstallFronthaulStar(const CellFreeNetwork& network,
                                            DataRate rate,
                                            Time delay) const;

    /**
     * Fixes the random streams of sounding, fading, the loss models, pilots, the optimiser and the
     * parts that a script chose.
     * @return the number of streams used
     */
    int64_t AssignStreams(const CellFreeNetwork& network, int64_t stream) const;

  private:
    /// @return the factory for the part that this attribute of the channel or controller holds
    ObjectFactory& ChoosePart(const std::string& attribute, TypeId base, const std::string& type);

    void EnablePcapInternal(std::string prefix,
                            Ptr<NetDevice> device,
                            bool promiscuous,
                            bool explicitFilename) override;
    void EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                             std::string prefix,
                             Ptr<NetDevice> device,
                             bool explicitFilename) override;

    ObjectFactory m_channel;
    ObjectFactory m_controller;
    ObjectFactory m_ap;
    ObjectFactory m_cpu;
    ObjectFactory m_ue;
    std::shared_ptr<const Combiner> m_combiner;
    std::shared_ptr<const Combiner> m_precoder;
    std::map<std::string, ObjectFactory> m_parts; //!< By attribute
    std::vector<std::pair<std::string, Ptr<AttributeValue>>> m_optimizerAttributes;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_HELPER_H
