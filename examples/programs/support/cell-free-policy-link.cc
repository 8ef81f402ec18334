// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-policy-link.h"

#include "../../../model/device/cell-free-layers.h"
#include "cell-free-attribute-defaults.h"

namespace ns3::cellfree
{

namespace
{

constexpr const char* OPTIMIZER_TYPE = "ns3::cellfree::Controller::OptimizerType";
constexpr const char* COMMAND = "ns3::cellfree::PipeOptimizer::Command";
constexpr const char* DESCRIPTORS = "ns3::cellfree::PipeOptimizer::Descriptors";
constexpr const char* OVER_BUDGET = "ns3::cellfree::PipeOptimizer::OverBudget";

Ptr<PipeOptimizer>
FindPipe(const CellFreeNetwork& network)
{
    return DynamicCast<PipeOptimizer>(network.GetController()->GetOptimizer());
}

/// Totals since the start, with a row for the uplink and one for the downlink.
void
AddTotals(const std::vector<FlowMeter*>& meters, PipeMessage& message)
{
    const std::size_t users = meters.front()->flows.size();
    std::vector<double> bytes(2 * users);
    std::vector<double> packets(bytes);
    std::vector<double> delays(bytes);
    for (const FlowMeter* meter : meters)
    {
        std::size_t i = meter->GetDirection() == LinkDirection::UPLINK ? 0 : users;
        for (const FlowMeter::Flow& flow : meter->flows)
        {
            bytes[i] = static_cast<double>(flow.payloadBytes);
            packets[i] = static_cast<double>(flow.delays.GetCount());
            delays[i] = packets[i] * flow.delays.GetMean();
            ++i;
        }
    }
    message.AddNumbers("received_bytes", {2, users}, bytes.data());
    message.AddNumbers("received_packets", {2, users}, packets.data());
    message.AddNumbers("delay_sum_s", {2, users}, delays.data());
}

} // namespace

void
AddPolicyFlags(Flags& flags)
{
    flags.Add(
        "policy",
        "Shell command of a process that makes the decisions, in place of the scheme",
        "",
        [](const std::string& text) {
            SetAttributeDefault(COMMAND, text);
            SetAttributeDefault(OPTIMIZER_TYPE, PipeOptimizer::GetTypeId().GetName());
        },
        COMMAND);
    flags.Add(
        "overBudget",
        "What becomes of a policy's action over the budget: trim or raise",
        "trim",
        [](const std::string& text) { SetAttributeDefault(OVER_BUDGET, text); },
        OVER_BUDGET);
}

bool
UsesPolicy()
{
    return GetEffectiveDefault(OPTIMIZER_TYPE) == PipeOptimizer::GetTypeId().GetName();
}

void
CheckPolicy(const Flags& flags)
{
    if (!UsesPolicy())
    {
        return;
    }
    Require(!flags.IsGiven("allocation"),
            "--allocation: a policy makes the decisions; give only one of them");
    Require(GetEffectiveDefault(COMMAND).empty() != GetEffectiveDefault(DESCRIPTORS).empty(),
            "--policy: give the policy's command, or else the Descriptors of PipeOptimizer");
}

void
ReportToPolicy(const CellFreeNetwork& network, const std::vector<FlowMeter*>& meters)
{
    if (const auto pipe = FindPipe(network))
    {
        const CellFreeChannel* channel = PeekPointer(network.GetChannel());
        pipe->SetReporter([channel, meters](PipeMessage& message) {
            const double energyJ = channel->GetEnergyJ();
            message.AddNumbers("energy_j", {}, &energyJ);
            AddTotals(meters, message);
        });
    }
}

void
FinishPolicy(const CellFreeNetwork& network)
{
    if (const auto pipe = FindPipe(network))
    {
        const CellFreeMac& mac = network.GetChannel()->GetLayers().GetMac();
        PerDirection<RealVector> bytes;
        for (LinkDirection direction : DIRECTIONS)
        {
            bytes[direction].resize(network.GetUeDevices().GetN());
            for (uint32_t k = 0; k < bytes[direction].size(); ++k)
            {
                bytes[direction][k] = mac.GetTotals(direction, k).backlogBits / 8;
            }
        }
        pipe->NotifyQueues(bytes[LinkDirection::UPLINK], bytes[LinkDirection::DOWNLINK]);
        pipe->Finish();
    }
}

} // namespace ns3::cellfree
