// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-ap-energy-model-helper.h"

namespace ns3::cellfree
{

ApEnergyModelHelper::ApEnergyModelHelper()
{
    m_factory.SetTypeId(ApEnergyModel::GetTypeId());
}

void
ApEnergyModelHelper::Set(std::string name, const AttributeValue& value)
{
    m_factory.Set(name, value);
}

Ptr<compat::EnergyModelBase>
ApEnergyModelHelper::DoInstall(Ptr<NetDevice> device, Ptr<compat::EnergySourceBase> source) const
{
    const auto model = m_factory.Create<ApEnergyModel>();
    model->SetEnergySource(source);
    source->AppendDeviceEnergyModel(model);
    model->SetDevice(DynamicCast<ApNetDevice>(device));
    return model;
}

} // namespace ns3::cellfree
