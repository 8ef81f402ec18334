// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SCHEME_OPTIMIZER_H
#define CELL_FREE_SCHEME_OPTIMIZER_H

#include "cell-free-optimizer.h"

#include "ns3/cell-free-solver.h"
#include "ns3/random-variable-stream.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * The default optimiser: Solve() with the scheme and options that its attributes name.
 */
class SchemeOptimizer : public Optimizer
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    SchemeOptimizer();

    /// @return the attribute Scheme
    Scheme GetScheme() const;

    /// @return what the attributes amount to for a first decision, with the default seed
    SolverOptions GetSolverOptions() const;

    Allocation Optimize(const Problem& problem, const Allocation& previous) override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    Scheme m_scheme{Scheme::UC_JOINT};
    uint32_t m_effort{0};
    uint32_t m_warmEffort{0};
    uint32_t m_particles{0};
    uint32_t m_iterations{0};
    uint32_t m_patience{0};
    Ptr<UniformRandomVariable> m_stream;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SCHEME_OPTIMIZER_H
