// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/mac/cell-free-schedulers.h"
#include "../cell-free-test-support.h"

#include <numeric>
#include <set>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-scheduler");

constexpr LinkDirection UP = LinkDirection::UPLINK;
constexpr std::array<Scheduling, 3> LIMITING{Scheduling::ROUND_ROBIN,
                                             Scheduling::PROPORTIONAL_FAIR,
                                             Scheduling::MAX_WEIGHT};

/// Users that always wait, each with a rate and a queue of its own.
class SteadyView : public SlotView
{
  public:
    SteadyView(std::vector<uint32_t> userPilots, uint32_t perSlot)
        : pilots(std::move(userPilots)),
          limit(perSlot),
          waiting(pilots.size()),
          rates(RealVector::LinSpaced(pilots.size(), 1, pilots.size())),
          bits(RealVector::Constant(pilots.size(), 1e6))
    {
        std::iota(waiting.begin(), waiting.end(), 0);
    }

    const std::vector<uint32_t>& GetWaitingUsers(LinkDirection /* direction */) const override
    {
        return waiting;
    }

    bool IsServed(LinkDirection /* direction */, uint32_t user) const override
    {
        return rates[user] > 0;
    }

    double GetQueuedBits(LinkDirection /* direction */, uint32_t user) const override
    {
        return bits[user];
    }

    uint32_t GetPilot(uint32_t user) const override
    {
        return pilots[user];
    }

    RealVector GetExpectedSe(LinkDirection /* direction */,
                             const std::vector<uint32_t>& users) const override
    {
        largestRated = std::max(largestRated, users.size());
        RealVector se = RealVector::Zero(rates.size());
        for (uint32_t k : users)
        {
            se[k] = k == fragile && users.size() > 1 ? 0 : rates[k];
        }
        return se;
    }

    double GetDataSamples() const override
    {
        return 1000;
    }

    double GetDownlinkShare() const override
    {
        return 0.25;
    }

    uint32_t GetUsersPerSlot() const override
    {
        return limit;
    }

    uint32_t GetPilotLength() const override
    {
        return *std::max_element(pilots.begin(), pilots.end()) + 1;
    }

    /// By user, its share of 3,000 slots.
    RealVector Run(SlotScheduler& scheduler, LinkDirection direction = UP)
    {
        constexpr int slots = 3000;
        RealVector shares = RealVector::Zero(pilots.size());
        meanSe = shares;
        for (int slot = 0; slot < slots; ++slot)
        {
            const auto users = scheduler.PickUsers(*this, direction);
            std::set<uint32_t> used;
            for (uint32_t k : users)
            {
                dynamic_cast<RankingScheduler&>(scheduler).NotifyDecoded(direction, k, rates[k]);
                shares[k] += 1.0 / slots;
                clashes += used.insert(pilots[k]).second ? 0 : 1;
            }
            meanSe += GetExpectedSe(direction, users) / slots;
        }
        return shares;
    }

    std::vector<uint32_t> pilots;
    uint32_t limit;
    std::vector<uint32_t> waiting;
    RealVector rates;
    RealVector bits;
    uint32_t fragile{UINT32_MAX}; //!< Has a rate only when it is alone
    RealVector meanSe;
    uint32_t clashes{0};
    mutable std::size_t largestRated{0};
};

CELL_FREE_TEST(RoundRobinIsAsFairAsThePilotsAllow)
{
    const std::vector<uint32_t> pilots{0, 1, 2, 3, 3, 0, 0};
    const double third = 1.0 / 3;
    for (const auto& [limit, shares] : {std::pair(1U, RealVector::Constant(7, 1.0 / 7).eval()),
                                        {2, RealVector::Constant(7, 2.0 / 7)},
                                        {3, RealVector{{third, 0.5, 0.5, 0.5, 0.5, third, third}}},
                                        {4, RealVector{{third, 1, 1, 0.5, 0.5, third, third}}},
                                        {7, RealVector::Ones(7)}})
    {
        for (LinkDirection direction : DIRECTIONS)
        {
            SteadyView view(pilots, limit);
            const RealVector got = view.Run(*MakeScheduler(Scheduling::ROUND_ROBIN), direction);
            NS_TEST_EXPECT_MSG_LT((got - shares).cwiseAbs().maxCoeff(),
                                  0.005,
                                  limit << " in a slot: " << got.transpose());
            NS_TEST_EXPECT_MSG_EQ((view.clashes > 0),
                                  (limit > 4),
                                  "a pilot is shared only if the limit asks for it");
        }
    }
}

CELL_FREE_TEST(NoPlaceIsWastedAndNoUserStarves)
{
    for (Scheduling scheduling : LIMITING)
    {
        SteadyView view({0, 1, 2, 3, 0, 1, 2, 3}, 2);
        view.rates[7] = 0;
        view.bits[0] = 1;
        const RealVector shares = view.Run(*MakeScheduler(scheduling));
        EXPECT_CLOSE(shares.sum(), 2.0, 1e-9, "each slot is full");
        NS_TEST_EXPECT_MSG_EQ(shares[7], 0, "the user that is not served");
        NS_TEST_EXPECT_MSG_GT(shares.head(7).minCoeff(), 0.9 * 2 / 7 / 10, "a turn in ten rounds");
        NS_TEST_EXPECT_MSG_EQ(view.clashes, 0, "shared pilots");

        SteadyView loud({0, 1, 2, 3}, 3);
        loud.fragile = 1;
        loud.Run(*MakeScheduler(scheduling));
        NS_TEST_EXPECT_MSG_GT(loud.meanSe[1], 0.02, "a user that others drown gets slots alone");
    }
}

CELL_FREE_TEST(EachFollowsItsComparison)
{
    // At steady rates, the sum of logarithms is largest with equal times.
    SteadyView view({0, 1, 2, 3}, 1);
    const RealVector fair = view.Run(*MakeScheduler(Scheduling::PROPORTIONAL_FAIR));
    NS_TEST_EXPECT_MSG_LT((fair.array() - 0.25).abs().maxCoeff(), 0.01, fair.transpose());

    const auto scheduler = MakeScheduler(Scheduling::PROPORTIONAL_FAIR);
    view.Run(*scheduler);
    view.rates[0] *= 10;
    int turns = 0;
    for (int slot = 0; slot < 12; ++slot)
    {
        turns += scheduler->PickUsers(view, UP).front() == 0 ? 1 : 0;
    }
    NS_TEST_EXPECT_MSG_GT(turns, 4, "a user whose rate rises gets more than its 3 of 12 slots");

    view.rates = RealVector{{1, 2, 3, 4}};
    view.bits = RealVector{{5, 4, 2, 1}};
    NS_TEST_EXPECT_MSG_GT(view.Run(*MakeScheduler(Scheduling::MAX_WEIGHT))[1],
                          0.9,
                          "2 x 4 is the largest product");
}

CELL_FREE_TEST(CrowdedSlotsAreSeldomThinned)
{
    // With ten users on each pilot, the fragile one gets a lone slot after 30 tries.
    std::vector<uint32_t> pilots;
    for (uint32_t k = 0; k < 20; ++k)
    {
        pilots.push_back(k % 2);
    }
    SteadyView view(pilots, 20);
    view.fragile = 0;
    const RealVector shares = view.Run(*CreateObject<RoundRobinScheduler>());
    NS_TEST_EXPECT_MSG_EQ_TOL(shares.tail(19).minCoeff(), 30.0 / 31, 0.002, "the others");
    NS_TEST_EXPECT_MSG_EQ_TOL(view.meanSe[0], 1.0 / 31, 0.002, "the fragile user");
}

CELL_FREE_TEST(PromisesAreKept)
{
    for (Scheduling scheduling : LIMITING)
    {
        SteadyView view({0, 1, 2, 3}, 1);
        const auto scheduler = DynamicCast<RankingScheduler>(MakeScheduler(scheduling));
        scheduler->Promise(UP, RealVector{{0.5, 0.6, 0, 0}}); // Shares of 0.5 and 0.3
        view.Run(*scheduler);
        NS_TEST_EXPECT_MSG_GT(view.meanSe[0], 0.495, "user 0");
        NS_TEST_EXPECT_MSG_GT(view.meanSe[1], 0.594, "user 1");
        NS_TEST_EXPECT_MSG_GT(view.meanSe.minCoeff(), 0, "the others");
    }
}

CELL_FREE_TEST(DirectionIsPickedWithoutRatingAllTogether)
{
    SteadyView view({0, 1, 2, 3, 0, 1, 2, 3}, 2);
    const auto scheduler = MakeScheduler(Scheduling::ROUND_ROBIN);
    int downlinks = 0;
    for (int slot = 0; slot < 400; ++slot)
    {
        const LinkDirection direction = scheduler->PickDirection(view);
        scheduler->PickUsers(view, direction);
        downlinks += direction == UP ? 0 : 1;
    }
    NS_TEST_EXPECT_MSG_EQ_TOL(downlinks, 100, 2, "the downlink's share");
    NS_TEST_EXPECT_MSG_EQ(view.largestRated, 2, "the largest set that was rated");
}

} // namespace

} // namespace ns3::cellfree
