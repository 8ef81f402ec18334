// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_POLICY_PIPES_H
#define CELL_FREE_POLICY_PIPES_H

#include "cell-free-pipe-message.h"

#include <sys/types.h>

namespace ns3::cellfree
{

/// The two pipes to a policy's process.
class PolicyPipes
{
  public:
    /// Starts a shell command, and talks to its standard input and output.
    explicit PolicyPipes(const std::string& command);
    /// Takes over descriptors that this process has inherited from the policy's.
    PolicyPipes(int readDescriptor, int writeDescriptor);
    PolicyPipes(const PolicyPipes&) = delete;
    /// Closes the pipes, and waits for a process that it started. One that does not end is killed.
    ~PolicyPipes();

    /// @return false if nobody reads
    bool Send(const PipeMessage& message) const;
    /// @return none if the policy has closed its pipe
    std::optional<PipeMessage> Receive();

  private:
    void Open(int readDescriptor, int writeDescriptor);

    std::FILE* m_input{nullptr};
    int m_output{-1};
    pid_t m_child{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_POLICY_PIPES_H
