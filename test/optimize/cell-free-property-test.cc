// SPDX-License-Identifier: GPL-2.0-only

// What every solution must keep, over random problems.

#include "../../model/optimize/cell-free-schemes.h"
#include "../../model/optimize/joint/cell-free-antenna-order.h"
#include "../cell-free-test-support.h"

#include "ns3/cell-free-rate.h"

#include <set>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-optimizer-properties");

/// APs of unlike ADCs, and gains of which some are 0: single links, whole users and whole APs.
Snapshot
DrawSnapshot(SplitMix& random, uint32_t aps, uint32_t users)
{
    const Snapshot dense = MakeRandomSnapshot(random, aps, users, 1 + random.Below(6), "high");
    const double missing = std::array{0.0, 0.3, 0.6, 0.75}[random.Below(4)];
    RealMatrix gains = dense.GetGains();
    std::for_each_n(gains.data(), gains.size(), [&](double& gain) {
        gain = random.Uniform() < missing ? 0 : gain;
    });
    if (random.Uniform() < 0.3)
    {
        gains.col(random.Below(users)) *= random.Uniform() < 0.5 ? 0 : 1e-5;
    }
    const std::array profiles{"1,2,3,high", "high", "1,1", "2,high", "3,8,high"};
    std::vector<AdcList> adcs;
    for (uint32_t m = 0; m < aps; ++m)
    {
        adcs.push_back(ParseAdcList(profiles[random.Below(profiles.size())]));
    }
    return {gains, adcs, dense.GetPilots(), dense.GetRadio()};
}

/// The same network under another combiner.
Snapshot
WithCombiner(const Snapshot& snapshot, CombinerKind combiner)
{
    RadioParameters radio = snapshot.GetRadio();
    radio.combiner = combiner;
    return {snapshot.GetGains(), snapshot.GetAdcs(), snapshot.GetPilots(), radio};
}

/// Maximum ratio, or any of the others.
CombinerKind
DrawCombiner(SplitMix& random, bool maximumRatio)
{
    return COMBINERS[maximumRatio ? 0 : 1 + random.Below(COMBINERS.size() - 1)].first;
}

/// A value up to the most given, or as often 0.
double
DrawOrZero(SplitMix& random, double most)
{
    return random.Uniform() < 0.5 ? 0 : most * random.Uniform();
}

ProblemSettings
DrawSettings(SplitMix& random, uint32_t aps, uint32_t users)
{
    ProblemSettings settings;
    settings.usersPerAp = (users + aps - 1) / aps + random.Below(4);
    settings.energyBudget = random.Uniform() < 0.1 ? 1 : std::pow(0.01, random.Uniform());
    settings.objective = OBJECTIVES[random.Below(OBJECTIVES.size())].first;
    settings.optimalWeights = random.Uniform() < 0.3;
    settings.powerModel.rfChainW = DrawOrZero(random, 0.3);
    settings.powerModel.apAwakeW = DrawOrZero(random, 1);
    settings.powerModel.linkW = DrawOrZero(random, 0.5);
    const double least = DrawOrZero(random, 1);
    const bool weighted = settings.objective != Objective::MAX_MIN && random.Uniform() < 0.3;
    settings.leastSe.resize(users);
    settings.userWeights.resize(users);
    for (uint32_t k = 0; k < users; ++k)
    {
        settings.leastSe[k] = DrawOrZero(random, least);
        settings.userWeights[k] = weighted && k > 0 ? DrawOrZero(random, 5) : 1;
    }
    return settings;
}

/// No start, one over the budget, one off the association, a silent one, or another problem's best.
Allocation
DrawStart(SplitMix& random, const Problem& problem)
{
    const uint32_t aps = problem.GetSnapshot().GetNAps();
    const uint32_t users = problem.GetSnapshot().GetNUsers();
    switch (random.Below(6))
    {
    case 0:
        return problem.GetFullAllocation();
    case 1:
        return MakeRandomAllocation(random, problem.GetSnapshot(), true);
    case 2:
        return {RealVector::Zero(users), problem.GetFullAllocation().links};
    case 3: {
        SolverOptions options;
        options.effort = 0;
        const Problem other(problem.GetSnapshot(), DrawSettings(random, aps, users));
        return Solve(other, Scheme::UC_JOINT, options).allocation;
    }
    default:
        return {};
    }
}

/// The most users that can be served, by the deficiency form of Hall's theorem.
uint32_t
CountServable(const RealMatrix& gains, uint32_t usersPerAp)
{
    const uint32_t users = gains.cols();
    std::vector<uint32_t> heard(gains.rows());
    for (uint32_t m = 0; m < heard.size(); ++m)
    {
        for (uint32_t k = 0; k < users; ++k)
        {
            heard[m] |= gains(m, k) > 0 ? 1U << k : 0;
        }
    }
    uint32_t most = users;
    for (uint32_t group = 0; group < 1U << users; ++group)
    {
        uint32_t bound = users - std::bitset<32>(group).count();
        for (uint32_t hearing : heard)
        {
            bound += (hearing & group) != 0 ? usersPerAp : 0;
        }
        most = std::min(most, bound);
    }
    return most;
}

std::set<uint32_t>
ListServed(const Problem& problem)
{
    std::set<uint32_t> served;
    for (const auto& users : problem.GetServedUsers())
    {
        served.insert(users.begin(), users.end());
    }
    return served;
}

/// The objective by its definition.
double
RateByDefinition(const Problem& problem, const RealVector& se, double drawW)
{
    const ProblemSettings& settings = problem.GetSettings();
    double sum = 0;
    double logSum = 0;
    double weights = 0;
    double smallest = INFINITY;
    for (uint32_t k : ListServed(problem))
    {
        sum += settings.userWeights[k] * se[k];
        logSum += settings.userWeights[k] * std::log(se[k] + 1e-15); // The solver's floor
        weights += settings.userWeights[k];
        smallest = std::min(smallest, se[k]);
    }
    if (settings.objective == Objective::LEAST_ENERGY)
    {
        return drawW;
    }
    if (weights == 0)
    {
        return 0;
    }
    switch (settings.objective)
    {
    case Objective::PROPORTIONAL_FAIR:
        return std::exp(logSum / weights);
    case Objective::MAX_MIN:
        return smallest;
    case Objective::ENERGY_EFFICIENCY:
        return drawW > 0 ? sum / drawW : 0;
    default:
        return sum;
    }
}

CELL_FREE_TEST(NobodyIsLeftOutWhomAMatchingCouldServe)
{
    SplitMix random(1);
    for (uint32_t trial = 0; trial < 2000; ++trial)
    {
        const uint32_t aps = 2 + random.Below(7);
        ProblemSettings settings;
        settings.usersPerAp = 1 + random.Below(2);
        const uint32_t users = std::min(aps * settings.usersPerAp, 10U) - random.Below(2);
        const Problem problem(DrawSnapshot(random, aps, users), settings);
        const RealMatrix& gains = problem.GetSnapshot().GetGains();
        NS_TEST_EXPECT_MSG_EQ(ListServed(problem).size(),
                              CountServable(gains, settings.usersPerAp),
                              "trial " << trial);
        for (uint32_t m = 0; m < aps; ++m)
        {
            std::set<uint32_t> heard;
            for (uint32_t k : problem.GetServedUsers()[m])
            {
                NS_TEST_EXPECT_MSG_EQ((gains(m, k) > 0 && heard.insert(k).second),
                                      true,
                                      "trial " << trial);
            }
            NS_TEST_EXPECT_MSG_EQ(
                heard.size(),
                std::min<std::size_t>((gains.row(m).array() > 0).count(), settings.usersPerAp),
                "an AP fills its places, trial " << trial);
        }
    }
}

CELL_FREE_TEST(SolutionsKeepTheirPromises)
{
    SplitMix random(2);
    std::set<Scheme> tried;
    for (uint32_t trial = 0; trial < 900; ++trial)
    {
        const uint32_t aps = 1 + random.Below(trial % 4 == 0 ? 3 : 14);
        const uint32_t users = 1 + random.Below(trial % 4 == 0 ? 3 : 8);
        const CombinerKind combiner = DrawCombiner(random, trial < 600);
        const Snapshot snapshot = WithCombiner(DrawSnapshot(random, aps, users), combiner);
        const ProblemSettings settings = DrawSettings(random, aps, users);
        const Problem problem(snapshot, settings);
        SolverOptions options;
        options.effort = random.Below(6);
        options.start = DrawStart(random, problem);
        options.particles = 3;
        options.iterations = 3;
        options.seed = trial;
        std::size_t bits = 0;
        for (const auto& link : problem.GetFullAllocation().links)
        {
            bits += link.antennas.count();
        }

        for (Scheme scheme : {Scheme::UC_JOINT, SCHEMES[1 + random.Below(8)].first})
        {
            if (!CanPursue(scheme, settings.objective) ||
                !CanUseCombiner(scheme, snapshot.GetRadio()) ||
                (scheme == Scheme::EXHAUSTIVE && bits > 8))
            {
                continue;
            }
            tried.insert(scheme);
            const std::string label = Concat(ToString(scheme), ", trial ", trial);
            const Solution solution = Solve(problem, scheme, options);
            const double drawW = settings.powerModel.GetDrawW(snapshot, solution.allocation);
            const bool servesAll = scheme == Scheme::CF_SCA || scheme == Scheme::CF_RPC;
            if (!servesAll && scheme != Scheme::UC_FULL)
            {
                NS_TEST_EXPECT_MSG_LT(drawW, problem.GetBudgetW() * (1 + 1e-9), label);
            }

            std::vector<uint32_t> load(aps);
            std::set<uint32_t> linked;
            for (const auto& link : solution.allocation.links)
            {
                linked.insert(link.user);
                NS_TEST_EXPECT_MSG_GT(snapshot.GetGains()(link.ap, link.user), 0, label);
                ++load[link.ap];
            }
            const uint32_t places = servesAll ? users : settings.usersPerAp;
            NS_TEST_EXPECT_MSG_LT_OR_EQ(*std::max_element(load.begin(), load.end()), places, label);
            NS_TEST_EXPECT_MSG_EQ((settings.objective == Objective::LEAST_ENERGY ||
                                   linked.size() == CountServable(snapshot.GetGains(), places)),
                                  true,
                                  label);

            const RealVector se = ComputeUplinkSe(snapshot, solution.allocation);
            const double value = RateByDefinition(problem, se, drawW);
            NS_TEST_EXPECT_MSG_EQ((se.allFinite() && std::isfinite(solution.history.back())),
                                  true,
                                  label);
            EXPECT_CLOSE(solution.history.back(), value, 1e-7, label);
            EXPECT_CLOSE(problem.Evaluate(solution.allocation), value, 1e-7, label);
            for (uint32_t k = 0; k < users; ++k)
            {
                const auto& below = solution.usersBelowLeast;
                NS_TEST_EXPECT_MSG_EQ(std::count(below.begin(), below.end(), k),
                                      (se[k] < settings.leastSe[k] ? 1 : 0),
                                      label << ", user " << k);
            }
        }
    }
    NS_TEST_EXPECT_MSG_EQ(tried.size(), SCHEMES.size(), "every scheme had a turn");
}

CELL_FREE_TEST(NoCombinerDoesWorseThanWithTheMaximumRatioAllocation)
{
    SplitMix random(4);
    for (uint32_t trial = 0; trial < 200; ++trial)
    {
        const uint32_t aps = 1 + random.Below(12);
        const uint32_t users = 1 + random.Below(6);
        const Snapshot plain = DrawSnapshot(random, aps, users);
        const Snapshot snapshot = WithCombiner(plain, DrawCombiner(random, false));
        ProblemSettings settings = DrawSettings(random, aps, users);
        settings.leastSe *= trial % 2;
        if (settings.objective == Objective::LEAST_ENERGY)
        {
            continue; // Its search does not start from maximum ratio's result
        }
        SolverOptions options;
        options.effort = random.Below(4);
        Allocation rival = Solve(Problem(plain, settings), Scheme::UC_JOINT, options).allocation;
        rival = settings.optimalWeights ? WithOptimalWeights(snapshot, rival) : rival;
        if ((ComputeUplinkSe(snapshot, rival).array() >= settings.leastSe.array()).all())
        {
            const Problem problem(snapshot, settings);
            const Solution solution = Solve(problem, Scheme::UC_JOINT, options);
            NS_TEST_EXPECT_MSG_EQ(solution.usersBelowLeast.size(), 0, "trial " << trial);
            NS_TEST_EXPECT_MSG_GT_OR_EQ(problem.Evaluate(solution.allocation),
                                        problem.Evaluate(rival) * (1 - 1e-5),
                                        "trial " << trial);
        }
    }
}

CELL_FREE_TEST(FairObjectivesGiveEveryServedUserARate)
{
    // The budget here always pays for one link of its own for each user.
    SplitMix random(3);
    for (uint32_t trial = 0; trial < 500; ++trial)
    {
        const uint32_t aps = 4 + random.Below(12);
        const uint32_t users = 1 + random.Below(6);
        const CombinerKind combiner = DrawCombiner(random, trial < 300);
        const Snapshot snapshot = WithCombiner(DrawSnapshot(random, aps, users), combiner);
        ProblemSettings settings = DrawSettings(random, aps, users);
        settings.objective = trial % 2 == 0 ? Objective::MAX_MIN : Objective::PROPORTIONAL_FAIR;
        settings.userWeights.setOnes();
        settings.leastSe.setZero();
        settings.energyBudget = 1;
        const PowerModel& model = settings.powerModel;
        const double linkW = model.apAwakeW + model.rfChainW + model.linkW + model.highAdcW;
        settings.energyBudget =
            std::min(1.0, users * linkW / Problem(snapshot, settings).GetBudgetW());
        const Problem problem(snapshot, settings);
        SolverOptions options;
        options.effort = 2;
        options.start = DrawStart(random, problem);
        const RealVector se =
            ComputeUplinkSe(snapshot, Solve(problem, Scheme::UC_JOINT, options).allocation);
        for (uint32_t k : ListServed(problem))
        {
            NS_TEST_EXPECT_MSG_GT(se[k], 0, "trial " << trial << ", user " << k);
        }
    }
}

CELL_FREE_TEST(FewAntennasGetTheChoiceThatTheyWouldAmongMany)
{
    // An AP with up to four antennas looks its sets up, and a larger one walks through them.
    SplitMix random(5);
    for (const std::string list : {"1,2,3,high", "high,1,high,1", "3,1,2", "2"})
    {
        const AdcList adcs = ParseAdcList(list);
        const AntennaOrder few(adcs);
        const AntennaOrder many(ParseAdcList(list + ",4,4,4,4"));
        for (int trial = 0; trial < 500; ++trial)
        {
            const auto draw = [&random] { return std::exp(8 * random.Uniform() - 4); };
            const MeritCurve curve{draw(), draw(), draw(), draw(), trial % 3 * draw(), draw()};
            const AntennaSet allowed(random.Below(std::size_t{1} << adcs.size()));
            const auto found = few.FindBest(curve, allowed);
            EXPECT_CLOSE(found.merit, many.FindBest(curve, allowed).merit, 1e-14, list);
            const AlphaSums sums = SumAlphas(adcs, found.antennas);
            EXPECT_CLOSE(found.merit, curve(sums.t, sums.q), 1e-14, "the set has that merit");
            NS_TEST_EXPECT_MSG_EQ((found.antennas & ~allowed).none(), true, "and is allowed");
        }
    }
}

} // namespace

} // namespace ns3::cellfree
