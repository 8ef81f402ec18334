// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-scheme-optimizer.h"

#include "../base/cell-free-attributes.h"
#include "../optimize/cell-free-schemes.h"

#include "ns3/uinteger.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(SchemeOptimizer);

TypeId
SchemeOptimizer::GetTypeId()
{
    using Self = SchemeOptimizer;
    const SolverOptions defaults;
    static TypeId tid =
        TypeId("ns3::cellfree::SchemeOptimizer")
            .SetParent<Optimizer>()
            .SetGroupName("CellFree")
            .AddConstructor<Self>()
            .AddAttribute("Scheme",
                          "The method: " + ListNames(SCHEMES) + ".",
                          compat::MakeEnumValue(Scheme::UC_JOINT),
                          MakeChoiceAccessor(&Self::m_scheme),
                          MakeChoiceChecker(SCHEMES))
            .AddAttribute("Effort",
                          "Restarts of uc-joint at the first decision.",
                          UintegerValue(defaults.effort),
                          MakeUintegerAccessor(&Self::m_effort),
                          MakeUintegerChecker<uint32_t>(0, 1000000))
            .AddAttribute("WarmEffort",
                          "Restarts of uc-joint at later decisions, which start from the last one.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&Self::m_warmEffort),
                          MakeUintegerChecker<uint32_t>(0, 1000000))
            .AddAttribute("Particles",
                          "The size of the swarm.",
                          UintegerValue(defaults.particles),
                          MakeUintegerAccessor(&Self::m_particles),
                          MakeUintegerChecker<uint32_t>(1, 10000))
            .AddAttribute("Iterations",
                          "Of the swarm.",
                          UintegerValue(defaults.iterations),
                          MakeUintegerAccessor(&Self::m_iterations),
                          MakeUintegerChecker<uint32_t>(1, 1000000))
            .AddAttribute("Patience",
                          "The swarm stops after so many iterations without gain; 0 for never.",
                          UintegerValue(defaults.patience),
                          MakeUintegerAccessor(&Self::m_patience),
                          MakeUintegerChecker<uint32_t>(0, 1000000));
    return tid;
}

SchemeOptimizer::SchemeOptimizer()
    : m_stream(CreateObject<UniformRandomVariable>())
{
}

Scheme
SchemeOptimizer::GetScheme() const
{
    return m_scheme;
}

SolverOptions
SchemeOptimizer::GetSolverOptions() const
{
    SolverOptions options;
    options.effort = m_effort;
    options.particles = m_particles;
    options.iterations = m_iterations;
    options.patience = m_patience;
    return options;
}

Allocation
SchemeOptimizer::Optimize(const Problem& problem, const Allocation& previous)
{
    SolverOptions options = GetSolverOptions();
    options.seed = DrawSeed(m_stream);
    options.start = previous;
    options.effort = previous.power.size() > 0 ? m_warmEffort : m_effort;
    return AbortIfRefused([&] { return Solve(problem, m_scheme, options).allocation; });
}

int64_t
SchemeOptimizer::AssignStreams(int64_t stream)
{
    m_stream->SetStream(stream);
    return 1;
}

} // namespace ns3::cellfree
