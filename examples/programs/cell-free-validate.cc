// SPDX-License-Identifier: GPL-2.0-only

// The rates without samples beside those on samples. Exit status 2: an exact one is contradicted.

#include "../../helper/files/cell-free-output.h"
#include "../../model/radio/cell-free-combiner-kinds.h"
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

static std::string
ExplainApproximation(CombinerKind kind)
{
    return kind == CombinerKind::MR
               ? ""
               : Concat("under ",
                        NameOf(COMBINERS, kind),
                        " the rate without samples is an approximation, and the gap to it");
}

static Comparison
CompareUplink(const Problem& problem, const Allocation& allocation, ReceiverOptions options)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const CombinerKind combiner = snapshot.GetRadio().combiner;
    Progress progress("blocks", options.blocks, false);
    options.progress = [&progress](uint64_t done) { progress.Show(done); };
    Comparison uplink{ComputeUplinkSe(snapshot, allocation),
                      SimulateUplink(snapshot, allocation, options),
                      {},
                      ExplainApproximation(combiner)};
    if (options.quantizer != Quantizer::AQNM)
    {
        uplink.whyInexact =
            Concat("with real quantisers the gap to the ",
                   combiner == CombinerKind::MR ? "closed form" : "rate without samples");
    }
    if (uplink.whyInexact.empty())
    {
        uplink.terms = ComputeUplinkTerms(snapshot, allocation);
    }
    return uplink;
}

static Comparison
CompareDownlink(const Problem& problem, const Allocation& allocation, ReceiverOptions options)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const PowerModel& powerModel = problem.GetSettings().powerModel;
    Progress progress("downlink blocks", options.blocks, false);
    options.progress = [&progress](uint64_t done) { progress.Show(done); };
    return {ComputeDownlinkSinr(snapshot, allocation, powerModel).unaryExpr(&ToSpectralEfficiency),
            SimulateDownlink(snapshot, allocation, options, powerModel),
            {},
            ExplainApproximation(snapshot.GetRadio().precoder)};
}

static void
WriteRates(const std::string& folder, const Comparison& uplink, const Comparison& downlink)
{
    const bool hasDownlink = !downlink.measured.empty();
    CsvFile file(JoinPath(folder, "validation.csv"),
                 Concat("user,closed_form_se,simulated_se,ci95_se",
                        hasDownlink
                            ? ",downlink_closed_form_se,downlink_simulated_se,downlink_ci95_se"
                            : ""));
    for (Eigen::Index k = 0; k < uplink.se.size(); ++k)
    {
        const auto addRow = [&](const auto& simulated, const auto& interval) {
            if (hasDownlink)
            {
                const MeasuredDownlink& measured = downlink.measured[k];
                file.AddRow(k,
                            uplink.se[k],
                            simulated,
                            interval,
                            downlink.se[k],
                            measured.se,
                            Z_95 * measured.seError);
            }
            else
            {
                file.AddRow(k, uplink.se[k], simulated, interval);
            }
        };
        if (uplink.measured.empty())
        {
            addRow("", "");
        }
        else
        {
            addRow(uplink.measured[k].se, Z_95 * uplink.measured[k].seError);
        }
    }
    file.Commit();
}

static void
PrintRates(const std::string& title, CombinerKind kind, const Comparison& comparison)
{
    const auto& measured = comparison.measured;
    std::vector<std::vector<std::string>> table{
        {"User",
         kind == CombinerKind::MR ? "Closed form" : "Without samples",
         "Simulated",
         "95% interval"}};
    for (std::size_t k = 0; k < measured.size(); ++k)
    {
        table.push_back({Concat(k),
                         Fixed(comparison.se[k], 4),
                         Fixed(measured[k].se, 4),
                         "+/- " + Fixed(Z_95 * measured[k].seError, 4)});
    }
    table.push_back({"Sum", Fixed(comparison.se.sum(), 4), Fixed(comparison.GetMeasuredSum(), 4)});
    std::cout << '\n'
              << title
              << (kind == CombinerKind::MR ? "" : Concat(" under ", NameOf(COMBINERS, kind)))
              << ", bit/s/Hz\n";
    PrintTable(std::cout, table);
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
                "Sets the rates without samples beside a simulation on samples.");
    SystemFlags system(flags);
    ReceiverOptions options;
    options.threads = std::max(std::thread::hardware_concurrency(), 1U);
    RunFacts facts;
    flags.AddChoice("direction", "What to simulate", facts.directions, DIRECTION_CHOICES);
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
    facts.usersMove = system.fading.GetSpeed() > 0;
    ReportIdleSettings(flags, system.fading, facts);
    system.NoteOddities();

    const Problem problem = system.PoseProblem();
    const Allocation allocation = system.FindSolution(problem, std::cout).allocation;
    const RadioParameters& radio = problem.GetSnapshot().GetRadio();
    const bool hasUplink = HasUplink(facts.directions);
    const bool hasDownlink = HasDownlink(facts.directions);
    options.seed = RandomLayout(0).GetSeed(RandomLayout::Purpose::SAMPLES);
    const Comparison uplink =
        hasUplink ? CompareUplink(problem, allocation, options)
                  : Comparison{ComputeUplinkSe(problem.GetSnapshot(), allocation), {}, {}, ""};
    const Comparison downlink =
        hasDownlink ? CompareDownlink(problem, allocation, options) : Comparison();

    std::cout << system.aps << " APs, " << system.ues << " users, " << system.GetMethodName()
              << ", " << options.blocks << " blocks of " << options.symbols << " symbols"
              << (hasUplink ? Concat(", ", NameOf(QUANTIZERS, options.quantizer)) : "") << '\n'
              << system.fading.Describe();
    for (const Comparison* comparison : {&uplink, &downlink})
    {
        constexpr double trustedSinr = 1e5;
        if (!comparison->measured.empty() && !comparison->whyInexact.empty() &&
            comparison->se.maxCoeff() > ToSpectralEfficiency(trustedSinr))
        {
            Note("an SINR is above 50 dB, where the single precision of the samples can fail");
            break;
        }
    }
    std::vector<std::string> optionalFiles;
    if (!uplink.terms.empty())
    {
        ReportTerms(system.out, uplink.terms, uplink.measured);
        optionalFiles.emplace_back("terms.csv");
    }
    std::vector<std::pair<std::string, Verdict>> verdicts;
    if (hasUplink)
    {
        PrintRates(hasDownlink ? "Uplink spectral efficiency" : "Spectral efficiency",
                   radio.combiner,
                   uplink);
        verdicts.emplace_back(hasDownlink ? "in the uplink, " : "", Judge(uplink, options.blocks));
    }
    if (hasDownlink)
    {
        PrintRates("Downlink spectral efficiency", radio.precoder, downlink);
        verdicts.emplace_back("in the downlink, ", Judge(downlink, options.blocks));
    }
    WriteRates(system.out, uplink, downlink);
    RecordRun(system.out, flags, "", system.sites.projection);
    RetireStaleFiles(system.out, flags.GetProgram(), optionalFiles);
    std::cout << "\nFiles: " << system.out << '\n';
    bool contradicted = false;
    for (const auto& [place, verdict] : verdicts)
    {
        std::cout << "Verdict: " << place << verdict.text << '\n';
        contradicted |= verdict.contradicts;
    }
    return contradicted ? 2 : 0;
}

int
main(int argc, char** argv)
{
    return RunProgram("cell-free-validate", Validate, argc, argv);
}
