// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SHADOWING_LOSS_MODEL_H
#define CELL_FREE_SHADOWING_LOSS_MODEL_H

#include "ns3/node-container.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/random-variable-stream.h"

#include <optional>
#include <unordered_map>

namespace ns3::cellfree
{

struct ShadowingLaw;

/**
 * @ingroup cell-free
 * Log-normal shadowing that follows the ends of a link as they move.
 *
 * The loss is a fixed function of the pair of nodes and of their offset in the plane, so it is the
 * same in both directions, whenever and however often it is asked for. Its correlation over a
 * distance d moved is exp(-d / CorrelationDistance). Chain it behind a path-loss model.
 *
 * With the attribute Mode at "shared", all links of an AP read one field, so users that are close
 * together fade together. Of two ends, the AP is the one that NumberNodes() got first, or else the
 * node with the lower id.
 */
class ShadowingLossModel : public PropagationLossModel
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    ShadowingLossModel();
    ~ShadowingLossModel() override;

    /**
     * Makes these nodes' shadowing depend on their order here, and not on their ids. A
     * CellFreeChannel calls it with its APs and then its users. A node keeps its first number.
     */
    void NumberNodes(const NodeContainer& nodes);

    /// @internal What the attributes amount to, for many links at once.
    ShadowingLaw GetLaw() const;

    /// @internal The node's number, or else its id. A model without a node is numbered when it is
    /// first seen.
    uint64_t Identify(const Ptr<MobilityModel>& end) const;

  private:
    enum class Mode;

    void DoDispose() override;
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    Mode m_mode{};
    double m_sigmaDb{0};
    double m_correlationDistance{0};
    double m_clearDistance{0};
    double m_wrapSide{0};
    Ptr<UniformRandomVariable> m_stream;
    mutable std::optional<uint64_t> m_seed;
    std::unordered_map<uint32_t, uint64_t> m_numbers; //!< By node id

    /// Each entry holds its model, so that the address is not reused.
    mutable std::unordered_map<const MobilityModel*, std::pair<uint64_t, Ptr<MobilityModel>>>
        m_ends;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SHADOWING_LOSS_MODEL_H
