// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TRUE_FADING_H
#define CELL_FREE_TRUE_FADING_H

#include "../radio/fading/cell-free-channel-shapes.h"
#include "cell-free-link-geometry.h"

#include "ns3/event-id.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <functional>

namespace ns3::cellfree
{

/**
 * A network's fading over time. It notes where the nodes are and how fast they go when it is told
 * to, and works the rest out when it is asked, so the result does not depend on who asks when.
 */
class TrueFading
{
  public:
    struct Settings
    {
        Ptr<PropagationLossModel> loss;
        double carrierHz; //!< 0 if it is not set
        std::string spread;
        std::string kFactor;
        bool ageing;
        Time slot;
    };

    /// @param getSeed for the azimuths of a network without positions
    TrueFading(std::function<Settings()> getSettings, std::function<uint64_t()> getSeed);
    TrueFading(const TrueFading&) = delete;

    void SetNodes(const NodeContainer& aps, const NodeContainer& users);

    /// Fixes the settings for the run.
    void Start();

    /// Aborts if the settings are not those that Start() found.
    void CheckUnchanged() const;

    /// Lets go of the nodes.
    void Release();

    void SetHeading(uint32_t ap, double degrees);

    /// For a user without a mobility model, in m/s.
    void SetSpeed(uint32_t user, double speed);

    /// @see CellFreeChannel::SetAngles
    void SetAngles(const RealMatrix& azimuths, const RealMatrix& elevations);

    /// @see CellFreeChannel::SetKFactors
    void SetKFactors(const RealMatrix& kFactors);

    /// Whether the run that has started has any other fading than the paper's.
    bool IsActive() const
    {
        return m_started && (m_rules.ageing || IsSpatial());
    }

    /// Notes the nodes' positions and speeds, which hold until the next call.
    void Observe();

    /// As last observed; before the start, as it is now.
    Fading Get();

    /// The same object for as long as nothing changes. @return null for the paper's fading
    const std::shared_ptr<const ChannelShapes>& GetShapes(const std::vector<AdcList>& adcs,
                                                          const RadioParameters& radio);

  private:
    /// What the settings say, which a run keeps.
    struct Rules
    {
        double carrierHz{0};
        std::optional<AngularSpread> spread;
        KFactorRule kFactor;
        bool ageing{false};
    };

    Rules ReadRules() const;

    bool IsSpatial() const
    {
        return m_rules.spread || m_rules.kFactor.IsRician() || m_kFactors.size() > 0;
    }

    bool NeedsDistances() const;

    /// Whether the positions have a part in the fading.
    bool UsesPositions() const;

    void ObservePositions(const Settings& settings);
    void ObserveSpeeds(const Settings& settings);

    /// Sets the angles and the K-factors.
    void AddLinks(Fading& fading);

    /// Aborts unless these are fit to be a script's angles and K-factors.
    void CheckGiven(Fading given) const;

    std::function<Settings()> m_getSettings;
    std::function<uint64_t()> m_getSeed;
    NodeContainer m_aps;
    NodeContainer m_users;
    bool m_started{false};
    Rules m_rules;
    uint64_t m_seed{0};
    EventId m_firstObservation;

    // From the script.
    std::vector<double> m_headings;
    std::vector<double> m_givenSpeeds;
    RealMatrix m_azimuths;
    RealMatrix m_elevations;
    RealMatrix m_kFactors;

    // As last observed.
    std::vector<Vector> m_apPositions;   //!< Empty unless all have one
    std::vector<Vector> m_userPositions; //!< Empty unless all have one
    Terrain m_terrain;
    std::vector<std::optional<double>> m_speeds; //!< None without a mobility model
    double m_cyclesPerSpeed{0};

    bool m_stale{true};
    std::shared_ptr<const ChannelShapes> m_shapes;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TRUE_FADING_H
