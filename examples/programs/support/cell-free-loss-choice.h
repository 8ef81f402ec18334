// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LOSS_CHOICE_H
#define CELL_FREE_LOSS_CHOICE_H

#include "ns3/node-container.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/vector.h"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace ns3::cellfree
{

/// The programs' loss model: that of the attribute PropagationLossModel, or else the paper's.
class LossChoice
{
  public:
    static constexpr const char* MODEL = "ns3::cellfree::CellFreeChannel::PropagationLossModel";
    static constexpr const char* SHADOWING = "ns3::cellfree::ShadowingLossModel::Mode";
    static constexpr const char* CARRIER = "ns3::cellfree::CellFreeChannel::Carrier";

    /// Reads the attributes' present defaults.
    LossChoice();

    /// Whether the model is none of this module's, and so takes heights from positions.
    bool IsForeign() const;

    /**
     * A fresh model. A chosen one has our shadowing behind it only if that was asked for.
     * @param wrapSide for this module's models, unless their WrapSide is set
     * @param stream the first of its streams
     */
    Ptr<PropagationLossModel> Make(double wrapSide, int64_t stream) const;

    /// Gives nodes that have their mobility what the model needs of them. APs come first.
    void Equip(Ptr<PropagationLossModel> loss, const NodeContainer& nodes) const;

    /// Whether the model has a Frequency, which then is the carrier.
    bool FollowsCarrier() const;

    /// Whether the model, or its channel condition, depends on buildings.
    bool LooksForBuildings() const;

    /// The attribute that gives the model its height of APs or users; empty if positions do.
    std::string GetHeightAttribute(bool ofAps) const;

    /// The value that the model gets for one of its attributes, by the full name.
    std::string Read(const std::string& attribute) const;

    /// Refuses heights for which the model has no loss.
    void CheckHeights(const std::vector<Vector>& positions) const;

    /// The attributes, by their full names, whose defaults reach the model.
    std::set<std::string> ListAttributes() const;

    /// For a foreign model, lifts APs that are all at height 0 to ThreeSlopeLossModel::ApHeight.
    std::vector<Vector> LiftAps(std::vector<Vector> positions) const;

    /// The same for users, with UeHeight.
    std::vector<Vector> LiftUsers(std::vector<Vector> positions) const;

  private:
    /// Whether the description sets this attribute in its brackets.
    bool Describes(const std::string& name) const;

    /// Whether the model's type has this in its name.
    bool IsNamed(const std::string& part) const;

    /// Gives the channel's Carrier to the model, if that is set.
    void Tune(Ptr<PropagationLossModel> loss) const;

    /// The attributes of the model's own shadowing, with the values that switch it off.
    std::map<std::string, std::string> ListOwnShadowing() const;

    std::vector<Vector> Lift(std::vector<Vector> positions, const std::string& height) const;

    std::string m_description; //!< Empty for the paper's model
    std::string m_shadowing;   //!< The mode, if anybody has set it
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LOSS_CHOICE_H
