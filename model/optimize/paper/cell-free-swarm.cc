// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-swarm.h"

#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// The most that a particle's own best, and the swarm's, each add to a velocity in one iteration.
constexpr double ACCELERATION = 2;

/// The share of its velocity that a particle keeps. It starts high, to explore, and falls by this
/// much over the iterations, to settle.
constexpr float FIRST_INERTIA = 0.9F;
constexpr float INERTIA_FALL = 0.7F;

struct Particle
{
    IndexedAllocation position;
    std::vector<float> velocity; //!< For each antenna of each link
    IndexedAllocation best;
    Score bestScore;
};

void
Fly(Search& search, Particle& particle, const IndexedAllocation& leader, float inertia)
{
    const auto toOwnBest = static_cast<float>(ACCELERATION * search.DrawUniform());
    const auto toLeader = static_cast<float>(ACCELERATION * search.DrawUniform());
    auto velocity = particle.velocity.begin();
    for (std::size_t l = 0; l < search.GetModel().GetLinks().size(); ++l)
    {
        AntennaSet& antennas = particle.position.antennas[l];
        const std::size_t count =
            search.GetModel().GetSnapshot().GetAdcs()[search.GetModel().GetLinks()[l].ap].size();
        AntennaSet next;
        for (std::size_t n = 0; n < count; ++n, ++velocity)
        {
            const auto pull = [&](const IndexedAllocation& target) {
                return static_cast<float>(int{target.antennas[l][n]} - int{antennas[n]});
            };
            *velocity =
                inertia * *velocity + toOwnBest * pull(particle.best) + toLeader * pull(leader);
            next[n] = search.DrawUniform() * (1 + std::exp(-*velocity)) < 1;
        }
        antennas = next;
    }
    search.FitBudget(particle.position);
}

} // namespace

Solution
RunSwarm(Search& search, const SolverOptions& options, bool tunePowers)
{
    const IndexedAllocation full = search.GetModel().GetFullAllocation();
    std::size_t bits = 0;
    for (const auto& antennas : full.antennas)
    {
        bits += antennas.count();
    }
    std::vector<Particle> swarm(options.particles, {full, std::vector<float>(bits), full, {}});
    IndexedAllocation leader = full;
    Score leaderScore;
    Solution solution;
    uint32_t withoutGain = 0;
    for (uint32_t iteration = 0; iteration < options.iterations; ++iteration)
    {
        for (auto& particle : swarm)
        {
            if (iteration == 0)
            {
                search.DrawAntennas(particle.position);
            }
            else
            {
                Fly(search,
                    particle,
                    leader,
                    FIRST_INERTIA - INERTIA_FALL * iteration / options.iterations);
            }
        }
        ++withoutGain;
        for (auto& particle : swarm)
        {
            particle.position.power.setOnes();
            const Score score = tunePowers ? search.TunePowers(particle.position, Search::COARSE)
                                           : search.DrawPowers(particle.position);
            if (score.Beats(particle.bestScore))
            {
                particle.best = particle.position;
                particle.bestScore = score;
            }
            if (score.Beats(leaderScore))
            {
                leader = particle.position;
                leaderScore = score;
                withoutGain = 0;
            }
        }
        solution.history.push_back(leaderScore.value);
        if (options.patience > 0 && withoutGain >= options.patience)
        {
            break;
        }
    }
    if (tunePowers)
    {
        solution.history.back() = search.TunePowers(leader, Search::FINE).value;
    }
    solution.allocation = search.GetModel().Export(leader);
    return solution;
}

} // namespace ns3::cellfree
