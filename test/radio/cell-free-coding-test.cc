// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/radio/coding/cell-free-mcs-menu.h"
#include "../cell-free-test-support.h"

#include <complex>
#include <random>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-coding");

double
FromDb(double db)
{
    return std::pow(10, db / 10);
}

/// The point of a label, by the nested formulas of 3GPP TS 38.211, 5.1; not yet of unit power.
std::complex<double>
Modulate(uint32_t order, uint32_t label)
{
    const auto axis = [order, label](uint32_t first) {
        double level = 0;
        for (uint32_t depth = 0; depth < order / 2; ++depth)
        {
            const uint32_t bit = (label >> (order - 2 - 2 * depth + first)) & 1;
            level = (1 - 2.0 * bit) * ((1U << depth) - level);
        }
        return level;
    };
    return {axis(0), axis(1)};
}

/// Samples of the bit-wise information density, with every point of the plane weighed.
RealVector
DrawDensities(uint32_t order, double sinr, uint32_t count)
{
    Eigen::ArrayXcd points(1U << order);
    RealMatrix bits(order, points.size());
    for (uint32_t label = 0; label < points.size(); ++label)
    {
        points[label] = Modulate(order, label);
        for (uint32_t bit = 0; bit < order; ++bit)
        {
            bits(bit, label) = (label >> bit) & 1;
        }
    }
    points *= std::sqrt(sinr / points.abs2().mean());
    std::mt19937 random(order);
    std::normal_distribution<double> noise(0, std::sqrt(0.5));
    RealVector densities(count);
    for (uint32_t i = 0; i < count; ++i)
    {
        const uint32_t sent = random() % points.size();
        const auto received = points[sent] + std::complex<double>{noise(random), noise(random)};
        const RealVector likelihoods = (-(points - received).abs2()).exp();
        const RealVector ones = bits * likelihoods / likelihoods.sum();
        densities[i] = 0;
        for (uint32_t bit = 0; bit < order; ++bit)
        {
            densities[i] += std::log2(2 * (bits(bit, sent) > 0 ? ones[bit] : 1 - ones[bit]));
        }
    }
    return densities;
}

CELL_FREE_TEST(TenPercentPointsMeetLdpcSimulations)
{
    const std::string path = GetCasePath("bler/sionna.csv");
    const RealVector tables = ReadColumn(path, "table");
    const RealVector indices = ReadColumn(path, "mcs");
    const RealVector bits = ReadColumn(path, "block_bits");
    RealVector errorsDb = ReadColumn(path, "sinr_db_at_10pct");
    NS_TEST_ASSERT_MSG_EQ(errorsDb.size(), 72, "points");
    const CodeModel model(CodeModel::FITTED_GAP_DB);
    for (Eigen::Index i = 0; i < errorsDb.size(); ++i)
    {
        const Mcs& mcs = GetMcsTable(std::lround(tables[i])).at(std::lround(indices[i]));
        errorsDb[i] -= 10 * std::log10(model.FindSinr(mcs, bits[i], 0.1));
    }
    NS_TEST_EXPECT_MSG_LT(std::sqrt(errorsDb.array().square().mean()), 0.3, "rms");
    NS_TEST_EXPECT_MSG_LT(errorsDb.cwiseAbs().maxCoeff(), 0.7, "at worst");
}

CELL_FREE_TEST(QamInformationMeetsDrawsOnThePlane)
{
    for (const auto& [order, sinrDb] : {std::pair(2U, -6.1),
                                        {2, 3.1},
                                        {4, 0.4},
                                        {4, 9.9},
                                        {6, 7.6},
                                        {6, 17.1},
                                        {8, 12.4},
                                        {8, 22.9}})
    {
        const uint32_t count = order < 8 ? 10000 : 4000;
        const Eigen::ArrayXd densities = DrawDensities(order, FromDb(sinrDb), count);
        const Eigen::ArrayXd squares = (densities - densities.mean()).square();
        const Information found = GetQamInformation(order, FromDb(sinrDb));
        NS_TEST_EXPECT_MSG_EQ_TOL(found.mean,
                                  densities.mean(),
                                  4 * std::sqrt(squares.mean() / count),
                                  order << " bits at " << sinrDb);
        NS_TEST_EXPECT_MSG_EQ_TOL(found.variance,
                                  squares.mean(),
                                  4 * std::sqrt((squares - squares.mean()).square().mean() / count),
                                  order << " bits at " << sinrDb);
    }
}

CELL_FREE_TEST(QamInformationKeepsItsLimits)
{
    // QPSK is two binary inputs, and those reach half a bit at an Eb/N0 of 0.187 dB.
    EXPECT_CLOSE(GetQamInformation(2, FromDb(0.187)).mean, 1, 5e-4, "rate one half");
    EXPECT_CLOSE(GetQamInformation(2, 1e-5).mean, 1e-5 / M_LN2, 2e-3, "weak QPSK");
    EXPECT_CLOSE(GetQamInformation(2, 1e-5).variance, 2e-5 / M_LN2 / M_LN2, 3e-3, "weak QPSK");
    for (uint32_t order : {2, 4, 6, 8})
    {
        NS_TEST_EXPECT_MSG_EQ(GetQamInformation(order, 0).mean, 0, order);
        EXPECT_CLOSE(GetQamInformation(order, 1e9).mean, 1.0 * order, 1e-9, order);
        double last = 0;
        for (int step = -20; step < 20; ++step)
        {
            const double sinr = FromDb(1.9 * step);
            const double mean = GetQamInformation(order, sinr).mean;
            NS_TEST_EXPECT_MSG_GT(mean, last - 1e-12, order << " bits at " << sinr);
            NS_TEST_EXPECT_MSG_LT(mean, 1.001 * std::log2(1 + sinr), order << " bits at " << sinr);
            last = mean;
        }
    }
    EXPECT_REFUSAL(GetQamInformation(3, 1), "2, 4, 6 or 8");
}

CELL_FREE_TEST(TablesHaveTheStandardsEfficiencies)
{
    struct Entry
    {
        uint32_t table;
        uint32_t index;
        uint32_t order;
        double se; //!< As TS 38.214 prints it
    };

    for (const auto& [table, index, order, se] : {Entry{1, 0, 2, 0.2344},
                                                  {1, 9, 2, 1.3262},
                                                  {1, 10, 4, 1.3281},
                                                  {1, 16, 4, 2.5703},
                                                  {1, 17, 6, 2.5664},
                                                  {1, 28, 6, 5.5547},
                                                  {2, 0, 2, 0.2344},
                                                  {2, 5, 4, 1.4766},
                                                  {2, 11, 6, 2.7305},
                                                  {2, 20, 8, 5.3320},
                                                  {2, 26, 8, 7.1602},
                                                  {2, 27, 8, 7.4063},
                                                  {3, 0, 2, 0.0586},
                                                  {3, 14, 2, 1.1758},
                                                  {3, 15, 4, 1.3281},
                                                  {3, 21, 6, 2.5664},
                                                  {3, 28, 6, 4.5234}})
    {
        const Mcs& mcs = GetMcsTable(table).at(index);
        NS_TEST_EXPECT_MSG_EQ(mcs.order, order, table << ' ' << index);
        NS_TEST_EXPECT_MSG_EQ_TOL(mcs.GetSe(), se, 6e-5, table << ' ' << index);
    }
    for (uint32_t table : {1, 2, 3})
    {
        NS_TEST_EXPECT_MSG_EQ(GetMcsTable(table).size(), (table == 2 ? 28U : 29U), table);
    }
    EXPECT_REFUSAL(GetMcsTable(0), "1, 2 and 3");
    EXPECT_REFUSAL(GetMcsTable(4), "1, 2 and 3");
}

CELL_FREE_TEST(LongBlockFailsIfOneCodeBlockDoes)
{
    // Each code block is one deviation above its bits, so it fails with Q(1).
    constexpr double each = 0.158655253931457;
    for (const auto& [bits, codeBlocks] :
         {std::pair(1.0, 1), {8448, 1}, {8449, 2}, {16896, 2}, {16897, 3}, {100000, 12}})
    {
        EXPECT_CLOSE(CodeModel::GetFailure(bits, {bits + 30 * codeBlocks, 900.0 * codeBlocks}),
                     1 - std::pow(1 - each, codeBlocks),
                     1e-9,
                     bits);
    }
    const CodeModel model(1);
    const Mcs& mcs = GetMcsTable(2)[12];
    const double sinr = model.FindSinr(mcs, 6000, 0.1);
    EXPECT_CLOSE(model.GetFailure(mcs, 18000, sinr), 1 - 0.9 * 0.9 * 0.9, 1e-3, "three of 6000");
    NS_TEST_EXPECT_MSG_EQ(model.GetFailure(mcs, 18000, 0), 1, "no signal");
    NS_TEST_EXPECT_MSG_EQ(model.GetFailure(mcs, 18000, 1e9), 0, "no noise");
}

CELL_FREE_TEST(GapShiftsTheCurves)
{
    for (const Mcs& mcs : {GetMcsTable(3).front(), GetMcsTable(2).back()})
    {
        for (double failure : {1e-6, 0.01, 0.5})
        {
            const double sinr = CodeModel(0).FindSinr(mcs, 1000, failure);
            EXPECT_CLOSE(CodeModel(0).GetFailure(mcs, 1000, sinr), failure, 1e-3, mcs.GetSe());
            EXPECT_CLOSE(CodeModel(3.7).FindSinr(mcs, 1000, failure),
                         FromDb(3.7) * sinr,
                         1e-5,
                         mcs.GetSe());
        }
    }
}

CELL_FREE_TEST(MenuPicksTheFastestSchemeThatMeetsTheTarget)
{
    const CodeModel model(1);
    for (const auto& [table, target, samples] :
         {std::tuple(1U, 0.1, 19000.0), {2, 0.01, 19000}, {3, 0.3, 200}})
    {
        const McsMenu menu(table, 1, target, samples);
        for (int step = -50; step < 90; ++step)
        {
            const double sinr = FromDb(0.37 * step);
            double best = 0;
            for (const Mcs& mcs : GetMcsTable(table))
            {
                const bool meets = model.GetFailure(mcs, samples * mcs.GetSe(), sinr) <= target;
                best = std::max(best, meets ? mcs.GetSe() : 0);
            }
            const auto index = menu.Pick(sinr);
            NS_TEST_EXPECT_MSG_EQ((index ? menu.GetTable()[*index].GetSe() : 0),
                                  best,
                                  table << ' ' << sinr);
            NS_TEST_EXPECT_MSG_EQ((sinr >= menu.GetLeastSinr()), (best > 0), table << ' ' << sinr);
            NS_TEST_EXPECT_MSG_EQ_TOL(menu.GetMeanSe(sinr),
                                      (1 - target) * best,
                                      1e-12,
                                      table << ' ' << sinr);
        }
    }
}

CELL_FREE_TEST(MenusFunctionsUndoEachOther)
{
    for (uint32_t table : {1, 2, 3})
    {
        const McsMenu menu(table, 1, 0.1, 19000);
        const double most = 0.9 * GetMcsTable(table).back().GetSe();
        for (int step = 1; step < 100; ++step)
        {
            const double se = most * step / 100;
            const double sinr = menu.FindSinr(se);
            NS_TEST_EXPECT_MSG_GT_OR_EQ(menu.GetMeanSe(sinr), se, "it reaches the se");
            NS_TEST_EXPECT_MSG_LT(menu.GetMeanSe(0.999999 * sinr), se, "no less SINR does");
            NS_TEST_EXPECT_MSG_EQ(menu.FindSinr(menu.GetMeanSe(sinr)), sinr, "and back");
            const uint32_t index = menu.Pick(sinr).value();
            NS_TEST_EXPECT_MSG_EQ(menu.RoundDown(menu.GetTable()[index].GetSe() + 1e-6), index, se);
        }
        NS_TEST_EXPECT_MSG_EQ(menu.FindSinr(0), 0, "nothing needs nothing");
        NS_TEST_EXPECT_MSG_EQ(std::isinf(menu.FindSinr(1.001 * most)), true, "above the table");
        NS_TEST_EXPECT_MSG_EQ(menu.RoundDown(0), 0, "below the table");
        NS_TEST_EXPECT_MSG_EQ(menu.GetHighestSe(), GetMcsTable(table).back().GetSe(), table);
    }
}

} // namespace

} // namespace ns3::cellfree
