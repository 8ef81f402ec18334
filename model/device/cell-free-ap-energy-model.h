// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AP_ENERGY_MODEL_H
#define CELL_FREE_AP_ENERGY_MODEL_H

#include "cell-free-ap-net-device.h"

#include "ns3/cell-free-compat.h"
#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * Draws an AP's receiver power from an energy source. The AP goes dark when the source runs out,
 * and comes back when it is recharged. ApEnergyModelHelper installs it.
 */
class ApEnergyModel : public compat::EnergyModelBase
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /// Follows this AP. Call it once, after SetEnergySource().
    void SetDevice(Ptr<ApNetDevice> device);

    /// Draws from this source.
    void SetEnergySource(Ptr<compat::EnergySourceBase> source) override;

    /// @return joules, up to now
    double GetTotalEnergyConsumption() const override;

    /// Aborts: the draw follows the allocation, and has no states.
    void ChangeState(int state) override;

    /// Takes the AP down.
    void HandleEnergyDepletion() override;

    /// Brings the AP back.
    void HandleEnergyRecharged() override;

    /// Works out again when the source will run out.
    void HandleEnergyChanged() override;

  private:
    void DoDispose() override;
    double DoGetCurrentA() const override;

    /// Books the old draw up to now, takes the new one, and plans the next look at the source.
    void Update();

    /// The moment that Update() foresaw has come, with no change in between.
    void RunOut();

    /// A threshold attribute of the source in joules, if it has that attribute.
    double GetThresholdJ(const std::string& attribute, double fallbackShare) const;

    Ptr<ApNetDevice> m_device;
    Callback<void, bool> m_setHasEnergy;
    Ptr<compat::EnergySourceBase> m_source;
    double m_drawW{0};
    Time m_bookedUntil;
    EventId m_nextCheck;
    std::optional<double> m_darkAtJ; //!< While the AP is dark, the least that the source has held
    TracedValue<double> m_consumedJ{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AP_ENERGY_MODEL_H
