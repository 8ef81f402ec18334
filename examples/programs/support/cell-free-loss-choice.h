// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LOSS_CHOICE_H
#define CELL_FREE_LOSS_CHOICE_H

#include "ns3/propagation-loss-model.h"
#include "ns3/vector.h"

#include <set>
#include <string>
#include <vector>

namespace ns3::cellfree
{

/// The programs' loss model: that of the attribute PropagationLossModel, or else the paper's.
class LossChoice
{
  public:
    /// Reads the attributes' present defaults.
    LossChoice();

    /// Whether the model is none of this module's, and so takes heights from positions.
    bool IsForeign() const;

    /**
     * A fresh model.
     * @param wrapSide for this module's models, unless their WrapSide is set
     * @param stream the first of its streams
     */
    Ptr<PropagationLossModel> Make(double wrapSide, int64_t stream) const;

    /// The attributes, by their full names, whose defaults reach the model.
    std::set<std::string> ListAttributes() const;

    /// For a foreign model, lifts APs that are all at height 0 to ThreeSlopeLossModel::ApHeight.
    std::vector<Vector> LiftAps(std::vector<Vector> positions) const;

    /// The same for users, with UeHeight.
    std::vector<Vector> LiftUsers(std::vector<Vector> positions) const;

  private:
    /// Whether the description sets this attribute in its brackets.
    bool Describes(const std::string& name) const;

    std::vector<Vector> Lift(std::vector<Vector> positions, const std::string& height) const;

    std::string m_description; //!< Empty for the paper's model
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LOSS_CHOICE_H
