// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-awake-search.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// The pairs of user and site that the ratings of one step may cost, and the limits on their
/// number.
constexpr std::size_t STEP_WORK = 1200;
constexpr std::size_t LEAST_WIDTH = 3;
constexpr std::size_t MOST_WIDTH = 24;

/// A step must add this much to the logarithm of the reach, and save this share of the cost, to
/// count.
constexpr double LEAST_GAIN = 1e-4;
constexpr double LEAST_SAVING = 1e-9;

/// A point of the same cost replaces another only for this much more reach, since each change of
/// APs disturbs the traffic.
constexpr double CLEAR_GAIN = 1.05;

constexpr std::array<double, 5> LEAST_SHARES{0, 0.01, 0.1, 0.4, 1};

bool
Reaches(const AwakeSet& point)
{
    return point.reach >= 1;
}

bool
IsCheaper(const AwakeSet& point, const AwakeSet& other)
{
    return point.costW < other.costW * (1 - LEAST_SAVING);
}

bool
Beats(const AwakeSet& point, const AwakeSet& other)
{
    if (!Reaches(point) || !Reaches(other))
    {
        return point.reach > other.reach * (1 + LEAST_GAIN);
    }
    return IsCheaper(point, other) ||
           (!IsCheaper(other, point) && point.reach > CLEAR_GAIN * other.reach);
}

} // namespace

AwakeSearch::AwakeSearch(const Demands& demands, AwakeModel& model)
    : m_demands(demands),
      m_model(model),
      m_random(SplitMix::HashBits(demands.snrs.sum()))
{
}

std::size_t
AwakeSearch::GetWidth(const AwakeSet& point) const
{
    return std::clamp(STEP_WORK / (m_demands.users.size() * (point.sites.size() + 1)),
                      LEAST_WIDTH,
                      MOST_WIDTH);
}

AwakeSet
AwakeSearch::SwitchAllOn()
{
    AwakeSet point;
    for (uint32_t m = 0; m < m_demands.candidates.size(); ++m)
    {
        point.on.push_back(FindMostAntennas(m_demands, m));
    }
    point.shape.setOnes(m_demands.users.size());
    m_model.Rate(point);
    if (!Reaches(point))
    {
        ChooseLinks(point);
    }
    return point;
}

void
AwakeSearch::TryBatch(const AwakeSet& point,
                      const std::vector<AwakeMove>& moves,
                      std::size_t count,
                      double wanted)
{
    m_trial.on = point.on;
    m_trial.leastShare = point.leastShare;
    m_trial.shape = point.shape;
    for (auto move = moves.begin(); move != moves.end() && count > 0; ++move)
    {
        if (m_trial.on[move->ap] == point.on[move->ap])
        {
            m_trial.on[move->ap] = move->on;
            --count;
        }
    }
    m_model.Rate(m_trial, wanted);
}

bool
AwakeSearch::TakeBest(AwakeSet& point, const std::vector<AwakeMove>& moves, bool up)
{
    // The cheap moves come first, so a search that finds nothing looks further.
    std::optional<double> best;
    const std::size_t width = GetWidth(point);
    for (std::size_t i = 0; i < std::min(moves.size(), (best ? 1 : 3) * width); ++i)
    {
        TryBatch(point, {moves[i]}, 1, up ? point.reach : 1);
        // Reach beyond the targets is of no use to a repair.
        const double gain =
            std::log((up ? std::min(m_trial.reach, 1.0) : m_trial.reach) / point.reach);
        const double ratio =
            gain / std::max(std::abs(m_trial.costW - point.costW), LEAST_SAVING * point.costW);
        const bool isFit = up ? gain > LEAST_GAIN || Reaches(m_trial)
                              : Reaches(m_trial) && !IsCheaper(point, m_trial);
        if (isFit && (!best || ratio > *best))
        {
            best = ratio;
            std::swap(m_best, m_trial);
        }
    }
    if (best)
    {
        std::swap(point, m_best);
    }
    return best.has_value();
}

bool
AwakeSearch::ChooseLinks(AwakeSet& point)
{
    // For the uplink alone, a link that costs nothing does no harm.
    const bool matters =
        m_demands.hasDownlink || m_demands.problem.GetSettings().powerModel.linkW > 0;
    bool hasChanged = false;
    for (std::size_t i = 0; i < LEAST_SHARES.size() && matters; ++i)
    {
        m_trial = point;
        m_trial.leastShare = LEAST_SHARES[i];
        m_model.Rate(m_trial);
        if (Beats(m_trial, point))
        {
            std::swap(point, m_trial);
            hasChanged = true;
        }
    }
    return hasChanged;
}

bool
AwakeSearch::CoverAll(AwakeSet& point, std::optional<uint32_t> barredAp)
{
    std::vector<bool> isCovered(m_demands.users.size());
    for (const Site& site : point.sites)
    {
        for (const auto& link : site.links)
        {
            isCovered[link.user] = true;
        }
    }
    bool hasWoken = false;
    for (uint32_t k = 0; k < isCovered.size(); ++k)
    {
        std::optional<uint32_t> best;
        for (uint32_t m = 0; m < point.on.size() && !isCovered[k]; ++m)
        {
            const auto& candidates = m_demands.candidates[m];
            if (point.on[m].none() && m != barredAp &&
                (!best || m_demands.variances(k, m) > m_demands.variances(k, *best)) &&
                std::binary_search(candidates.begin(), candidates.end(), k))
            {
                best = m;
            }
        }
        if (best)
        {
            point.on[*best] = FindMostAntennas(m_demands, *best);
            hasWoken |= point.on[*best].any();
        }
    }
    return hasWoken;
}

bool
AwakeSearch::Repair(AwakeSet& point, std::optional<uint32_t> barredAp)
{
    while (point.reach == 0 && CoverAll(point, barredAp))
    {
        m_model.Rate(point);
    }
    // Far from the targets, single moves would take too long.
    for (std::size_t steps = 0; !Reaches(point) && point.reach > 0; ++steps)
    {
        auto moves = ListMoves(m_demands, point, true);
        moves.erase(std::remove_if(moves.begin(),
                                   moves.end(),
                                   [&](const AwakeMove& move) { return move.ap == barredAp; }),
                    moves.end());
        if (const std::size_t batch = steps / GetWidth(point); batch > 1)
        {
            TryBatch(point, moves, batch, point.reach);
            if (Beats(m_trial, point))
            {
                std::swap(point, m_trial);
                continue;
            }
        }
        if (!TakeBest(point, moves, true) && !ChooseLinks(point))
        {
            break;
        }
    }
    return Reaches(point);
}

void
AwakeSearch::Prune(AwakeSet& point)
{
    for (std::size_t batch = point.sites.size() / 4;;)
    {
        const auto moves = ListMoves(m_demands, point, false);
        batch = point.sites.size() > GetWidth(point) ? std::min(batch, point.sites.size() / 4) : 0;
        for (; batch > 1; batch /= 2)
        {
            TryBatch(point, moves, batch, 1);
            if (Reaches(m_trial) && IsCheaper(m_trial, point))
            {
                break;
            }
        }
        if (batch > 1)
        {
            std::swap(point, m_trial);
        }
        else if (!TakeBest(point, moves, false) && !ChooseLinks(point))
        {
            return;
        }
    }
}

void
AwakeSearch::Shake(AwakeSet& point, uint32_t tries)
{
    for (uint32_t i = 0; i < tries; ++i)
    {
        AwakeSet trial = point;
        std::optional<uint32_t> barredAp;
        const auto moves = ListMoves(m_demands, point, true);
        if (m_random.Below(2) == 0 || moves.empty())
        {
            barredAp = point.sites[m_random.Below(point.sites.size())].ap;
            trial.on[*barredAp].reset();
        }
        else
        {
            // Mostly among the promising ones, and with all antennas, of which pruning keeps the
            // best.
            const uint32_t ap =
                moves[static_cast<std::size_t>(std::pow(m_random.Uniform(), 3) * moves.size())].ap;
            trial.on[ap] = FindMostAntennas(m_demands, ap);
        }
        m_model.Rate(trial);
        if (Repair(trial, barredAp))
        {
            Prune(trial);
            if (Beats(trial, point))
            {
                point = std::move(trial);
            }
        }
    }
}

} // namespace ns3::cellfree
