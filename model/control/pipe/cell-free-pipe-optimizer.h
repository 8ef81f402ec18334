// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PIPE_OPTIMIZER_H
#define CELL_FREE_PIPE_OPTIMIZER_H

#include "cell-free-policy-pipes.h"

#include "ns3/cell-free-optimizer.h"

#include <functional>
#include <memory>
#include <set>

namespace ns3::cellfree
{

/// Hands each decision to another process over pipes. Simulated time waits for the answer.
class PipeOptimizer : public Optimizer
{
  public:
    /// What becomes of an action that is over the budget or the fronthaul's rate.
    enum class OverBudget
    {
        TRIM,
        RAISE
    };

    static TypeId GetTypeId();

    void NotifyQueues(const RealVector& uplinkBytes, const RealVector& downlinkBytes) override;
    /// Throws if the policy ends, fails, or breaks the format.
    Allocation Optimize(const Problem& problem, const Allocation& previous) override;

    /// Lets a program add its own fields to each decision, and to the last message.
    void SetReporter(std::function<void(PipeMessage&)> reporter);
    /// Sends the last message, and closes the pipes. Otherwise that happens on disposal, without
    /// the reporter.
    void Finish();

  private:
    void DoDispose() override;
    void Connect();
    /// A message with the time, the queues, the reporter's fields and any notices.
    PipeMessage Begin(const char* kind);
    /// Sends a message, and waits for the action. @param refusal the last one, if any
    PipeMessage Ask(const PipeMessage& message, const std::string& refusal);
    /// Asks until an action is right.
    Allocation Negotiate(const Problem& problem);
    /// The allocation of an action, within the problem's limits. It throws on a wrong action.
    Allocation Accept(const PipeMessage& action, const Problem& problem, const Allocation& full);
    /// Tells the policy, or the user if the simulator started the policy, once for each topic.
    void Notice(const std::string& topic, const std::string& text);

    std::string m_command;
    std::string m_descriptors;
    OverBudget m_overBudget{OverBudget::TRIM};
    std::unique_ptr<PolicyPipes> m_pipes;
    std::function<void(PipeMessage&)> m_reporter;
    RealVector m_uplinkBytes;
    RealVector m_downlinkBytes;
    std::set<std::string> m_topics;
    std::string m_notices;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PIPE_OPTIMIZER_H
