// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/files/cell-free-output.h"
#include "../../helper/files/cell-free-parsers.h"
#include "../cell-free-test-support.h"

#include "ns3/cell-free-rate.h"

#include <filesystem>
#include <iomanip>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-files");

RealMatrix
ParseText(const std::string& text, GainUnit unit = GainUnit::DB)
{
    return ParseGains({"g.csv", text}, unit);
}

std::string
ToUtf16(const std::string& ascii, bool bigEndian, bool mark)
{
    std::string bytes = mark ? (bigEndian ? "\xfe\xff" : "\xff\xfe") : "";
    for (char c : ascii)
    {
        bytes += bigEndian ? std::string{'\0', c} : std::string{c, '\0'};
    }
    return bytes;
}

CELL_FREE_TEST(GainsReadAlikeInEveryForm)
{
    const RealMatrix expected =
        Eigen::pow(10, RealMatrix{{-100.5, -110, -90.25}, {-120, -95.5, -130}}.array() / 10);
    const std::string plain = "-100.5,-110,-90.25\n-120,-95.5,-130\n";
    const std::vector<std::string> forms{
        plain,
        "-100.5;-110;-90.25\n-120;-95.5;-130",
        "-100.5\t-110\t-90.25\t\n-120\t-95.5\t-130\t\n",
        "   -100.5   -110  -90.25\n   -120     -95.5 -130  \n",
        "-100.5, -110, -90.25,\n-120,\t-95.5,\t-130,\n",
        "-100,5;-110;-90,25\n-120;-95,5;-130\n",
        "-100,5\t-110\t-90,25\n-120\t-95,5\t-130\n",
        "-100,5 -110 -90,25\n-120 -95,5 -130\n",
        "\"-100,5\",-110,\"-90,25\"\n-120,\"-95,5\",-130\n",
        "-1.005e+02,-1.1E2,-9025e-2\n-1.2e2,-9.55e1,-1.3e2\n",
        "\u2212100.5,\u2212110,\u221290.25\n\u2212120,\u221295.5,\u00a0\u2212130\n",
        "\xef\xbb\xbf" + plain,
        ToUtf16(plain, false, true),
        ToUtf16(plain, true, true),
        ToUtf16(plain, false, false),
        "Ger\344t,a,b,c\nS\374d,\226100.5,-110,-90.25\nNord,-120,-95.5,-130\n",
        "-100.5,-110,-90.25\r\n-120,-95.5,-130\r\n",
        "-100.5,-110,-90.25\r-120,-95.5,-130\r",
        "# by NumPy\n% by MATLAB\n-100.5,-110,-90.25 # first\n# between\n-120,-95.5,-130\n",
        "\n-100.5,-110,-90.25\n,,\n  \n-120,-95.5,-130\n\n",
        "Campus gains\n" + plain,
        "Gains for 2 APs, 2026,,\n" + plain,
        "Run 3\n-100.5 -110 -90.25\n-120 -95.5 -130\n",
        "user 0,user 1,user 2\n" + plain,
        "user 0 user 1 user 2\n-100.5 -110 -90.25\n-120 -95.5 -130\n",
        "0,1,2\n" + plain,
        ",0,1,2\n0,-100.5,-110,-90.25\n1,-120,-95.5,-130\n",
        "Title\nap,u0,u1,u2\n\"AP, north\",-100.5,-110,-90.25\nAP 1,-120,-95.5,-130\n",
        "AP,u0,u1,u2\n101,-100.5,-110,-90.25\n205,-120,-95.5,-130\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" -100.5 -110 -90.25\n\"2\" -120 -95.5 -130\n",
        "a,b,c,Name\n-100.5,-110,-90.25,north\n-120,-95.5,-130,south\n",
        "sep=|\n-100.5|-110|-90.25\n-120|-95.5|-130\n",
        ",-100.5,-110,-90.25\n,-120,-95.5,-130\n"};
    for (std::size_t i = 0; i < forms.size(); ++i)
    {
        RealMatrix gains;
        const std::string outcome = GetRefusal([&] { gains = ParseText(forms[i]); });
        NS_TEST_EXPECT_MSG_EQ(
            (gains.rows() == 2 && gains.cols() == 3 && gains.isApprox(expected, 1e-14)),
            true,
            "form " << i << ": " << outcome);
    }
    NS_TEST_EXPECT_MSG_EQ(ReadGains(WriteFile("a folder/my gains.csv", plain)).isApprox(expected),
                          true,
                          "a path with spaces");
    NS_TEST_EXPECT_MSG_EQ(
        ParseText("100.5,110,90.25\n120,95.5,130\n", GainUnit::LOSS_DB).isApprox(expected),
        true,
        "losses");
    NS_TEST_EXPECT_MSG_EQ(ParseText("-100,5\n-90,25\n").rows(),
                          2,
                          "one column with decimal commas");
    for (const auto& [text, unit] : {std::pair("-Inf,-100", GainUnit::DB),
                                     {"inf,100", GainUnit::LOSS_DB},
                                     {"0,1e-10", GainUnit::LINEAR}})
    {
        const RealMatrix gains = ParseText(text, unit);
        NS_TEST_EXPECT_MSG_EQ(gains(0, 0), 0, "no link: " << text);
        EXPECT_CLOSE(gains(0, 1), 1e-10, 1e-14, text);
    }
}

CELL_FREE_TEST(MistakesInGainsAreNamed)
{
    for (const auto& mistake : std::vector<std::pair<std::string, std::string>>{
             {"-100,-110\n-120\n", "g.csv, line 2: this row has 1 cells, but line 1 has 2"},
             {"-100,-110\n-120,-90,-95\n", "line 2: this row has 3 cells"},
             {"a,b\nAP,-100\nAP2,-100,-90\n", "line 2: this row has 2 cells"},
             {"-100,,-110\n-120,-90,-95\n", "line 1: cell 2 is empty"},
             {",-100,-110\n-120,-90,-95\n", "line 1: cell 1 is empty"},
             {"-100,-110,\n-120,-90,-95\n", "line 1: cell 3 is empty"},
             {"a,b,c\n-100,-110,\n-120,-90,\n", "line 2: cell 3 is empty"},
             {"AP 0,-100\nAP 1,-120\nTotal,-220\n", "line 3: the row 'Total' sums up"},
             {"NaN,NaN\n-120,-90\n", "line 1: cell 1 is 'NaN'"},
             {"#N/A,-100\n-120,-90\n", "line 1: cell 1 is '#N/A'"},
             {"-100,abc\n-120,-90\n", "line 1: cell 2 is 'abc'"},
             {"abc,-100\n-120,-90\n", "line 1: cell 1 is 'abc'"},
             {"-1O0\n-120\n", "line 1: cell 1 is '-1O0'"},
             {"-100;-1.234\n-120,5;-90\n", "line 2: '-120,5' has another decimal mark"},
             {"", "g.csv: the file is empty"},
             {"# nothing\n\n", "the file is empty"},
             {"a,b\n", "no row of numbers"},
             {std::string("PK\x03\x04\x14\0\0", 7), "not a text file"},
             {"100,110\n", "--gainUnit=loss-db"},
             {"1e-10,1e-11\n", "--gainUnit=linear"},
             {"-100.5,0\n", "cell 2 is '0', but a gain in dB is negative"},
             {"-100,Inf\n", "or -Inf for no link; it is the only such value"}})
    {
        EXPECT_REFUSAL(ParseText(mistake.first), mistake.second);
    }
    EXPECT_REFUSAL(ParseText("a,40,title\n150,2ed\n", GainUnit::LINEAR),
                   "line 2: cell 1 is '150,2ed'");
    EXPECT_REFUSAL(ParseText("-100", GainUnit::LINEAR), "--gainUnit=db");
    EXPECT_REFUSAL(ParseText("1e-10", GainUnit::LOSS_DB), "--gainUnit=linear");
    EXPECT_REFUSAL(ParseText("0\n1e-10\n", GainUnit::LINEAR), "header or a gain");
    EXPECT_REFUSAL(ParseText("100,5\n90,25\n", GainUnit::LOSS_DB), "decimal commas");
    EXPECT_REFUSAL(ReadGains(GetPath("absent.csv")), "absent.csv: cannot be read");
    EXPECT_REFUSAL(ReadGains(GetPath("")), "a folder");
    std::filesystem::resize_file(WriteFile("huge.csv", "-100"), TextFile::MAX_BYTES + 1);
    EXPECT_REFUSAL(ReadGains(GetPath("huge.csv")), "past the limit of 256 MiB");
}

CELL_FREE_TEST(RandomGainsSurviveRandomForms)
{
    SplitMix random(1);
    for (int trial = 0; trial < 600; ++trial)
    {
        const GainUnit unit = GAIN_UNITS[random.Below(3)].first;
        const std::string separator = std::array{",", ";", "\t", "  "}[random.Below(4)];
        const std::string end = std::array{"\n", "\r\n", "\r", "\n\n"}[random.Below(4)];
        const bool decimalCommas = separator != "," && random.Below(2) == 0;
        const uint32_t names = random.Below(3);
        const uint32_t header = random.Below(3);
        RealMatrix gains(1 + random.Below(5), 2 + random.Below(4));
        std::string text = random.Below(2) == 0 ? "My gains" + end : "% note" + end;
        for (Eigen::Index k = 0; header > 0 && k < gains.cols(); ++k)
        {
            text += Concat(k > 0       ? separator
                           : names > 0 ? "name" + separator
                                       : "",
                           header == 1 ? "u" : "",
                           k,
                           k + 1 == gains.cols() ? end : "");
        }
        for (Eigen::Index m = 0; m < gains.rows(); ++m)
        {
            text += names == 0 ? "" : Concat(names == 1 || header == 0 ? "ap" : "", m, separator);
            for (Eigen::Index k = 0; k < gains.cols(); ++k)
            {
                gains(m, k) =
                    random.Below(10) == 0 && k > 0 ? 0 : std::pow(10, -7 - 8 * random.Uniform());
                const double db = 10 * std::log10(gains(m, k));
                std::string cell = Concat(std::setprecision(16),
                                          unit == GainUnit::LINEAR ? gains(m, k)
                                          : unit == GainUnit::DB   ? db
                                                                   : -db);
                std::replace(cell.begin(), cell.end(), '.', decimalCommas ? ',' : '.');
                text += cell + (k + 1 < gains.cols() ? separator : end);
            }
        }
        RealMatrix read;
        const bool wide = random.Below(4) == 0;
        const std::string outcome =
            GetRefusal([&] { read = ParseText(wide ? ToUtf16(text, false, true) : text, unit); });
        const bool same = read.rows() == gains.rows() && read.cols() == gains.cols() &&
                          ((read - gains).array().abs() <= 1e-13 * gains.array()).all();
        NS_TEST_EXPECT_MSG_EQ(same, true, outcome << '\n' << text);
    }
}

CELL_FREE_TEST(PositionsComeByNameOrByOrder)
{
    const auto parse = [](const std::string& text) { return ParsePositions({"p.csv", text}); };
    for (const char* text : {"10,20.5\n300,40\n",
                             "x,y\n10,20.5\n300,40\n",
                             "Name;Y (m);X (m)\na;20,5;10\nb;40;300\n",
                             "# y x\n20.5 10\n40 300\n",
                             "0,1\n10,20.5\n300,40\n",
                             ",0,1\n0,10,20.5\n1,300,40\n",
                             ",x,y,site\n0,10,20.5,a\n1,300,40,b\n",
                             "AP sites\na,10,20.5\nb,300,40\n",
                             "x,y\nm,m\n10,20.5\n300,40\n"})
    {
        std::vector<Vector> positions;
        const std::string outcome = GetRefusal([&] { positions = parse(text); });
        NS_TEST_EXPECT_MSG_EQ((positions == std::vector<Vector>{{10, 20.5, 0}, {300, 40, 0}}),
                              true,
                              text << outcome);
    }
    NS_TEST_EXPECT_MSG_EQ(parse("10,20,15\n").at(0).z, 15, "a height");
    EXPECT_REFUSAL(parse("lat,lon\n40.76,-111.84\n"),
                   "line 1: positions are latitude and longitude");
    EXPECT_REFUSAL(parse("x,y\n40.7612,-111.8421\n40.7655,-111.8470\n"),
                   "look like latitude and longitude");
    EXPECT_REFUSAL(parse("x_km,y_km\n1,2\n"), "no columns named x and y");
    EXPECT_REFUSAL(parse("0,10,20\n1,30,40\n"), "an index or x");
    EXPECT_REFUSAL(parse("5,10,20,30,40\n"), "5 numbers");
    EXPECT_REFUSAL(parse("5,Inf\n"), "no coordinate");
}

CELL_FREE_TEST(AllocationsRoundTrip)
{
    SplitMix random(2);
    const Snapshot snapshot = MakeRandomSnapshot(random, 5, 4, 2, "1,2,high");
    Allocation allocation = MakeRandomAllocation(random, snapshot, true);
    WriteAllocation(GetPath("new/folder"), snapshot, allocation);
    const RealVector se =
        ComputeUplinkSe(snapshot, ReadAllocation(GetPath("new/folder"), snapshot.GetAdcs(), 4));
    NS_TEST_EXPECT_MSG_EQ(se.isApprox(ComputeUplinkSe(snapshot, allocation), 1e-13),
                          true,
                          "the same rates");
    allocation.links.clear();
    WriteAllocation(GetPath("new/folder"), snapshot, allocation);
    NS_TEST_EXPECT_MSG_EQ(ReadAllocation(GetPath("new/folder"), snapshot.GetAdcs(), 4).links.size(),
                          0,
                          "no link");

    const auto powers = [](const std::string& text) { return ParsePowers({"users.csv", text}, 2); };
    const auto links = [](const std::string& text) {
        return ParseLinks({"links.csv", text}, {ParseAdcList("1,2"), ParseAdcList("1")}, 2);
    };
    NS_TEST_EXPECT_MSG_EQ((powers("POWER;User\n0,25;1\n1;0\n") == RealVector{{1, 0.25}}),
                          true,
                          "any case and order");
    const Link link = links("Antenna_1,user,antenna 0,AP,Weight\nTRUE,1,0,0.0,-0.5\n").at(0);
    NS_TEST_EXPECT_MSG_EQ(
        (link.ap == 0 && link.user == 1 && link.weight == -0.5 && link.antennas == 2),
        true,
        "any case and order");
    EXPECT_REFUSAL(powers("user,power\n0,100\n1,1\n"), "line 2: the power is '100'");
    EXPECT_REFUSAL(powers("user,power\n0,1\n0,1\n"), "line 3: user 0 is on line 2 too");
    EXPECT_REFUSAL(powers("user,power\n1,1\n2,1\n"), "from 0 to 1");
    EXPECT_REFUSAL(powers("user,power\n0,1\n"), "1 users, but the network has 2");
    EXPECT_REFUSAL(powers("0,1\n1,1\n"), "no column named power");
    const std::string header = "ap,user,weight,antenna_0,antenna_1\n";
    EXPECT_REFUSAL(links("ap,user,weight,antenna_0\n0,0,1,1\n"), "--adcBits");
    EXPECT_REFUSAL(links(header + "2,0,1,1,0\n"), "line 2: the AP is '2'");
    EXPECT_REFUSAL(links(header + "0,0,1,2,0\n"), "an antenna is '2'");
    EXPECT_REFUSAL(links(header + "1,0,1,0,1\n"), "only 1 antennas");
    EXPECT_REFUSAL(links(header + "0,0,1,1,0\n0,0,1,0,1\n"),
                   "line 3: AP 0 and user 0 are linked twice");
}

CELL_FREE_TEST(MobilityTracesBecomeWaypoints)
{
    const auto parse = [](const std::string& text) { return ParseMobilityTrace({"t.tcl", text}); };
    const std::string start =
        "$node_(0) set X_ 10.0\r\n$node_(0) set Y_ 20.0\r\n$node_(0) set Z_ 0\r\n";
    const auto paths =
        parse("# BonnMotion\n" + start +
              "$ns_ at 0.0 \"$node_(0) setdest 10.0 20.0 0.00\"\n"
              "$ns_ at 1.0 \"$node_(0) setdest 110.0 20.0 10.0\"\n"
              "$ns_ at 5.0 \"$node_(0) setdest 50.0 50.0 15.0\"\n"
              "$node_(1) set X_ 5\n$node_(1) set Y_ 6\n$ns_ at 2 \"$node_(1) set X_ 70\"\n");
    NS_TEST_ASSERT_MSG_EQ(paths.size(), 2, "nodes");
    const std::vector<Waypoint> expected{{Seconds(0), {10, 20, 0}},
                                         {Seconds(1), {10, 20, 0}},
                                         {Seconds(5), {50, 20, 0}},
                                         {Seconds(7), {50, 50, 0}}};
    NS_TEST_ASSERT_MSG_EQ(paths[0].size(), expected.size(), "the second move cuts the first short");
    for (std::size_t i = 0; i < expected.size(); ++i)
    {
        NS_TEST_EXPECT_MSG_EQ(paths[0][i].time, expected[i].time, "waypoint " << i);
        NS_TEST_EXPECT_MSG_LT(CalculateDistance(paths[0][i].position, expected[i].position),
                              1e-9,
                              "waypoint " << i);
    }
    NS_TEST_EXPECT_MSG_EQ(
        (paths[1].size() == 3 && paths[1][1].position.x == 5 && paths[1][2].position.x == 70),
        true,
        "a jump");
    EXPECT_REFUSAL(parse(""), "empty");
    EXPECT_REFUSAL(parse(start + "0.0 10 20 1.0 30 40\n"), "line 4");
    EXPECT_REFUSAL(parse(start + "$ns_ at 1 \"$node_(0) setdest 1 2 -3\"\n"), "line 4: '-3'");
    EXPECT_REFUSAL(parse(start + "$ns_ at 1 \"$node_(1) setdest 1 2 3\"\n"), "node 1 has no start");
    EXPECT_REFUSAL(parse(start + "$node_(2) set X_ 1\n"), "node 1 is nowhere");
}

CELL_FREE_TEST(AnglesReadAlikeInEveryForm)
{
    const RealMatrix gains{{1e-10, 0}, {1e-11, 1e-12}};
    const RealMatrix azimuths = M_PI * RealMatrix{{0.5, 0}, {-0.25, 1}};
    for (const std::string text :
         {"ap,user,azimuth_rad\n0,0,1.57079633\n1,0,-0.78539816\n1,1,3.14159265\n",
          "0 0 1.57079633\n1 0 -0.78539816\n1 1 3.14159265\n",
          "Azimuth (deg);UE;gain;AP id\n180;1;-120;1\n90;0;-100;0\n-45,0;0;-110;1\n",
          "ap,user,az [\u00b0]\nAP1,UE1,90\nAP2,UE1,-45\nAP2,UE2,180\n"})
    {
        const Fading read = ReadAngles(WriteFile("a.csv", text), gains);
        NS_TEST_EXPECT_MSG_LT((read.azimuths - azimuths).norm(), 1e-7, text);
        NS_TEST_EXPECT_MSG_EQ(read.elevations.isZero(), true, text);
    }
    const auto read = [&](const std::string& text) {
        return ReadAngles(WriteFile("a.csv", text), gains);
    };
    const std::string start = "ap,user,azimuth_rad,elevation_deg\n0,0,1,0\n1,0,2,30\n";
    EXPECT_CLOSE(read(start + "1,1,3,0\n").elevations(1, 0), M_PI / 6, 1e-12, "its own unit");
    EXPECT_REFUSAL(read(start), "line 3: the angles end with no row for AP 1 and user 1");
    EXPECT_REFUSAL(read(start + "2,1,3,0\n"), "line 4: AP 2 and user 1 do not fit");
    EXPECT_REFUSAL(read(start + "1,-1,3,0\n"), "line 4: user is '-1'");
    EXPECT_REFUSAL(read(start + "1,0,3,0\n"), "line 4: AP 1 and user 0 are on line 3 too");
    EXPECT_REFUSAL(read(start + "1,1,135,0\n"), "line 4: azimuth_rad is '135'");
    EXPECT_REFUSAL(read(start + "1,1,3,inf\n"), "line 4: elevation_deg is 'inf'");
    EXPECT_REFUSAL(read(start + "1,1,nan,0\n"), "line 4: cell 3");
    EXPECT_REFUSAL(read("ap,user,azimuth\n0,0,1\n"), "line 1: the column 'azimuth' has no unit");
    EXPECT_REFUSAL(read("ap,user,az_rad,az_deg\n0,0,1,57\n"), "keep one");
    EXPECT_REFUSAL(read("ap,user,gain\n0,0,1\n"), "no column named azimuth_rad");
    EXPECT_REFUSAL(read("ap,user,azimuth_rad\n"), "no row follows");
}

CELL_FREE_TEST(KFactorsThatLookLikeLabelsAreValues)
{
    const RealMatrix expected{{0, 1, 2}, {1, 0, 20.5}, {2, 1, 0}};
    const auto read = [this](const std::string& text) {
        return ReadKFactors(WriteFile("k.csv", text), 3, 3);
    };
    for (const std::string text :
         {"0,1,2\n1,0,20.5\n2,1,0\n",
          "0,1,2\n0,1,2\n1,0,20.5\n2,1,0\n",
          ",0,1,2\n0,0,1,2\n1,1,0,20.5\n2,2,1,0\n",
          ";AP0;AP1;AP2\nUE0;0;1;2\nUE1;1;0;1\nUE2;2;20,5;0\n",
          "user,ap,gain,K-factor\n1,0,-9,1\n2,0,-9,2\n0,1,-9,1\n2,1,-9,20.5\n0,2,-9,2\n1,2,-9,1\n"})
    {
        NS_TEST_EXPECT_MSG_EQ((read(text) == expected), true, text);
    }
    EXPECT_REFUSAL(read("0,1,2\n1,0,-3\n2,1,0\n"), "line 2: cell 3 is '-3', but a K-factor");
    EXPECT_REFUSAL(read("0,1,2\n1,0,inf\n2,1,0\n"), "line 2: cell 3 is 'inf', but a K-factor");
    EXPECT_REFUSAL(read("5,1,2\n1,0,3\n"), "for 2 APs and 3 users do not fit");
    EXPECT_REFUSAL(read("ap,user,k\n0,0,-3\n"), "line 2: k is '-3', but a K-factor");
    EXPECT_REFUSAL(read("ap,user,k_db\n0,0,3\n"), "no column named k_factor");
}

CELL_FREE_TEST(FittedWeightsAreStored)
{
    SplitMix random(3);
    const Snapshot snapshot = MakeRandomSnapshot(random, 3, 2, 2, "1,high");
    Allocation allocation = MakeRandomAllocation(random, snapshot, true);
    for (bool fits : {true, false})
    {
        allocation.fitsWeights = fits;
        WriteAllocation(GetPath("a"), snapshot, allocation);
        NS_TEST_EXPECT_MSG_EQ(ReadAllocation(GetPath("a"), snapshot.GetAdcs(), 2).fitsWeights,
                              fits,
                              "read back");
        NS_TEST_EXPECT_MSG_EQ((ReadBytes(GetPath("a/links.csv")).find("fits") != std::string::npos),
                              fits,
                              "a column only where it is needed");
    }
    WriteFile("a/links.csv",
              "ap,user,weight,antenna_0,antenna_1,fits_weights\n0,0,1,1,1,1\n0,1,1,1,1,0\n");
    EXPECT_REFUSAL(ReadAllocation(GetPath("a"), snapshot.GetAdcs(), 2), "line 3: fits_weights");
}

CELL_FREE_TEST(FilesAppearWholeOrNotAtAll)
{
    const std::string path = WriteFile("only/result.csv", "old\n");
    {
        CsvFile abandoned(path, "a,b");
        abandoned.AddRow(1, 2);
    }
    NS_TEST_EXPECT_MSG_EQ(ReadBytes(path), "old\n", "nothing is lost");
    NS_TEST_EXPECT_MSG_EQ(std::distance(std::filesystem::directory_iterator(GetPath("only")), {}),
                          1,
                          "nothing is left over");
    CsvFile file(path, "a,b");
    file.AddRow(1, 1.0 / 3);
    file.Commit();
    NS_TEST_EXPECT_MSG_EQ(ReadBytes(path), "a,b\n1,0.333333333333333\n", "committed");
}

} // namespace

} // namespace ns3::cellfree
