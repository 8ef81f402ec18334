// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AP_ENERGY_MODEL_HELPER_H
#define CELL_FREE_AP_ENERGY_MODEL_HELPER_H

#include "ns3/cell-free-ap-energy-model.h"
#include "ns3/energy-model-helper.h"
#include "ns3/object-factory.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * Puts an ApEnergyModel on APs: `Install(network.GetApDevices(), sources)`.
 */
class ApEnergyModelHelper : public DeviceEnergyModelHelper
{
  public:
    ApEnergyModelHelper();

    /// Sets an attribute of the models that Install() makes.
    void Set(std::string name, const AttributeValue& value) override;

  private:
    Ptr<compat::EnergyModelBase> DoInstall(Ptr<NetDevice> device,
                                           Ptr<compat::EnergySourceBase> source) const override;

    ObjectFactory m_factory;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AP_ENERGY_MODEL_HELPER_H
