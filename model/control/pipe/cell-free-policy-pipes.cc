// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-policy-pipes.h"

#include "../../base/cell-free-require.h"

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

extern char** environ; // NOLINT(readability-redundant-declaration): POSIX leaves it to the program

namespace ns3::cellfree
{

PolicyPipes::PolicyPipes(const std::string& command)
{
    std::array<int, 2> down{};
    std::array<int, 2> up{};
    Require(pipe(down.data()) == 0 && pipe(up.data()) == 0,
            "cannot open a pipe to the policy: ",
            std::strerror(errno));
    Open(up[0], down[1]);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (const auto& [end, standard] : {std::pair(down[0], STDIN_FILENO), {up[1], STDOUT_FILENO}})
    {
        fcntl(end, F_SETFD, FD_CLOEXEC);
        posix_spawn_file_actions_adddup2(&actions, end, standard);
    }
    std::array<std::string, 3> words{"sh", "-c", command};
    const std::array<char*, 4> arguments{words[0].data(),
                                         words[1].data(),
                                         words[2].data(),
                                         nullptr};
    const int error =
        posix_spawn(&m_child, "/bin/sh", &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(down[0]);
    close(up[1]);
    Require(error == 0, "cannot start the policy: ", std::strerror(error));
}

PolicyPipes::PolicyPipes(int readDescriptor, int writeDescriptor)
{
    Open(readDescriptor, writeDescriptor);
}

void
PolicyPipes::Open(int readDescriptor, int writeDescriptor)
{
    // Another network's policy must not inherit them, or it would keep them open.
    for (int descriptor : {readDescriptor, writeDescriptor})
    {
        Require(fcntl(descriptor, F_SETFD, FD_CLOEXEC) == 0,
                "the descriptor ",
                descriptor,
                " is not open");
    }
    m_input = fdopen(readDescriptor, "r");
    Require(m_input != nullptr, "the descriptor ", readDescriptor, " cannot be read");
    m_output = writeDescriptor;
}

PolicyPipes::~PolicyPipes()
{
    close(m_output);
    std::fclose(m_input);
    constexpr auto grace = std::chrono::seconds(10); // To save what it has learned
    const auto deadline = std::chrono::steady_clock::now() + grace;
    while (m_child > 0 && waitpid(m_child, nullptr, WNOHANG) == 0)
    {
        if (std::chrono::steady_clock::now() > deadline)
        {
            kill(m_child, SIGKILL);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

bool
PolicyPipes::Send(const PipeMessage& message) const
{
    // A pipe with no reader would end this process without a word.
    const auto handler = std::signal(SIGPIPE, SIG_IGN);
    const std::string bytes = message.Encode();
    std::size_t sent = 0;
    while (sent < bytes.size())
    {
        const ssize_t count = write(m_output, bytes.data() + sent, bytes.size() - sent);
        if (count < 0 && errno != EINTR)
        {
            break;
        }
        sent += std::max<ssize_t>(count, 0);
    }
    std::signal(SIGPIPE, handler);
    return sent == bytes.size();
}

std::optional<PipeMessage>
PolicyPipes::Receive()
{
    return PipeMessage::Read(m_input);
}

} // namespace ns3::cellfree
