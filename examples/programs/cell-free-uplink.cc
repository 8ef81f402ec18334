// SPDX-License-Identifier: GPL-2.0-only

// The packet simulation: moving users send IP traffic while the controller re-optimises.

#include "support/cell-free-console.h"
#include "support/cell-free-link-flags.h"
#include "support/cell-free-uplink-run.h"

#include <iostream>

using namespace ns3::cellfree;

using User = UplinkResults::User;

static void
AddBlockCells(std::vector<std::string>& row,
              const FlowMeter::Blocks& blocks,
              const LinkDefaults& link)
{
    if (link.isNr || link.hasHarq)
    {
        row.push_back(blocks.first > 0 ? Fixed(100 * blocks.GetErrorRate(), 1) : "-");
    }
    if (link.isNr)
    {
        const auto mcs = blocks.GetMeanMcs();
        row.push_back(mcs ? Fixed(*mcs, 1) : "-");
    }
}

static void
PrintUsers(const std::vector<User>& users, bool comeAndGo, const LinkDefaults& link)
{
    std::vector<std::vector<std::string>> table{
        {"User", "Goodput", "Link rate", "Analytical", "Mean delay", "95% delay", "Dropped"},
        {"", "Mbit/s", "Mbit/s", "Mbit/s", "ms", "ms", "packets"}};
    if (link.isNr || link.hasHarq)
    {
        table[0].emplace_back("Block errors");
        table[1].emplace_back("%");
    }
    if (link.isNr)
    {
        table[0].emplace_back("MCS");
        table[1].emplace_back("mean");
    }
    if (comeAndGo)
    {
        table[0].emplace_back("Present");
        table[1].emplace_back("s");
    }
    for (std::size_t k = 0; k < users.size(); ++k)
    {
        const User& user = users[k];
        table.push_back({Concat(k),
                         Fixed(user.goodputMbps, 2),
                         Fixed(user.linkMbps, 2),
                         Fixed(user.analyticalMbps, 2),
                         user.received > 0 ? Fixed(user.meanDelayMs, 2) : "-",
                         user.received > 0 ? Fixed(user.p95DelayMs, 2) : "-",
                         Concat(user.dropped)});
        AddBlockCells(table.back(), user.blocks, link);
        if (comeAndGo)
        {
            table.back().push_back(Fixed(user.presentS, 2));
        }
        if (user.starved)
        {
            table.back().emplace_back("starved");
        }
    }
    table.push_back({"Sum",
                     Fixed(UplinkResults::Sum(users, &User::goodputMbps), 2),
                     Fixed(UplinkResults::Sum(users, &User::linkMbps), 2),
                     Fixed(UplinkResults::Sum(users, &User::analyticalMbps), 2),
                     "",
                     "",
                     Concat(UplinkResults::Sum(users, &User::dropped))});
    AddBlockCells(table.back(), UplinkResults::Sum(users, &User::blocks), link);

    PrintTable(std::cout, table);
}

static void
ExplainStarvation(const UplinkResults& results, const LinkDefaults& link)
{
    bool unserved = false;
    bool belowMcs = false;
    for (const auto* users : {&results.users, &results.downlinkUsers})
    {
        for (uint32_t k = 0; k < users->size(); ++k)
        {
            unserved |= (*users)[k].unserved && results.unheardUsers.count(k) == 0;
            belowMcs |= (*users)[k].belowMcs;
        }
    }
    if (unserved)
    {
        std::cout
            << "A starved user had data but no power or antenna, for some or all of the run. A "
               "fair --objective, --leastSe, --queueWeights or a larger --energyBudget can help.\n";
    }
    if (belowMcs)
    {
        std::cout
            << "A starved user had data but too low a SINR for the lowest MCS, for some or all "
               "of the run. "
            << (link.mcsTable == 3 ? "A" : "The lower rates of --mcsTable=3, a")
            << (link.limitsSenders ? " smaller --usersPerSlot"
                                   : " --scheduler that limits the senders")
            << ", or a fair --objective can help.\n";
    }
}

static int
Uplink(const Arguments& arguments)
{
    UplinkRun run(arguments, std::cout);
    const LinkDefaults link;
    const UplinkResults results = run.Run();

    std::cout << run.system.aps << " APs, " << run.system.ues << " users, "
              << run.system.GetMethodName() << ", " << results.decisions << " decisions, "
              << Fixed(results.trafficS, 3) << " s of traffic\n"
              << run.system.fading.Describe() << link.Describe() << '\n';
    if (run.directions != Directions::UPLINK)
    {
        std::cout << (run.directions == Directions::BOTH ? "Uplink\n" : "Downlink\n");
    }
    PrintUsers(results.users, results.usersComeAndGo, link);
    if (run.directions == Directions::BOTH)
    {
        std::cout << "\nDownlink\n";
        PrintUsers(results.downlinkUsers, results.usersComeAndGo, link);
    }
    std::cout << "\nAnalytical is the rate without samples if every user had data "
              << (link.limitsSenders ? "and took equal turns.\n" : "in every slot.\n");
    if (link.isNr)
    {
        std::cout << "It is Shannon's limit, without codes. Block errors and MCS are of first "
                     "transmissions.\n";
    }
    if (results.usersComeAndGo)
    {
        std::cout << "Rates are means over the whole run, in which an absent user has 0.\n";
    }
    ExplainStarvation(results, link);
    if (!results.unheardUsers.empty())
    {
        std::cout << "At some decision the controller knew of no link for user"
                  << (results.unheardUsers.size() > 1 ? "s" : "");
        for (uint32_t k : results.unheardUsers)
        {
            std::cout << ' ' << k;
        }
        std::cout << ". A weak link is lost in the sounding noise; a larger --pilotPowerMw can "
                     "find it.\n";
    }
    if (results.leastSeMisses > 0)
    {
        std::cout << "The least se was unreachable " << results.leastSeMisses
                  << " times, counted by user and decision.\n";
    }
    std::cout << "Sum rate: "
              << Fixed(results.Sum(&User::linkMbps) +
                           UplinkResults::Sum(results.downlinkUsers, &User::linkMbps),
                       2)
              << " Mbit/s\nPower draw: " << Fixed(results.meanDrawW, 4) << " W, with a budget of "
              << Fixed(results.budgetW, 4) << " W\nSREE: " << Fixed(results.sree, 3)
              << " bit/s/Hz/W, from the analytical rates\nFiles: " << run.system.out << '\n';
    return 0;
}

int
main(int argc, char** argv)
{
    return RunProgram("cell-free-uplink", Uplink, argc, argv);
}
