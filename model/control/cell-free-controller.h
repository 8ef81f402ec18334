// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CONTROLLER_H
#define CELL_FREE_CONTROLLER_H

#include "cell-free-ap-association.h"
#include "cell-free-control-types.h"
#include "cell-free-optimizer.h"
#include "cell-free-pilot-assignment.h"

#include "ns3/application.h"
#include "ns3/data-rate.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <memory>

namespace ns3::cellfree
{

class CellFreeChannel;

/**
 * @ingroup cell-free
 * The application on the CPU node that keeps re-optimising powers and antennas.
 *
 * Each Period it takes its gain estimates, assigns pilots, associates users with APs, runs its
 * Optimizer, and after ComputingDelay sends the result over the fronthaul. The first decision comes
 * as soon as all users have been sounded; until it takes effect, packets wait. After the
 * application stops, the last allocation stays. CellFreeHelper installs it.
 */
class Controller : public Application
{
  public:
    /// The signature of the trace source Estimates. Gains are linear, APs by users.
    using EstimatesCallback = void (*)(const RealMatrix& gains);

    /// The signature of the trace source Decision.
    using DecisionCallback = void (*)(const Problem& problem, const Allocation& allocation);

    /// The signature of the trace source Applied.
    using AppliedCallback = void (*)(const Allocation& allocation);

    /// The signature of the trace sources LeastSeMissed and LeastDownlinkSeMissed.
    using LeastSeCallback = void (*)(uint32_t user, double predictedSe);

    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    Controller();
    ~Controller() override;

    /// @return what runs at each decision
    Ptr<Optimizer> GetOptimizer() const;

    /// @return what the attributes amount to for so many users, before queue weights
    ProblemSettings GetProblemSettings(uint32_t users, const PowerModel& powerModel) const;

    /// @internal Makes this the controller of a network.
    void Attach(Ptr<CellFreeChannel> channel);

    /// @internal @see CellFreeHelper::AssignStreams
    int64_t AssignNetworkStreams(int64_t stream);

  private:
    /// The parts that a script can replace, the optimiser aside.
    struct PlugIns;

    /// The parts that exist from the start of the application.
    struct Loop;

    void DoInitialize() override;
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;
    void SetOptimizerType(TypeId type);
    TypeId GetOptimizerType() const;
    void SetPilotAssignment(Ptr<PilotAssignment> part);
    Ptr<PilotAssignment> GetPilotAssignment() const;
    void SetAssociation(Ptr<ApAssociation> part);
    Ptr<ApAssociation> GetAssociation() const;
    void Decide();
    Problem PoseProblem();

    void DecideNow();

    /// @param meanSe by user; empty if none has a least se
    void ReportMissedLeastSe(const RealVector& least,
                             const RealVector& meanSe,
                             TracedCallback<uint32_t, double>& trace);

    Time m_period;
    Time m_computingDelay;
    Knowledge m_knowledge{Knowledge::ESTIMATED};
    FronthaulType m_fronthaulType{FronthaulType::IDEAL};
    Time m_fronthaulDelay;
    Time m_soundingInterval;
    uint32_t m_soundingBlocks{0};
    Time m_smoothingTime;
    Time m_estimateLifetime;
    std::string m_pilotRule;
    uint32_t m_usersPerAp{0};
    double m_energyBudget{0};
    Objective m_objective{Objective::SUM_SE};
    bool m_optimalWeights{false};
    std::string m_userWeights;
    std::string m_leastSe;
    std::string m_leastDownlinkSe;
    bool m_queueWeights{false};
    bool m_followTraffic{false};
    Time m_delayTarget;
    AssociationRule m_associationRule{AssociationRule::STRONGEST};
    DataRate m_fronthaulRate;
    Ptr<Optimizer> m_optimizer;

    Ptr<CellFreeChannel> m_channel; //!< Only handed to the loop's ControlPort
    std::unique_ptr<PlugIns> m_plugIns;
    std::unique_ptr<Loop> m_loop;
    EventId m_nextDecision;
    std::vector<uint32_t> m_pilots;
    Allocation m_allocation;

    TracedCallback<const RealMatrix&> m_estimatesTrace;
    TracedCallback<const Problem&, const Allocation&> m_decisionTrace;
    TracedCallback<const Allocation&> m_appliedTrace;
    TracedCallback<uint32_t, double> m_leastSeTrace;
    TracedCallback<uint32_t, double> m_leastDownlinkSeTrace;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CONTROLLER_H
