// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SAMPLE_KERNEL_H
#define CELL_FREE_SAMPLE_KERNEL_H

#include "cell-free-block-moments.h"
#include "cell-free-sample-plan.h"

#include <memory>

namespace ns3::cellfree
{

/// Runs blocks of a plan through the receivers. It holds one thread's buffers.
class SampleKernel
{
  public:
    /// @param plan must outlive the kernel
    explicit SampleKernel(const SamplePlan& plan);
    ~SampleKernel();

    /**
     * Adds blocks to the moments, which have an entry for each sender. It allocates nothing.
     * @param portable use only the instructions that the library was compiled for, even if the
     *        processor has wider ones
     */
    void Run(uint64_t seed,
             uint32_t blocks,
             std::vector<BlockMoments>& moments,
             bool portable = false);

    class Chain;

  private:
    std::unique_ptr<Chain> m_chain;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SAMPLE_KERNEL_H
