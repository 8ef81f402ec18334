// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-pipe-optimizer.h"

#include "../../base/cell-free-attributes.h"
#include "../../optimize/cell-free-fit-weights.h"
#include "../../optimize/cell-free-trim.h"
#include "cell-free-policy-messages.h"

#include "ns3/simulator.h"
#include "ns3/string.h"

#include <climits>
#include <iostream>

namespace ns3::cellfree
{

namespace
{

constexpr Choices<PipeOptimizer::OverBudget, 2> OVER_BUDGET{
    {{PipeOptimizer::OverBudget::TRIM, "trim"}, {PipeOptimizer::OverBudget::RAISE, "raise"}}};

/// So many wrong actions in a row mean that the policy does not read the refusals.
constexpr int MOST_REFUSALS = 1000;

std::vector<int>
ParseDescriptors(const std::string& text)
{
    std::vector<int> numbers;
    for (const auto& entry : Split(text, ','))
    {
        numbers.push_back(
            static_cast<int>(std::min<uint64_t>(ToInteger(entry).value_or(INT_MAX), INT_MAX)));
    }
    Require(numbers.size() == 2 && std::max(numbers[0], numbers[1]) < INT_MAX,
            "'",
            text,
            "' is not two descriptors, such as 3,4");
    return numbers;
}

void
CheckDescriptors(const std::string& text)
{
    if (!text.empty())
    {
        ParseDescriptors(text);
    }
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(PipeOptimizer);

TypeId
PipeOptimizer::GetTypeId()
{
    using Self = PipeOptimizer;
    static TypeId tid =
        TypeId("ns3::cellfree::PipeOptimizer")
            .SetParent<Optimizer>()
            .SetGroupName("CellFree")
            .AddConstructor<Self>()
            .AddAttribute("Command",
                          "A shell command that reads decisions and writes actions.",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_command),
                          MakeStringChecker())
            .AddAttribute(
                "Descriptors",
                "In place of that, the inherited pipes to read and to write, such as 3,4.",
                StringValue(""),
                MakeStringAccessor(&Self::m_descriptors),
                MakeTextChecker(&CheckDescriptors, "two descriptors, such as 3,4"))
            .AddAttribute("OverBudget",
                          "What becomes of an action over the budget: trim or raise.",
                          compat::MakeEnumValue(OverBudget::TRIM),
                          MakeChoiceAccessor(&Self::m_overBudget),
                          MakeChoiceChecker(OVER_BUDGET));
    return tid;
}

void
PipeOptimizer::DoDispose()
{
    m_reporter = nullptr;
    Finish();
    Optimizer::DoDispose();
}

void
PipeOptimizer::SetReporter(std::function<void(PipeMessage&)> reporter)
{
    m_reporter = std::move(reporter);
}

void
PipeOptimizer::NotifyQueues(const RealVector& uplinkBytes, const RealVector& downlinkBytes)
{
    m_uplinkBytes = uplinkBytes;
    m_downlinkBytes = downlinkBytes;
}

void
PipeOptimizer::Connect()
{
    Require(m_command.empty() != m_descriptors.empty(),
            "PipeOptimizer needs either its Command or its Descriptors");
    if (!m_command.empty())
    {
        m_pipes = std::make_unique<PolicyPipes>(m_command);
        return;
    }
    const std::vector<int> numbers = ParseDescriptors(m_descriptors);
    m_pipes = std::make_unique<PolicyPipes>(numbers[0], numbers[1]);
}

PipeMessage
PipeOptimizer::Begin(const char* kind)
{
    PipeMessage message{kind};
    const double timeS = Simulator::Now().GetSeconds();
    const auto users = static_cast<std::size_t>(m_uplinkBytes.size());
    message.AddNumbers("time_s", {}, &timeS);
    message.AddNumbers("queue_bytes", {users}, m_uplinkBytes.data());
    message.AddNumbers("downlink_queue_bytes", {users}, m_downlinkBytes.data());
    if (!m_notices.empty())
    {
        message.AddText("notice", std::exchange(m_notices, ""));
    }
    if (m_reporter)
    {
        m_reporter(message);
    }
    return message;
}

void
PipeOptimizer::Notice(const std::string& topic, const std::string& text)
{
    if (!m_topics.insert(topic).second)
    {
        return;
    }
    if (m_command.empty())
    {
        m_notices += text + '\n';
        return;
    }
    std::cerr << "Note: " << text << std::endl;
}

PipeMessage
PipeOptimizer::Ask(const PipeMessage& message, const std::string& refusal)
{
    // A policy that has failed may have said why before it closed its end.
    m_pipes->Send(message);
    const std::optional<PipeMessage> answer = m_pipes->Receive();
    const double timeS = Simulator::Now().GetSeconds();
    if (!answer || answer->kind == "error")
    {
        const auto text = answer && answer->fields.count("text") > 0
                              ? answer->fields.at("text").bytes
                              : "it gave no answer";
        Refuse("the policy has ended at ", timeS, " s: ", refusal.empty() ? text : refusal);
    }
    Require(answer->kind == "action",
            "the policy sent a message of the kind '",
            answer->kind,
            "'; it must be action or error");
    return *answer;
}

Allocation
PipeOptimizer::Accept(const PipeMessage& action, const Problem& problem, const Allocation& full)
{
    std::size_t droppedLinks = 0;
    Allocation allocation = ReadAction(action, problem, full, droppedLinks);
    const std::string excess = DescribeExcess(problem, allocation);
    Require(excess.empty() || m_overBudget == OverBudget::TRIM,
            "the action ",
            excess,
            "; switch antennas off in its field antennas, allow more, or have it trimmed");
    if (droppedLinks > 0)
    {
        Notice(
            "links",
            Concat("the action's antennas give an AP more than its ",
                   problem.GetSettings().usersPerAp,
                   " users, so links that are not in served are left out; this is said only once"));
    }
    if (!excess.empty())
    {
        Notice("budget",
               Concat("the action ",
                      excess,
                      ", so the least useful antennas are switched off; this is said only once"));
        TrimAntennas(problem, allocation);
    }
    return allocation;
}

Allocation
PipeOptimizer::Optimize(const Problem& problem, const Allocation& /* previous */)
{
    try
    {
        return Negotiate(problem);
    }
    catch (const std::invalid_argument& failure)
    {
        // Unlike an abort, this lets a program remove its unfinished files.
        m_pipes.reset();
        throw std::runtime_error(failure.what());
    }
}

Allocation
PipeOptimizer::Negotiate(const Problem& problem)
{
    if (!m_pipes)
    {
        Connect();
    }
    const Allocation full = problem.GetFullAllocation();
    PipeMessage message = Begin("decision");
    DescribeProblem(problem, full, message);
    std::string refusal;
    for (int tries = 0; tries < MOST_REFUSALS; ++tries)
    {
        const PipeMessage action = Ask(message, refusal);
        try
        {
            Allocation allocation = Accept(action, problem, full);
            FitWeights(problem, allocation);
            return allocation;
        }
        catch (const std::invalid_argument& error)
        {
            refusal = error.what();
            message = {"refusal"};
            message.AddText("text", refusal);
        }
    }
    Refuse("the policy keeps sending wrong actions: ", refusal);
}

void
PipeOptimizer::Finish()
{
    if (m_pipes)
    {
        m_pipes->Send(Begin("end"));
        m_pipes.reset();
    }
}

} // namespace ns3::cellfree
