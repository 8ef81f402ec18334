// SPDX-License-Identifier: GPL-2.0-only

// The error model of --decoder=nr: how often a code block fails, by MCS and SINR.

#include "../../helper/files/cell-free-output.h"
#include "../../model/radio/coding/cell-free-code-model.h"
#include "support/cell-free-console.h"
#include "support/cell-free-idle-settings.h"
#include "support/cell-free-link-flags.h"
#include "support/cell-free-program.h"
#include "support/cell-free-stale-files.h"

#include <algorithm>
#include <cmath>
#include <iostream>

using namespace ns3::cellfree;

static std::vector<uint32_t>
ParseSizes(const std::string& text)
{
    constexpr auto most = static_cast<uint32_t>(CodeModel::MOST_CODE_BLOCK_BITS);
    std::vector<uint32_t> sizes;
    for (const auto& entry : Split(text, ','))
    {
        Require(ToReal(entry).value_or(0) <= most,
                "a code block holds at most ",
                most,
                " information bits, not ",
                entry,
                "; a longer transport block is cut into several");
        const auto size = static_cast<uint32_t>(ParseInteger(entry, 1, most));
        Require(std::count(sizes.begin(), sizes.end(), size) == 0,
                size,
                " is listed twice; give each size once");
        sizes.push_back(size);
    }
    Require(!sizes.empty(), "give a number of bits, or a list such as 500,2000");
    return sizes;
}

static double
FindSinrDb(const CodeModel& model, const Mcs& mcs, uint32_t bits, double failure)
{
    return 10 * std::log10(model.FindSinr(mcs, bits, failure));
}

/// Each curve has points of its own, since a long block's is only a fraction of a dB wide.
static void
WriteCurves(CsvFile& file, const CodeModel& model, uint32_t table, uint32_t bits)
{
    constexpr int steps = 50;
    const auto& schemes = GetMcsTable(table);
    for (std::size_t index = 0; index < schemes.size(); ++index)
    {
        const double firstDb = FindSinrDb(model, schemes[index], bits, 0.999);
        const double lastDb = FindSinrDb(model, schemes[index], bits, 1e-6);
        for (int step = 0; step <= steps; ++step)
        {
            const double sinrDb = firstDb + (lastDb - firstDb) * step / steps;
            file.AddRow(table,
                        index,
                        bits,
                        sinrDb,
                        model.GetFailure(schemes[index], bits, std::pow(10, sinrDb / 10)));
        }
    }
}

static void
WritePoints(CsvFile& file,
            const CodeModel& model,
            uint32_t table,
            const std::vector<uint32_t>& sizes)
{
    std::vector<std::vector<std::string>> rows{{"MCS", "Order", "Code rate", "se", "Shannon"},
                                               {"", "bits", "", "bit/s/Hz", "dB"}};
    for (uint32_t bits : sizes)
    {
        rows[0].push_back(Concat(bits, " bits"));
        rows[1].emplace_back("dB");
    }
    const auto& schemes = GetMcsTable(table);
    for (std::size_t index = 0; index < schemes.size(); ++index)
    {
        const Mcs& mcs = schemes[index];
        rows.push_back({Concat(index),
                        Concat(mcs.order),
                        Fixed(mcs.codeRate1024 / 1024, 3),
                        Fixed(mcs.GetSe(), 4),
                        Fixed(10 * std::log10(std::exp2(mcs.GetSe()) - 1), 2)});
        for (uint32_t bits : sizes)
        {
            const double sinrDb = FindSinrDb(model, mcs, bits, 0.1);
            file.AddRow(table, index, bits, Fixed(sinrDb, 4));
            rows.back().push_back(Fixed(sinrDb, 2));
        }
    }
    PrintTable(std::cout, rows);
}

static int
Bler(const Arguments& arguments)
{
    Flags flags("cell-free-bler", "The block error rate of each of NR's MCS against the SINR.");
    std::vector<uint32_t> sizes{2000};
    std::string out = JoinPath("cell-free-results", "bler");
    AddCodeFlags(flags);
    flags.Add("blockBits",
              "Information bits of one code block, or a list of such sizes",
              Concat(sizes.front()),
              [&sizes](const std::string& text) { sizes = ParseSizes(text); });
    flags.AddPath("out", "Folder for the files", out);
    flags.Parse(arguments);
    const LinkDefaults link;
    BlameFlag("--out", [&out] { PrepareFolder(out); });
    ReportAllBut(flags,
                 "CellFreeChannel::McsTable CellFreeChannel::CodingGap",
                 "this program rates only the codes");
    constexpr uint32_t fewBits = 100;
    if (*std::min_element(sizes.begin(), sizes.end()) < fewBits)
    {
        Note(Concat("the model is rough below ",
                    fewBits,
                    " bits; its gap was fitted at 500 and 2000"));
    }

    std::cout << "The SINR at which 10% of code blocks fail, for MCS table " << link.mcsTable
              << " and a gap of " << link.codingGapDb << " dB\n\n";
    const CodeModel model(link.codingGapDb);
    CsvFile points(JoinPath(out, "bler.csv"), "table,mcs,block_bits,sinr_db_at_10pct");
    CsvFile curves(JoinPath(out, "bler-curves.csv"),
                   "table,mcs,block_bits,sinr_db,block_error_rate");
    WritePoints(points, model, link.mcsTable, sizes);
    for (uint32_t bits : sizes)
    {
        WriteCurves(curves, model, link.mcsTable, bits);
    }
    points.Commit();
    curves.Commit();
    RecordRun(out, flags);
    RetireStaleFiles(out, flags.GetProgram(), {});
    std::cout << "\nFiles: " << out << "\nDraw them with: utils/plot " << out << '\n';
    return 0;
}

int
main(int argc, char** argv)
{
    return RunProgram("cell-free-bler", Bler, argc, argv);
}
