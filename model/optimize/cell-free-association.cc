// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-association.h"

#include "../base/cell-free-require.h"
#include "cell-free-association-rules.h"

#include <algorithm>
#include <utility>

namespace ns3::cellfree
{

namespace
{

/// The indices of the largest positive values, at most count, largest first.
template <typename Values>
std::vector<uint32_t>
Strongest(const Values& values, std::size_t count)
{
    std::vector<uint32_t> indices;
    indices.reserve(std::min<std::size_t>(count + 1, values.size()));
    const auto isStronger = [&values](uint32_t a, uint32_t b) { return values[a] > values[b]; };
    double least = 0;
    for (uint32_t i = 0; i < values.size() && count > 0; ++i)
    {
        if (values[i] > least)
        {
            indices.insert(std::upper_bound(indices.begin(), indices.end(), i, isStronger), i);
            indices.resize(std::min(indices.size(), count));
            least = indices.size() == count ? values[indices.back()] : 0;
        }
    }
    return indices;
}

/// The users of each AP, strongest first at the outset, while those left over look for places.
class Matching
{
  public:
    Matching(const RealMatrix& variances, uint32_t usersPerAp)
        : m_variances(variances),
          m_served(variances.rows()),
          m_apCounts(variances.cols()),
          m_searched(variances.rows())
    {
        for (uint32_t m = 0; m < m_served.size(); ++m)
        {
            m_served[m] = Strongest(variances.row(m), usersPerAp);
            for (uint32_t k : m_served[m])
            {
                ++m_apCounts[k];
            }
        }
    }

    ServedUsers Complete()
    {
        // The paper's step comes first for all, so that nobody moves where it is enough.
        for (bool mayMoveOthers : {false, true})
        {
            for (uint32_t k = 0; k < m_apCounts.size(); ++k)
            {
                if (m_apCounts[k] == 0)
                {
                    Place(k, mayMoveOthers);
                }
            }
        }
        for (auto& users : m_served)
        {
            std::sort(users.begin(), users.end());
        }
        return m_served;
    }

  private:
    /// A user that looks for a place.
    struct Seeker
    {
        uint32_t user;
        uint32_t* place;       //!< The one that it would leave; none for the first seeker
        std::size_t successor; //!< The seeker that would take that place
    };

    /// The place of the AP's weakest user that has another AP, if there is one.
    uint32_t* FindSparePlace(uint32_t ap)
    {
        const auto spare = std::find_if(m_served[ap].rbegin(),
                                        m_served[ap].rend(),
                                        [this](uint32_t user) { return m_apCounts[user] > 1; });
        return spare == m_served[ap].rend() ? nullptr : &*spare;
    }

    /**
     * Searches breadth first for the shortest chain of moves that ends in a spare place: an
     * augmenting path. An empty place never ends one, since its AP serves all that it hears.
     */
    void Place(uint32_t user, bool mayMoveOthers)
    {
        std::vector<Seeker> seekers{{user, nullptr, 0}};
        for (std::size_t i = 0; i < seekers.size(); ++i)
        {
            for (uint32_t m : Strongest(m_variances.col(seekers[i].user), m_served.size()))
            {
                if (m_searched[m])
                {
                    continue;
                }
                if (uint32_t* place = FindSparePlace(m))
                {
                    --m_apCounts[*place];
                    ++m_apCounts[user];
                    for (std::size_t j = i; place; j = seekers[j].successor)
                    {
                        *std::exchange(place, seekers[j].place) = seekers[j].user;
                    }
                    m_searched.assign(m_searched.size(), false);
                    return;
                }
                if (mayMoveOthers)
                {
                    m_searched[m] = true;
                    for (uint32_t& other : m_served[m])
                    {
                        seekers.push_back({other, &other, i});
                    }
                }
            }
        }
    }

    const RealMatrix& m_variances;
    ServedUsers m_served;
    std::vector<uint32_t> m_apCounts; //!< By user
    std::vector<bool> m_searched;     //!< By AP; a search that fails leaves its dead ends marked
};

/// A user's candidates under joint: so many of its best APs, and the APs that rank it this high.
constexpr uint32_t CANDIDATE_APS = 8;
constexpr uint32_t CANDIDATE_USERS = 16;

void
Include(std::vector<uint32_t>& users, uint32_t user)
{
    if (std::find(users.begin(), users.end(), user) == users.end())
    {
        users.push_back(user);
    }
}

/// Puts a user at its best AP with a free place, or else moves others along to make one.
bool
Seat(const RealMatrix& gains,
     uint32_t user,
     uint32_t places,
     ServedUsers& served,
     std::vector<bool>& searched)
{
    const auto aps = Strongest(gains.col(user), served.size());
    for (uint32_t m : aps)
    {
        if (served[m].size() < places)
        {
            served[m].push_back(user);
            return true;
        }
    }
    for (uint32_t m : aps)
    {
        if (searched[m])
        {
            continue;
        }
        searched[m] = true;
        for (std::size_t i = places; i-- > 0;)
        {
            if (Seat(gains, served[m][i], places, served, searched))
            {
                served[m][i] = user;
                return true;
            }
        }
    }
    return false;
}

/// Each user at one AP. The strongest choose first.
ServedUsers
ChooseBestAps(const RealMatrix& gains, uint32_t places)
{
    ServedUsers served(gains.rows());
    const RealVector best = gains.colwise().maxCoeff().transpose();
    for (uint32_t k : Strongest(best, best.size()))
    {
        std::vector<bool> searched(served.size());
        Seat(gains, k, places, served, searched);
    }
    return served;
}

/// Gives each AP's free places to the strongest user of each pilot that it does not serve yet.
void
AddPilotLeaders(const RealMatrix& gains,
                const std::vector<uint32_t>& pilots,
                uint32_t places,
                ServedUsers& served)
{
    for (uint32_t m = 0; m < served.size(); ++m)
    {
        auto& users = served[m];
        for (uint32_t k : Strongest(gains.row(m), gains.cols()))
        {
            const auto sharesPilot = [&](uint32_t other) { return pilots[other] == pilots[k]; };
            if (users.size() < places && std::none_of(users.begin(), users.end(), sharesPilot))
            {
                users.push_back(k);
            }
        }
    }
}

void
AddCandidates(const RealMatrix& variances, uint32_t places, ServedUsers& served)
{
    for (uint32_t m = 0; m < served.size(); ++m)
    {
        const auto count = std::max<std::size_t>(CANDIDATE_USERS, std::size_t{2} * places);
        for (uint32_t k : Strongest(variances.row(m), count))
        {
            Include(served[m], k);
        }
    }
    for (uint32_t k = 0; k < variances.cols(); ++k)
    {
        for (uint32_t m : Strongest(variances.col(k), CANDIDATE_APS))
        {
            Include(served[m], k);
        }
    }
}

} // namespace

ServedUsers
AssociateByRule(const Snapshot& snapshot, const ProblemSettings& settings)
{
    const RealMatrix& variances = snapshot.GetEstimateVariances();
    const uint32_t places = settings.usersPerAp;
    ServedUsers served = Associate(variances, places);
    if (settings.association == AssociationRule::JOINT)
    {
        AddCandidates(variances, places, served);
    }
    else if (settings.association != AssociationRule::STRONGEST)
    {
        const RealMatrix gains = (variances.array() > 0).select(snapshot.GetGains(), 0);
        served = ChooseBestAps(gains, places);
        if (settings.association == AssociationRule::DCC)
        {
            AddPilotLeaders(gains, snapshot.GetPilots(), places, served);
        }
    }
    for (auto& users : served)
    {
        std::sort(users.begin(), users.end());
    }
    return served;
}

ServedUsers
NarrowSets(const RealMatrix& worth, const ServedUsers& sets, uint32_t most)
{
    if (std::all_of(sets.begin(), sets.end(), [&](const auto& set) { return set.size() <= most; }))
    {
        return sets;
    }
    RealMatrix within = RealMatrix::Zero(worth.rows(), worth.cols());
    for (uint32_t m = 0; m < sets.size(); ++m)
    {
        for (uint32_t k : sets[m])
        {
            within(m, k) = worth(m, k);
        }
    }
    return Matching(within, most).Complete();
}

ServedUsers
NarrowSets(const Snapshot& snapshot, const ServedUsers& sets, uint32_t most)
{
    return NarrowSets(snapshot.GetEstimateVariances(), sets, most);
}

void
CheckPlaces(uint64_t aps, uint64_t users, uint64_t usersPerAp)
{
    Require(aps * usersPerAp >= users,
            aps,
            " APs with ",
            usersPerAp,
            " users each cannot serve ",
            users,
            " users; allow at least ",
            (users + aps - 1) / aps,
            " users for each AP");
}

ServedUsers
Associate(const RealMatrix& variances, uint32_t usersPerAp)
{
    // A user that no AP hears, such as an absent one, needs no place.
    CheckPlaces(variances.rows(), (variances.array() > 0).colwise().any().count(), usersPerAp);
    return Matching(variances, usersPerAp).Complete();
}

} // namespace ns3::cellfree
