// SPDX-License-Identifier: GPL-2.0-only

// The packet simulation: moving users send IP traffic while the controller re-optimises.

#include "support/cell-free-console.h"
#include "support/cell-free-uplink-run.h"

#include <iostream>

using namespace ns3::cellfree;

static int
Uplink(const Arguments& arguments)
{
    UplinkRun run(arguments, std::cout);
    const UplinkResults results = run.Run();

    using User = UplinkResults::User;
    std::vector<std::vector<std::string>> table{
        {"User", "Goodput", "Link rate", "Analytical", "Mean delay", "95% delay", "Dropped"},
        {"", "Mbit/s", "Mbit/s", "Mbit/s", "ms", "ms", "packets"}};
    if (results.usersComeAndGo)
    {
        table[0].emplace_back("Present");
        table[1].emplace_back("s");
    }
    for (std::size_t k = 0; k < results.users.size(); ++k)
    {
        const User& user = results.users[k];
        table.push_back({Concat(k),
                         Fixed(user.goodputMbps, 2),
                         Fixed(user.linkMbps, 2),
                         Fixed(user.analyticalMbps, 2),
                         user.received > 0 ? Fixed(user.meanDelayMs, 2) : "-",
                         user.received > 0 ? Fixed(user.p95DelayMs, 2) : "-",
                         Concat(user.dropped)});
        if (results.usersComeAndGo)
        {
            table.back().push_back(Fixed(user.presentS, 2));
        }
        if (user.starved)
        {
            table.back().emplace_back("starved");
        }
    }
    table.push_back({"Sum",
                     Fixed(results.Sum(&User::goodputMbps), 2),
                     Fixed(results.Sum(&User::linkMbps), 2),
                     Fixed(results.Sum(&User::analyticalMbps), 2),
                     "",
                     "",
                     Concat(results.Sum(&User::dropped))});

    std::cout << run.system.aps << " APs, " << run.system.ues << " users, "
              << run.system.GetMethodName() << ", " << results.decisions << " decisions, "
              << Fixed(results.trafficS, 3) << " s of traffic\n\n";
    PrintTable(std::cout, table);
    std::cout << "\nAnalytical is the closed-form rate if every user were sending all the time.\n";
    if (results.usersComeAndGo)
    {
        std::cout << "Rates are means over the whole run, in which an absent user has 0.\n";
    }
    if (results.Sum(&User::starved))
    {
        std::cout << "A starved user had data but no power, for some or all of the run. "
                     "Try --objective=proportional-fair, --leastSe or --queueWeights.\n";
    }
    if (results.leastSeMisses > 0)
    {
        std::cout << "The least se was unreachable " << results.leastSeMisses
                  << " times, counted by user and decision.\n";
    }
    std::cout << "Sum rate: " << Fixed(results.Sum(&User::linkMbps), 2)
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
