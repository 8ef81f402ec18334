// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/files/cell-free-cells.h"
#include "../../helper/files/cell-free-text-file.h"
#include "../../model/radio/cell-free-combiner-kinds.h"
#include "cell-free-test-combiners.h"

#include "ns3/cell-free-receiver.h"

#include <fstream>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-reference-receivers");

CELL_FREE_TEST(SamplesAgreeWithTheReferenceCases)
{
    for (const char* folder : {"book-correlated",
                               "book-uncorrelated",
                               "mixed-rayleigh",
                               "mixed-rician",
                               "ozdogan-rician",
                               "zheng-ageing"})
    {
        const std::string name = Concat("receivers/", folder);
        Arguments flags = GetCaseFlags(name, GetPath("out"));
        for (const auto& [flag, file] :
             {std::pair("--angles=", "/angles.csv"), {"--kFactor=", "/k-factors.csv"}})
        {
            if (std::ifstream(GetCasePath(name + file)))
            {
                flags.push_back(flag + GetCasePath(name + file));
            }
        }
        const Solved given = SolveWithFlags(flags);
        const uint32_t users = given.problem.GetSnapshot().GetNUsers();
        const TextFile expected = TextFile::Load(GetCasePath(name + "/expected.csv"));
        for (std::size_t first = 1; first < expected.lines.size(); first += users)
        {
            const Cells row = SplitCells(expected.lines[first], ',');
            const auto has = [&row](const std::string& flag) {
                return (row[0] + ' ').find(flag + ' ') != std::string::npos;
            };
            Fading fading = given.problem.GetSnapshot().GetFading();
            if (const std::size_t at = row[0].find("--speed="); at != std::string::npos)
            {
                const double speed = std::stod(row[0].substr(row[0].find('=', at) + 1));
                fading.dopplerCycles.setConstant(users, CountDopplerCycles(speed, 1.9e9, 1e-3));
            }
            const Snapshot snapshot = WithRadio(
                given.problem.GetSnapshot().WithFading(fading),
                [&](RadioParameters& radio) {
                    for (const auto& [kind, word] : COMBINERS)
                    {
                        radio.combiner = has(Concat("--combiner=", word)) ? kind : radio.combiner;
                        radio.precoder = has(Concat("--precoder=", word)) ? kind : radio.precoder;
                    }
                    for (const auto& [rule, word] : DOWNLINK_POWER_RULES)
                    {
                        radio.downlinkPowerRule =
                            has(Concat("Rule=", word)) ? rule : radio.downlinkPowerRule;
                    }
                    radio.ownCombiner =
                        has("p-rzf") ? std::make_shared<Regularized>(true, false) : nullptr;
                });
            const Allocation allocation =
                has("optimal") ? WithOptimalWeights(snapshot, given.solution.allocation)
                               : given.solution.allocation;
            ReceiverOptions options;
            options.blocks = has("p-rzf") ? 128 : 30000;
            options.quantizer = has("lloyd-max") ? Quantizer::LLOYD_MAX : Quantizer::AQNM;
            const bool uplink = row[1] == "uplink";
            const auto measured = uplink ? SimulateUplink(snapshot, allocation, options)
                                         : SimulateDownlink(snapshot, allocation, options);
            const RealVector sinr = uplink ? ComputeUplinkSinr(snapshot, allocation)
                                           : ComputeDownlinkSinr(snapshot, allocation);
            for (uint32_t k = 0; k < users; ++k)
            {
                const Cells cells = SplitCells(expected.lines[first + k], ',');
                const double se = std::stod(cells[3]);
                const double error = std::stod(cells[4]);
                NS_TEST_EXPECT_MSG_EQ_TOL(measured[k].se,
                                          se,
                                          4.5 * std::hypot(error, measured[k].seError),
                                          expected.lines[first + k]);
                NS_TEST_EXPECT_MSG_LT(measured[k].seError,
                                      (has("p-rzf") ? 0.2 : 0.02),
                                      "the comparison means something");
                NS_TEST_EXPECT_MSG_EQ_TOL(ToSpectralEfficiency(sinr[k]),
                                          se,
                                          (error == 0 ? 1e-6
                                           : has("--combiner=mr") || has("--precoder=mr")
                                               ? 4.5 * error
                                               : std::max(0.15, 0.02 * se)),
                                          "without samples: " << expected.lines[first + k]);
            }
        }
    }
}

} // namespace

} // namespace ns3::cellfree
