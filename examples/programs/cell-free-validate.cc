// SPDX-License-Identifier: GPL-2.0-only

// The closed form beside the sample-level receivers. Exit status 2 means that they disagree.

#include "../../helper/files/cell-free-output.h"
#include "../../model/radio/cell-free-sample-chain.h"
#include "support/cell-free-console.h"
#include "support/cell-free-idle-settings.h"
#include "support/cell-free-program.h"
#include "support/cell-free-stale-files.h"
#include "support/cell-free-system-flags.h"
#include "support/cell-free-validation.h"

#include <iostream>
#include <thread>

using namespace ns3::cellfree;

constexpr double Z_95 = 1.959964;

/// Prints and writes each user's se. @return the simulated sum over the closed form's, less 1
static double
ReportRates(const std::string& folder,
            const std::vector<SinrTerms>& closed,
            const std::vector<MeasuredUplink>& measured)
{
    CsvFile file(JoinPath(folder, "validation.csv"), "user,closed_form_se,simulated_se,ci95_se");
    std::vector<std::vector<std::string>> table{
        {"User", "Closed form", "Simulated", "95% interval"}};
    double closedSum = 0;
    double measuredSum = 0;
    for (std::size_t k = 0; k < closed.size(); ++k)
    {
        const double se = ToSpectralEfficiency(closed[k].GetSinr());
        file.AddRow(k, se, measured[k].se, Z_95 * measured[k].seError);
        table.push_back({Concat(k),
                         Fixed(se, 4),
                         Fixed(measured[k].se, 4),
                         "+/- " + Fixed(Z_95 * measured[k].seError, 4)});
        closedSum += se;
        measuredSum += measured[k].se;
    }
    file.Commit();
    table.push_back({"Sum", Fixed(closedSum, 4), Fixed(measuredSum, 4)});
    std::cout << "\nSpectral efficiency, bit/s/Hz\n";
    PrintTable(std::cout, table);
    return closedSum > 0 ? measuredSum / closedSum - 1 : 0;
}

static void
ReportTerms(const std::string& folder,
            const std::vector<SinrTerms>& closed,
            const std::vector<MeasuredUplink>& measured)
{
    CsvFile file(JoinPath(folder, "terms.csv"), "user,term,closed_form,simulated,ci95");
    std::vector<std::vector<std::string>> table{
        {"User", "Term", "Closed form", "Simulated", "95% interval"}};
    for (std::size_t k = 0; k < closed.size(); ++k)
    {
        const double unit = closed[k].thermalNoise > 0 ? closed[k].thermalNoise : 1;
        for (const auto& [name, term] : SINR_TERMS)
        {
            const double interval = Z_95 * measured[k].termErrors.*term / unit;
            file.AddRow(k, name, closed[k].*term / unit, measured[k].terms.*term / unit, interval);
            table.push_back({Concat(k),
                             name,
                             Fixed(closed[k].*term / unit, 4),
                             Fixed(measured[k].terms.*term / unit, 4),
                             "+/- " + Fixed(interval, 4)});
        }
    }
    file.Commit();
    std::cout << "\nPowers over the user's closed-form thermal noise\n";
    PrintTable(std::cout, table);
}

static int
Validate(const Arguments& arguments)
{
    Flags flags("cell-free-validate",
                "Sets the closed-form uplink rate beside a simulation on samples.");
    SystemFlags system(flags);
    ReceiverOptions options;
    options.threads = std::max(std::thread::hardware_concurrency(), 1U);
    flags.AddInteger("blocks", "Independent coherence blocks", options.blocks, 2, 1000000000000);
    flags.AddInteger("symbols",
                     "Data symbols in a block",
                     options.symbols,
                     1,
                     ReceiverOptions::MAX_SYMBOLS);
    flags.AddChoice("quantizer", "ADC model", options.quantizer, QUANTIZERS);
    flags.AddInteger("threads",
                     "Threads, which do not change the result",
                     options.threads,
                     1,
                     1024);
    flags.Parse(arguments);
    system.Resolve(std::cout);
    ReportIdleSettings(flags);
    system.NoteOddities();

    const Problem problem = system.PoseProblem();
    const Allocation allocation = system.FindSolution(problem, std::cout).allocation;
    const auto closed = ComputeUplinkTerms(problem.GetSnapshot(), allocation);
    std::vector<MeasuredUplink> measured;
    {
        Progress progress("blocks", options.blocks, false);
        options.progress = [&progress](uint64_t done) { progress.Show(done); };
        options.seed = RandomLayout(0).GetSeed(RandomLayout::Purpose::SAMPLES);
        measured = SimulateUplink(problem.GetSnapshot(), allocation, options);
    }

    const bool aqnm = options.quantizer == Quantizer::AQNM;
    std::cout << system.aps << " APs, " << system.ues << " users, " << system.GetMethodName()
              << ", " << options.blocks << " blocks of " << options.symbols << " symbols, "
              << NameOf(QUANTIZERS, options.quantizer) << '\n';
    if (aqnm)
    {
        ReportTerms(system.out, closed, measured);
    }
    const double gap = ReportRates(system.out, closed, measured);
    RecordRun(system.out, flags, "", system.sites.projection);
    RetireStaleFiles(system.out,
                     flags.GetProgram(),
                     std::vector<std::string>(aqnm ? 1 : 0, "terms.csv"));
    std::cout << "\nFiles: " << system.out << "\nVerdict: ";
    if (!aqnm)
    {
        std::cout << "with real quantisers the gap to the closed form is " << Fixed(100 * gap, 2)
                  << "% of the sum se.\n";
        return 0;
    }
    if (options.blocks < Deviation::LEAST_BLOCKS)
    {
        std::cout << "none; it takes --blocks=" << Deviation::LEAST_BLOCKS << " or more.\n";
        return 0;
    }
    const Deviation worst = FindLargestDeviation(closed, measured);
    const bool agrees = worst.standardErrors <= Deviation::LIMIT;
    std::cout << "the simulation " << (agrees ? "agrees with" : "CONTRADICTS")
              << " the closed form. The sums differ by " << Fixed(100 * gap, 2)
              << "%; the largest deviation is " << Fixed(worst.standardErrors, 1)
              << " standard errors (user " << worst.user << ", " << worst.quantity
              << "), and the limit " << Deviation::LIMIT << ".\n";
    return agrees ? 0 : 2;
}

int
main(int argc, char** argv)
{
    return RunProgram("cell-free-validate", Validate, argc, argv);
}
