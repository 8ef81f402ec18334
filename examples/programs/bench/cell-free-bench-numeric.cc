// SPDX-License-Identifier: GPL-2.0-only

#include "../../../model/optimize/paper/cell-free-search.h"
#include "cell-free-bench.h"

#include "ns3/cell-free-pilots.h"
#include "ns3/cell-free-receiver.h"

namespace ns3::cellfree
{

namespace
{

/// The paper's size, at the defaults.
Problem
PosePaperProblem(uint32_t drop)
{
    const RealMatrix gains = RandomLayout(drop).DrawGains(50, 8, 1000);
    return Problem({gains, ParseAdcList("1,2,3,high"), AssignPilots("round-robin", gains, 10)});
}

const Eigen::IOFormat ONE_LINE(Eigen::FullPrecision, Eigen::DontAlignCols, " ", " ");

/// The lines with which the input of both NumPy receivers starts.
std::string
DescribeReceivers(const Snapshot& snapshot, const ReceiverOptions& options)
{
    const RadioParameters& radio = snapshot.GetRadio();
    std::ostringstream input;
    input << snapshot.GetNUsers() << ' ' << options.symbols << ' ' << radio.pilotLength << '\n';
    for (const auto& adc : snapshot.GetAdcs().front())
    {
        input << adc.GetAlpha() << ' ';
    }
    input << '\n'
          << (snapshot.GetGains() * radio.dataPowerW / radio.noiseW).format(ONE_LINE) << '\n';
    return input.str();
}

} // namespace

void
BenchSolvers(BenchReport& report)
{
    // The baseline's 500 SCA runs are spread over the same drops.
    constexpr uint32_t drops = 20;
    constexpr uint32_t scaRuns = 500;
    double jointS = 0;
    double swarmS = 0;
    double scaSum = 0;
    std::ostringstream input;
    input << Search::COARSE << '\n';
    for (uint32_t drop = 0; drop < drops; ++drop)
    {
        const Problem problem = PosePaperProblem(drop);
        for (const auto& [scheme, total] :
             {std::pair(Scheme::UC_JOINT, &jointS), {Scheme::UC_BPSO_SCA, &swarmS}})
        {
            const Stopwatch watch;
            Solve(problem, scheme);
            *total += watch.GetSeconds() / drops;
        }
        Search search(problem, problem.GetServedUsers(), drop);
        for (uint32_t run = 0; run < scaRuns / drops; ++run)
        {
            IndexedAllocation candidate = search.GetModel().GetFullAllocation();
            search.DrawAntennas(candidate);
            Coupling coupling;
            search.GetModel().GetCoupling(candidate, coupling);
            input << coupling.signal.format(ONE_LINE) << ' '
                  << coupling.leakage.transpose().format(ONE_LINE) << '\n';
            scaSum += Sca()
                          .Run(coupling,
                               search.GetObjective().GetWeights(),
                               Search::COARSE,
                               candidate.power)
                          .back() /
                      scaRuns;
        }
    }
    report.Add("uc-joint", 1e3 * jointS, "ms");
    report.Add("uc-bpso-sca", 1e3 * swarmS, "ms");
    if (const auto baseline = report.RunBaseline("sca_cvxopt.py", input.str()); !baseline.empty())
    {
        report.Add("500 SCA runs on cvxopt", baseline[0], "s");
        report.Add("Mean sum se of those runs on cvxopt", baseline[1], "bit/s/Hz");
        report.Add("Mean sum se of those runs here", scaSum, "bit/s/Hz");
        report.AddGoal("uc-joint over cvxopt", baseline[0] / jointS, "times faster", 2000, true);
        report.AddGoal("uc-bpso-sca over cvxopt", baseline[0] / swarmS, "times faster", 100, true);
    }
}

void
BenchReceivers(BenchReport& report)
{
    constexpr int repeats = 5;
    const Problem problem = PosePaperProblem(0);
    const Snapshot& snapshot = problem.GetSnapshot();
    const Allocation allocation = problem.GetFullAllocation();
    ReceiverOptions options;
    double sumSe = 0;
    std::array<std::vector<double>, 2> paces;
    for (int i = 0; i < 2 * repeats; ++i)
    {
        options.threads = 1 + i % 2;
        const Stopwatch watch;
        const auto measured = SimulateUplink(snapshot, allocation, options);
        paces[i % 2].push_back(static_cast<double>(options.blocks) / watch.GetSeconds());
        sumSe = 0;
        for (const auto& user : measured)
        {
            sumSe += user.se;
        }
    }
    const double pace = Median(paces[0]);
    report.Add("Receivers, one thread", pace, "blocks/s");
    report.AddGoal("Two threads over one", Median(paces[1]) / pace, "times faster", 1.8, true);

    RealMatrix served = RealMatrix::Zero(snapshot.GetNAps(), snapshot.GetNUsers());
    for (const auto& link : allocation.links)
    {
        served(link.ap, link.user) = 1;
    }
    const std::string input =
        Concat(DescribeReceivers(snapshot, options), served.format(ONE_LINE), '\n');
    if (const auto baseline = report.RunBaseline("receiver_numpy.py", input); !baseline.empty())
    {
        report.Add("Receivers in NumPy", baseline[0], "blocks/s");
        report.Add("Sum se in NumPy", baseline[1], "bit/s/Hz");
        report.Add("Sum se here", sumSe, "bit/s/Hz");
        report.AddGoal("Receivers over NumPy", pace / baseline[0], "times faster", 8, true);
    }
}

void
BenchCombiners(BenchReport& report)
{
    constexpr int repeats = 5;
    const Snapshot paper = PosePaperProblem(0).GetSnapshot();
    RadioParameters radio = paper.GetRadio();
    radio.combiner = CombinerKind::MMSE;
    const Snapshot snapshot(paper.GetGains(), paper.GetAdcs(), paper.GetPilots(), radio);
    ProblemSettings settings;
    settings.usersPerAp = snapshot.GetNUsers();
    const Allocation allocation = Problem(snapshot, settings).GetFullAllocation();
    ReceiverOptions options;
    options.blocks = 50000;
    double sumSe = 0;
    std::vector<double> paces;
    for (int i = 0; i < repeats; ++i)
    {
        const Stopwatch watch;
        sumSe = 0;
        for (const auto& user : SimulateUplink(snapshot, allocation, options))
        {
            sumSe += user.se;
        }
        paces.push_back(static_cast<double>(options.blocks) / watch.GetSeconds());
    }
    report.Add("Central MMSE, one thread", Median(paces), "blocks/s");
    report.Add("Its sum se", sumSe, "bit/s/Hz");
    if (const auto baseline =
            report.RunBaseline("mmse_numpy.py", DescribeReceivers(snapshot, options));
        !baseline.empty())
    {
        report.Add("Central MMSE in NumPy", baseline[0], "blocks/s");
        report.Add("Its sum se in NumPy", baseline[1], "bit/s/Hz");
        report.AddGoal("Central MMSE over NumPy",
                       Median(paces) / baseline[0],
                       "times faster",
                       8,
                       true);
    }
}

} // namespace ns3::cellfree
