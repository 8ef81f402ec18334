// SPDX-License-Identifier: GPL-2.0-only

// The packet simulation: moving users send IP traffic while the controller re-optimises.

#include "support/cell-free-console.h"
#include "support/cell-free-uplink-run.h"

#include <iostream>

using namespace ns3::cellfree;

using User = UplinkResults::User;

static void
PrintUsers(const std::vector<User>& users, bool comeAndGo)
{
    std::vector<std::vector<std::string>> table{
        {"User", "Goodput", "Link rate", "Analytical", "Mean delay", "95% delay", "Dropped"},
        {"", "Mbit/s", "Mbit/s", "Mbit/s", "ms", "ms", "packets"}};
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

    PrintTable(std::cout, table);
}

static int
Uplink(const Arguments& arguments)
{
    UplinkRun run(arguments, std::cout);
    const UplinkResults results = run.Run();

    std::cout << run.system.aps << " APs, " << run.system.ues << " users, "
              << run.system.GetMethodName() << ", " << results.decisions << " decisions, "
              << Fixed(results.trafficS, 3) << " s of traffic\n"
              << run.system.fading.Describe() << '\n';
    if (run.directions != Directions::UPLINK)
    {
        std::cout << (run.directions == Directions::BOTH ? "Uplink\n" : "Downlink\n");
    }
    PrintUsers(results.users, results.usersComeAndGo);
    if (run.directions == Directions::BOTH)
    {
        std::cout << "\nDownlink\n";
        PrintUsers(results.downlinkUsers, results.usersComeAndGo);
    }
    std::cout << "\nAnalytical is the rate without samples if every user had data in every slot.\n";
    if (results.usersComeAndGo)
    {
        std::cout << "Rates are means over the whole run, in which an absent user has 0.\n";
    }
    bool starvedByChoice = false;
    for (uint32_t k = 0; k < results.users.size(); ++k)
    {
        const bool starved = results.users[k].starved ||
                             (!results.downlinkUsers.empty() && results.downlinkUsers[k].starved);
        starvedByChoice |= starved && results.unheardUsers.count(k) == 0;
    }
    if (starvedByChoice)
    {
        std::cout
            << "A starved user had data but no power or antenna, for some or all of the run. A "
               "fair --objective, --leastSe, --queueWeights or a larger --energyBudget can help.\n";
    }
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
