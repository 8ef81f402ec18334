// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-controller.h"

#include "../base/cell-free-attributes.h"
#include "../base/cell-free-plug-in-holder.h"
#include "../device/cell-free-layers.h"
#include "../optimize/cell-free-schemes.h"
#include "cell-free-control-choices.h"
#include "cell-free-decision-planner.h"
#include "cell-free-dispatcher.h"
#include "cell-free-rule-pilot-assignment.h"
#include "cell-free-scheme-optimizer.h"
#include "cell-free-sounding.h"
#include "cell-free-strongest-association.h"
#include "cell-free-udp-fronthaul.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeController");
NS_OBJECT_ENSURE_REGISTERED(Controller);

namespace
{

void
CheckAmounts(const std::string& text)
{
    ParseAmounts(text);
}

/// One amount stands for all users.
RealVector
ToPerUser(const std::string& text, uint32_t users)
{
    const auto amounts = AbortIfRefused([&text] { return ParseAmounts(text); });
    if (amounts.size() == 1)
    {
        return RealVector::Constant(users, amounts.front());
    }
    return Eigen::Map<const RealVector>(amounts.data(), amounts.size());
}

RealVector
ListBacklogBytes(const ControlPort& port, LinkDirection direction)
{
    RealVector bytes(port.GetNUsers());
    for (uint32_t k = 0; k < port.GetNUsers(); ++k)
    {
        bytes[k] = port.GetTotals(direction, k).backlogBits / 8;
    }
    return bytes;
}

/**
 * Factors from 1 for an idle user, which so stays ready to send, to 1 + the number of users for
 * one that holds all the data.
 */
RealVector
WeighByQueues(const ControlPort& port)
{
    constexpr double negligibleBytes = 1500;
    RealVector backlog(port.GetNUsers());
    for (uint32_t k = 0; k < port.GetNUsers(); ++k)
    {
        backlog[k] = port.GetBacklogBytes(k);
    }
    return 1 + backlog.array() / (backlog.mean() + negligibleBytes);
}

/// A script's own optimiser may count on one call for each decision.
bool
MayAskAgain(const Optimizer& optimizer)
{
    return optimizer.GetInstanceTypeId() == SchemeOptimizer::GetTypeId() &&
           ChoosesPowers(static_cast<const SchemeOptimizer&>(optimizer).GetScheme());
}

} // namespace

struct Controller::PlugIns
{
    Ptr<PilotAssignment> rulePilots; //!< Keeps its stream, whichever assignment is chosen
    PlugInHolder<PilotAssignment> pilots{rulePilots};
    PlugInHolder<ApAssociation> association{CreateObject<StrongestAssociation>()};
};

struct Controller::Loop
{
    explicit Loop(Ptr<CellFreeChannel> channel)
        : port(channel)
    {
    }

    ControlPort port;
    std::unique_ptr<Fronthaul> fronthaul;
    std::optional<Dispatcher> dispatcher;
    std::optional<Sounding> sounding; //!< None with perfect knowledge
    std::optional<TrafficFollower> follower;
    std::optional<DecisionPlanner> planner;
};

TypeId
Controller::GetTypeId()
{
    using Self = Controller;
    const ProblemSettings defaults;
    static TypeId tid =
        TypeId("ns3::cellfree::Controller")
            .SetParent<Application>()
            .SetGroupName("CellFree")
            .AddConstructor<Self>()
            .AddAttribute("Period",
                          "The time between decisions; 0 decides once.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&Self::m_period),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("ComputingDelay",
                          "The time from a decision's start to its commands.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&Self::m_computingDelay),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("Knowledge",
                          "Where the gains come from: estimated or perfect.",
                          compat::MakeEnumValue(Knowledge::ESTIMATED),
                          MakeChoiceAccessor(&Self::m_knowledge),
                          MakeChoiceChecker(KNOWLEDGES))
            .AddAttribute("Fronthaul",
                          "How reports and commands travel: ideal or udp.",
                          compat::MakeEnumValue(FronthaulType::IDEAL),
                          MakeChoiceAccessor(&Self::m_fronthaulType),
                          MakeChoiceChecker(FRONTHAULS))
            .AddAttribute("FronthaulDelay",
                          "The one-way delay of the ideal fronthaul.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&Self::m_fronthaulDelay),
                          MakeTimeChecker(Time(0)))
            .AddAttribute(
                "SoundingInterval",
                "The time between turns; a turn sounds as many users as there are pilots.",
                TimeValue(MilliSeconds(10)),
                MakeTimeAccessor(&Self::m_soundingInterval),
                MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("SoundingBlocks",
                          "The coherence blocks that a turn averages over, a slot's at most; 0 for "
                          "those of 1 ms.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_soundingBlocks),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("SmoothingTime",
                          "The time constant with which reports are averaged; 0 keeps the last.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&Self::m_smoothingTime),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("EstimateLifetime",
                          "An estimate that no report renews for so long, and for five of its "
                          "turns, is dropped.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&Self::m_estimateLifetime),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("Pilots",
                          "greedy, round-robin, random, or a list such as 0,1,0.",
                          StringValue("greedy"),
                          MakeStringAccessor(&Self::m_pilotRule),
                          MakeTextChecker(&CheckPilotRule, "greedy|round-robin|random|LIST"))
            .AddAttribute("PilotAssignment",
                          "Gives each user a pilot.",
                          PointerValue(),
                          MakePointerAccessor(&Self::SetPilotAssignment, &Self::GetPilotAssignment),
                          MakePointerChecker<PilotAssignment>())
            .AddAttribute("Association",
                          "Decides which users each AP may serve.",
                          PointerValue(),
                          MakePointerAccessor(&Self::SetAssociation, &Self::GetAssociation),
                          MakePointerChecker<ApAssociation>())
            .AddAttribute("UsersPerAp",
                          "The most users that an AP serves, L.",
                          UintegerValue(defaults.usersPerAp),
                          MakeUintegerAccessor(&Self::m_usersPerAp),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("EnergyBudget",
                          "The share of the draw with everything on that an allocation may use.",
                          DoubleValue(defaults.energyBudget),
                          MakeDoubleAccessor(&Self::m_energyBudget),
                          MakePositiveChecker(1))
            .AddAttribute("Objective",
                          "What to pursue: " + ListNames(OBJECTIVES) + ".",
                          compat::MakeEnumValue(defaults.objective),
                          MakeChoiceAccessor(&Self::m_objective),
                          MakeChoiceChecker(OBJECTIVES))
            .AddAttribute("OptimalWeights",
                          "Whether the CPU weighs the APs' outputs optimally, and not equally.",
                          BooleanValue(defaults.optimalWeights),
                          MakeBooleanAccessor(&Self::m_optimalWeights),
                          MakeBooleanChecker())
            .AddAttribute("UserWeights",
                          "The users' weights in the objective: one for all, or one for each.",
                          StringValue("1"),
                          MakeStringAccessor(&Self::m_userWeights),
                          MakeTextChecker(&CheckAmounts, "a list such as 1,2.5,1"))
            .AddAttribute(
                "LeastSe",
                "The least mean se over time, in bit/s/Hz: one for all, or one for each user.",
                StringValue("0"),
                MakeStringAccessor(&Self::m_leastSe),
                MakeTextChecker(&CheckAmounts, "a list such as 0.5,1,0"))
            .AddAttribute("LeastDownlinkSe",
                          "The same for the downlink, under the objective least-energy.",
                          StringValue("0"),
                          MakeStringAccessor(&Self::m_leastDownlinkSe),
                          MakeTextChecker(&CheckAmounts, "a list such as 0.5,1,0"))
            .AddAttribute(
                "FollowTraffic",
                "Whether each user's least se also follows the traffic that the CPU sees.",
                BooleanValue(false),
                MakeBooleanAccessor(&Self::m_followTraffic),
                MakeBooleanChecker())
            .AddAttribute("DelayTarget",
                          "For the 95th percentile of the packets' delay, when following traffic.",
                          TimeValue(MilliSeconds(20)),
                          MakeTimeAccessor(&Self::m_delayTarget),
                          MakeTimeChecker(MicroSeconds(1), Seconds(100)))
            .AddAttribute("AssociationRule",
                          "Of the built-in association: " + ListNames(ASSOCIATION_RULES) + ".",
                          compat::MakeEnumValue(defaults.association),
                          MakeChoiceAccessor(&Self::m_associationRule),
                          MakeChoiceChecker(ASSOCIATION_RULES))
            .AddAttribute("FronthaulRate",
                          "The most data that an AP's fronthaul carries; 0 for no limit.",
                          DataRateValue(DataRate(0)),
                          MakeDataRateAccessor(&Self::m_fronthaulRate),
                          MakeDataRateChecker())
            .AddAttribute("QueueWeights",
                          "Whether users with longer uplink queues weigh more.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_queueWeights),
                          MakeBooleanChecker())
            .AddAttribute("OptimizerType",
                          "The subclass of ns3::cellfree::Optimizer to run.",
                          TypeIdValue(SchemeOptimizer::GetTypeId()),
                          MakeTypeIdAccessor(&Self::SetOptimizerType, &Self::GetOptimizerType),
                          MakeTypeIdChecker())
            .AddAttribute("Optimizer",
                          "The object of that type, through which its attributes are reached.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Self::GetOptimizer),
                          MakePointerChecker<Optimizer>())
            .AddTraceSource("Estimates",
                            "The gains on which a decision is about to be made.",
                            MakeTraceSourceAccessor(&Self::m_estimatesTrace),
                            "ns3::cellfree::Controller::EstimatesCallback")
            .AddTraceSource(
                "Decision",
                "The problem that was posed, and the allocation that the optimiser gave.",
                MakeTraceSourceAccessor(&Self::m_decisionTrace),
                "ns3::cellfree::Controller::DecisionCallback")
            .AddTraceSource("Applied",
                            "An allocation has reached its first AP, and the users follow it.",
                            MakeTraceSourceAccessor(&Self::m_appliedTrace),
                            "ns3::cellfree::Controller::AppliedCallback")
            .AddTraceSource("LeastSeMissed",
                            "A decision leaves a user under its least se.",
                            MakeTraceSourceAccessor(&Self::m_leastSeTrace),
                            "ns3::cellfree::Controller::LeastSeCallback")
            .AddTraceSource("LeastDownlinkSeMissed",
                            "The same for the downlink.",
                            MakeTraceSourceAccessor(&Self::m_leastDownlinkSeTrace),
                            "ns3::cellfree::Controller::LeastSeCallback");
    return tid;
}

Controller::Controller()
    : m_plugIns(new PlugIns{CreateObject<RulePilotAssignment>()})
{
}

Controller::~Controller() = default;

void
Controller::DoInitialize()
{
    m_optimizer->Initialize();
    Application::DoInitialize();
}

void
Controller::DoDispose()
{
    m_nextDecision.Cancel();
    m_loop.reset();
    m_plugIns->pilots.Release();
    m_plugIns->association.Release();
    m_channel = nullptr;
    if (m_optimizer)
    {
        m_optimizer->Dispose();
        m_optimizer = nullptr;
    }
    Application::DoDispose();
}

void
Controller::SetOptimizerType(TypeId type)
{
    NS_ABORT_MSG_UNLESS(type.IsChildOf(Optimizer::GetTypeId()) && type.HasConstructor(),
                        "cell-free: "
                            << type.GetName()
                            << " is no subclass of ns3::cellfree::Optimizer with a constructor");
    if (!m_optimizer || type != GetOptimizerType())
    {
        ObjectFactory factory;
        factory.SetTypeId(type);
        if (m_optimizer)
        {
            m_optimizer->Dispose();
        }
        m_optimizer = factory.Create<Optimizer>();
        if (IsInitialized())
        {
            m_optimizer->Initialize();
        }
    }
}

TypeId
Controller::GetOptimizerType() const
{
    return m_optimizer->GetInstanceTypeId();
}

Ptr<Optimizer>
Controller::GetOptimizer() const
{
    return m_optimizer;
}

void
Controller::SetPilotAssignment(Ptr<PilotAssignment> part)
{
    m_plugIns->pilots.Set(part);
}

Ptr<PilotAssignment>
Controller::GetPilotAssignment() const
{
    return m_plugIns->pilots.Get();
}

void
Controller::SetAssociation(Ptr<ApAssociation> part)
{
    m_plugIns->association.Set(part);
}

Ptr<ApAssociation>
Controller::GetAssociation() const
{
    return m_plugIns->association.Get();
}

void
Controller::Attach(Ptr<CellFreeChannel> channel)
{
    m_channel = channel;
}

int64_t
Controller::AssignNetworkStreams(int64_t stream)
{
    // A script's own parts come last, so that choosing one moves no other stream.
    NetworkLayers& layers = m_channel->GetLayers();
    int64_t used = m_plugIns->rulePilots->AssignStreams(stream);
    used += layers.AssignStreams(stream + used);
    used += m_optimizer->AssignStreams(stream + used);
    const CellFreeMac::PlugIns& mac = layers.GetPlugIns();
    for (const Ptr<PlugIn>& part : std::vector<Ptr<PlugIn>>{GetPilotAssignment(),
                                                            GetAssociation(),
                                                            mac.scheduler.Get(),
                                                            mac.linkAdaptation.Get(),
                                                            mac.errorModel.Get()})
    {
        used += PeekPointer(part) == PeekPointer(m_plugIns->rulePilots)
                    ? 0
                    : part->AssignStreams(stream + used);
    }
    return used;
}

ProblemSettings
Controller::GetProblemSettings(uint32_t users, const PowerModel& powerModel) const
{
    return {m_usersPerAp,
            m_energyBudget,
            powerModel,
            m_objective,
            ToPerUser(m_userWeights, users),
            ToPerUser(m_leastSe, users),
            m_optimalWeights,
            0,
            ToPerUser(m_leastDownlinkSe, users),
            m_associationRule,
            static_cast<double>(m_fronthaulRate.GetBitRate())};
}

void
Controller::StartApplication()
{
    NS_ABORT_MSG_UNLESS(m_channel, "cell-free: a Controller must be installed by CellFreeHelper");
    NS_ABORT_MSG_IF(m_queueWeights && m_objective == Objective::MAX_MIN,
                    "cell-free: the objective max-min takes no queue weights");
    NS_ABORT_MSG_IF(m_soundingInterval.IsZero(),
                    "cell-free: SoundingInterval is below the time resolution");
    m_loop = std::make_unique<Loop>(m_channel);
    if (m_fronthaulType == FronthaulType::UDP)
    {
        m_loop->fronthaul = std::make_unique<UdpFronthaul>(m_loop->port);
    }
    else
    {
        m_loop->fronthaul = std::make_unique<IdealFronthaul>(m_fronthaulDelay);
    }
    m_loop->dispatcher.emplace(
        m_loop->port,
        *m_loop->fronthaul,
        [this](const Allocation& allocation) { m_appliedTrace(allocation); });
    if (m_followTraffic)
    {
        NS_ABORT_MSG_IF(m_delayTarget < m_loop->port.GetSlotDuration() * int64_t{2},
                        "cell-free: DelayTarget must be at least two slots, since a packet waits "
                        "for one and takes one");
        const Time reaction = m_computingDelay + m_fronthaulDelay + m_loop->port.GetWakeTime();
        m_loop->follower.emplace(m_loop->port,
                                 TrafficFollower::Settings{m_delayTarget, reaction},
                                 [this] { DecideNow(); });
    }
    m_loop->planner.emplace(m_loop->port, m_loop->follower ? &*m_loop->follower : nullptr);

    const auto ready = [this] {
        m_nextDecision = Simulator::ScheduleNow(&Controller::Decide, this);
    };
    if (m_knowledge == Knowledge::PERFECT)
    {
        m_loop->fronthaul->reportArrived = [](const Report& /* nobody sounds */) {};
        ready();
        return;
    }
    m_loop->sounding.emplace(m_loop->port,
                             *m_loop->fronthaul,
                             Sounding::Settings{m_soundingInterval,
                                                m_soundingBlocks,
                                                m_smoothingTime,
                                                m_estimateLifetime},
                             ready);
}

void
Controller::StopApplication()
{
    m_nextDecision.Cancel();
    if (m_loop && m_loop->sounding)
    {
        m_loop->sounding->Stop();
    }
    if (m_loop)
    {
        m_loop->planner.reset();
        m_loop->follower.reset();
    }
}

Problem
Controller::PoseProblem()
{
    const ControlPort& port = m_loop->port;
    RealMatrix gains = m_loop->sounding ? m_loop->sounding->GetEstimates() : port.RevealGains();
    m_estimatesTrace(gains);
    NS_LOG_INFO("Deciding on " << (gains.array() > 0).count() << " gains");
    PilotAssignment& assignment = m_plugIns->pilots.Use();
    if (auto* byRule = dynamic_cast<RulePilotAssignment*>(&assignment))
    {
        byRule->SetRule(m_pilotRule);
    }
    const uint32_t pilotLength = port.GetRadio().pilotLength;
    m_pilots = assignment.Assign(gains, pilotLength, m_pilots);
    Require(m_pilots.size() == port.GetNUsers() &&
                *std::max_element(m_pilots.begin(), m_pilots.end()) < pilotLength,
            "the pilot assignment ",
            assignment.GetInstanceTypeId().GetName(),
            " must give each of the ",
            port.GetNUsers(),
            " users a pilot below ",
            pilotLength);
    ProblemSettings settings = GetProblemSettings(port.GetNUsers(), port.GetPowerModel());
    settings.usersPerSlot = port.GetUsersPerSlot();
    settings.fronthaulSampleBits = port.GetFronthaulSampleBits();
    if (m_queueWeights && settings.userWeights.size() == port.GetNUsers())
    {
        settings.userWeights.array() *= WeighByQueues(port).array();
    }
    Snapshot snapshot(std::move(gains),
                      port.GetAdcs(),
                      m_pilots,
                      port.GetRadio(),
                      port.GetShapes());
    ApAssociation& association = m_plugIns->association.Use();
    if (association.GetInstanceTypeId() == StrongestAssociation::GetTypeId())
    {
        return Problem(std::move(snapshot), std::move(settings)); // Which follows the rule
    }
    ServedUsers served = association.Associate(snapshot, settings.usersPerAp);
    return Problem(std::move(snapshot), std::move(settings), std::move(served));
}

void
Controller::Decide()
{
    AbortIfRefused([this] {
        m_optimizer->NotifyQueues(ListBacklogBytes(m_loop->port, LinkDirection::UPLINK),
                                  ListBacklogBytes(m_loop->port, LinkDirection::DOWNLINK));
        const DecisionPlanner::Decision decision = m_loop->planner->Plan(
            PoseProblem(),
            m_allocation,
            [this](const Problem& posed, const Allocation& previous) {
                return m_optimizer->Optimize(posed, previous);
            },
            MayAskAgain(*m_optimizer));
        const Problem& problem = decision.problem;
        m_allocation = decision.allocation;
        m_loop->dispatcher->Dispatch(problem.GetSnapshot(), m_allocation, m_computingDelay);
        NS_LOG_INFO("Decided; the predicted objective is " << problem.Evaluate(m_allocation));
        for (uint32_t k = 0; k < m_pilots.size(); ++k)
        {
            NS_LOG_LOGIC("User " << k << " gets pilot " << m_pilots[k] << " and power "
                                 << m_allocation.power[k]);
        }
        for (const auto& link : m_allocation.links)
        {
            NS_LOG_LOGIC("AP " << link.ap << " serves user " << link.user << " with "
                               << link.antennas.count() << " antennas");
        }
        m_decisionTrace(problem, m_allocation);
        for (LinkDirection direction : DIRECTIONS)
        {
            ReportMissedLeastSe(decision.leastSe[direction],
                                decision.meanSe[direction],
                                direction == LinkDirection::UPLINK ? m_leastSeTrace
                                                                   : m_leastDownlinkSeTrace);
        }
    });
    if (m_period.IsStrictlyPositive())
    {
        m_nextDecision = Simulator::Schedule(m_period, &Controller::Decide, this);
    }
}

void
Controller::DecideNow()
{
    m_nextDecision.Cancel();
    Decide();
}

void
Controller::ReportMissedLeastSe(const RealVector& least,
                                const RealVector& meanSe,
                                TracedCallback<uint32_t, double>& trace)
{
    for (uint32_t k = 0; k < meanSe.size(); ++k)
    {
        if (meanSe[k] < least[k] && m_loop->port.IsUserOn(k))
        {
            trace(k, meanSe[k]);
        }
    }
}

} // namespace ns3::cellfree
