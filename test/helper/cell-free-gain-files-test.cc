// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/files/gains/cell-free-gain-arrays.h"
#include "../../helper/files/gains/cell-free-gain-readers.h"
#include "../cell-free-test-network.h"

#include "ns3/cell-free-gain-timeline.h"
#include "ns3/simulator.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-gain-files");

RealMatrix
FromDb(const RealMatrix& db)
{
    return Eigen::pow(10, db.array() / 10);
}

bool
IsSame(const RealMatrix& a, const RealMatrix& b)
{
    return a.rows() == b.rows() && a.cols() == b.cols() &&
           ((a - b).array().abs() <= 1e-13 * b.array()).all();
}

bool
IsSample(const RealMatrix& gains)
{
    return IsSame(gains, FromDb(RealMatrix{{-90, -110}, {-112, -95}, {-101, -104}}));
}

std::string
GetSample(const std::string& name)
{
    return GetCasePath("gain-files/" + name);
}

LoadedGains
Parse(const std::string& bytes, GainUnit unit = GainUnit::DB)
{
    std::istringstream stream(bytes);
    GainScale scale(unit, 1e-12);
    return ParseAnyGains(stream, "g", "", scale);
}

std::string
GetNotes(const std::string& bytes, GainUnit unit = GainUnit::DB)
{
    const auto notes = Parse(bytes, unit).notes;
    return notes.empty() ? "" : notes.front();
}

#define EXPECT_NOTE(notes, fragment)                                                               \
    NS_TEST_EXPECT_MSG_NE((notes).find(fragment), std::string::npos, (notes))

CELL_FREE_TEST(OtherProgramsFilesAreRead)
{
    for (const std::string name : {"numpy-f8.npy",
                                   "numpy-f4-big.npy",
                                   "numpy-f2.npy",
                                   "numpy-i1.npy",
                                   "numpy-i2-big.npy",
                                   "numpy-i8.npy",
                                   "numpy-fortran.npy",
                                   "numpy-long.txt",
                                   "octave-one.txt",
                                   "octave-several.txt:G",
                                   "octave-several.txt:whole",
                                   "octave-several.mat:G",
                                   "octave-several.mat:whole",
                                   "scipy-v4.mat",
                                   "scipy-v5.mat",
                                   "scipy-packed.mat",
                                   "h5py-v73.mat"})
    {
        if (name.find(".mat") != std::string::npos && !CanReadMatFiles())
        {
            EXPECT_REFUSAL(ReadGains(GetSample(name)), "writematrix");
            continue;
        }
        NS_TEST_EXPECT_MSG_EQ(IsSample(ReadGains(GetSample(name))), true, name);
    }
    NS_TEST_EXPECT_MSG_EQ(IsSample(ReadGains(GetSample("numpy-loss-u1.npy"), GainUnit::LOSS_DB)),
                          true,
                          "losses");
    WriteFile("run", "-1");
    NS_TEST_EXPECT_MSG_EQ(
        IsSample(ReadGains(WriteFile("run:1", ReadBytes(GetSample("numpy-f8.npy"))))),
        true,
        "a path that exists is taken whole");
}

CELL_FREE_TEST(ArraysThatAreNoGainsAreNamed)
{
    EXPECT_REFUSAL(ReadGains(GetSample("numpy-complex.npy")), "complex");
    EXPECT_REFUSAL(ReadGains(GetSample("numpy-3d.npy")), "3 dimensions (3 x 2 x 2)");
    EXPECT_REFUSAL(ReadGains(GetSample("numpy.npz")), "numpy.save");
    EXPECT_REFUSAL(ReadGains(GetSample("numpy-f8.npy:G")), "leave out :G");
    for (const char* ending : {"txt", CanReadMatFiles() ? "mat" : "txt"})
    {
        const std::string path = GetSample("octave-several.") + ending;
        EXPECT_REFUSAL(ReadGains(path), "'G' (3 x 2)");
        EXPECT_REFUSAL(ReadGains(path + ":list"), "no variable 'list'");
        EXPECT_REFUSAL(ReadGains(path + ":setup"), "no array of numbers");
        EXPECT_REFUSAL(ReadGains(path + ":H"), "complex");
        EXPECT_REFUSAL(ReadGains(path + ":cube"), "3 dimensions");
        EXPECT_REFUSAL(ReadGains(path + ":places"), "row 1, column 1 of 'places' is 0");
    }
}

CELL_FREE_TEST(BrokenBinaryFilesAreRefused)
{
    std::string npy = ReadBytes(GetSample("numpy-f8.npy"));
    EXPECT_REFUSAL(Parse(npy + npy), "one array to a file");
    EXPECT_REFUSAL(Parse(npy.replace(npy.find("(3, 2)"), 16, "(9000, 5000), } ")), "cut short");
    EXPECT_REFUSAL(Parse(npy.replace(npy.find("(9000"), 16, "(99000, 5000), }")), "past the limit");
    for (const std::string name : {"numpy-f8.npy", "scipy-v4.mat", "scipy-v5.mat", "h5py-v73.mat"})
    {
        const std::string bytes = ReadBytes(GetSample(name));
        for (std::size_t size = 7; size < bytes.size(); size += 1 + bytes.size() / 40)
        {
            EXPECT_REFUSAL(ReadGains(WriteFile(name, bytes.substr(0, size))), name);
        }
    }
    if (!CanReadMatFiles())
    {
        return;
    }
    std::string hdf = ReadBytes(GetSample("h5py-v73.mat"));
    hdf[1489] = 3; // HDF5 1.10 crashes on it, or reads other memory
    EXPECT_REFUSAL(ReadGains(WriteFile("g.mat", hdf)), "g.mat");
    std::string plain = ReadBytes(GetSample("scipy-v5.mat"));
    plain[161] = 0x7f; // Some 32,000 rows
    EXPECT_REFUSAL(ReadGains(WriteFile("g.mat", plain)), "size does not match");
    const std::string packed = ReadBytes(GetSample("scipy-packed.mat"));
    for (std::size_t i = 128; i < packed.size(); ++i)
    {
        std::string damaged = packed;
        damaged[i] ^= 4;
        bool right = true;
        GetRefusal([&] { right = IsSample(ReadGains(WriteFile("g.mat", damaged) + ":G")); });
        NS_TEST_EXPECT_MSG_EQ(right, true, "wrong gains from a flipped bit in byte " << i);
    }
}

CELL_FREE_TEST(LabelsDecideTheLayout)
{
    for (const char* text :
         {"ap,user,gain\nAP0,UE0,-90\nAP0,UE1,-110\nAP1,UE0,-112\nAP1,UE1,-95\nAP2,UE0,-101\nAP2,"
          "UE1,-104\n",
          "ap,user,gain\nAP10,b,-101\nAP2,a,-110\nAP9,b,-112\nAP9,a,-95\nAP2,b,-90\nAP10,a,-104",
          "Drive 1\nGain (dB);x;UE id;AP "
          "id\n-104,0;5;2;3\n-90;5;1;1\n-110;5;2;1\n-112;5;1;2\n-95;5;2;2\n-101;5;1;3\n",
          ",ap,ue,gain_db\n0,101,7,-90\n1,101,9,-110\n2,205,7,-112\n3,205,9,-95\n4,307,7,-101\n5,"
          "307,9,-104\n",
          "user,AP0,AP1,AP2\nUE0,-90,-112,-101\nUE1,-110,-95,-104\n",
          "a,b,c,user\n-90,-112,-101,UE0\n-110,-95,-104,UE1\n",
          "AP 1,AP 2,AP 3\n-90,-112,-101\n-110,-95,-104\n",
          "user,a,b,c\n17,-90,-112,-101\n40,-110,-95,-104\n",
          "user,0,1\nAP0,-90,-110\nAP1,-112,-95\nAP2,-101,-104\n",
          "site_id,x_m,lon,u0,u1,height\n7,-5,-111.8,-90,-110,-3\n9,-6,-111.9,-112,-95,-3\n4,-7,-"
          "111.7,-101,-104,-3\n"})
    {
        bool same = false;
        const std::string outcome =
            GetRefusal([&] { same = IsSample(Parse(text).history.initial); });
        NS_TEST_EXPECT_MSG_EQ(same, true, outcome << '\n' << text);
    }
    const std::string gaps = "ap,user,gain\n0,0,-90\n1,2,-100\n";
    NS_TEST_EXPECT_MSG_EQ(
        IsSame(Parse(gaps).history.initial, RealMatrix{{1e-9, 0, 0}, {0, 0, 1e-10}}),
        true,
        "a missing pair is no link");
    EXPECT_NOTE(GetNotes(gaps), "1 of the users 0 to 2");
    EXPECT_NOTE(GetNotes("ap,user,gain\nAP0,a,-90\nAP0*,b,-91\n"), "no common pattern");
    EXPECT_REFUSAL(Parse(gaps + "0,0,-91\n"), "line 4: AP '0' and user '0' already have");
    EXPECT_REFUSAL(Parse(gaps + "0,1\n"), "line 4: this row has 2 cells");
    EXPECT_REFUSAL(Parse(gaps + "0,1,NaN\n"), "line 4: gain is 'NaN'");
    EXPECT_REFUSAL(Parse(gaps + "-1,1,-90\n"), "line 4: ap is '-1'");
    EXPECT_REFUSAL(Parse("user,gain\nUE0,-90\nUE0,-91\n"), "header ap,user,gain");
    EXPECT_REFUSAL(Parse("ap,user,rsrp\n0,0,-90\n"), "no column named gain");
    EXPECT_REFUSAL(Parse("a,b,-90\na,c,-91\nd,b,-92\n"), "header ap,user,gain");
    EXPECT_REFUSAL(Parse("1,1,-9\n1,2,-9\n2,1,-9\n", GainUnit::OVER_NOISE_DB),
                   "header ap,user,gain");
    EXPECT_REFUSAL(Parse("x,y\n100.5,200\n", GainUnit::LOSS_DB), "coordinates");
    EXPECT_REFUSAL(Parse("time_s,u0,u1\n0,-90,-91\n1,-92,-93\n"), "time_s,ap,user,gain");
    EXPECT_REFUSAL(Parse("time_s,ap,user,gain\n1.7e9,0,0,-90\n"), "subtract the first");
}

CELL_FREE_TEST(TheWholeFileDecidesTheAdviceOnUnits)
{
    NS_TEST_EXPECT_MSG_EQ(
        IsSample(Parse("0.0,-20\n-22,-5\n-11,-14\n", GainUnit::OVER_NOISE_DB).history.initial),
        true,
        "the noise is -90 dBm");
    EXPECT_REFUSAL(ReadGains(GetSample("numpy-f8.npy"), GainUnit::OVER_NOISE_DB),
                   "need the noise power");
    EXPECT_REFUSAL(Parse("12.5,-31\n-28.4,6.2\n"), "fits --gainUnit=over-noise-db");
    EXPECT_REFUSAL(Parse("12.5,-31\n-28.4,6.2\n", GainUnit::LOSS_DB),
                   "fits --gainUnit=over-noise-db");
    EXPECT_REFUSAL(Parse("1e-9,2e-11\n3e-12,37.5\n", GainUnit::LINEAR),
                   "line 2: cell 2 is '37.5', but a linear gain is from 0 to 1; it is the only");
    EXPECT_REFUSAL(Parse("1e-9,2e-11\n", GainUnit::OVER_NOISE_DB), "fits --gainUnit=linear");
    EXPECT_NOTE(GetNotes("-22.5,-41\n"), "too strong");
    EXPECT_NOTE(GetNotes("-100,-110\n", GainUnit::OVER_NOISE_DB), "far below the noise");
    EXPECT_NOTE(GetNotes("0.000000 0.000001\n", GainUnit::LINEAR), "%f");
    NS_TEST_EXPECT_MSG_EQ(GetNotes("-55,-120\n"), "", "one close pair is ordinary");
    EXPECT_REFUSAL(SolveWithFlags({"--gains=" + WriteFile("g.txt", "0.000000 0.000000\n"),
                                   "--gainUnit=linear",
                                   "--out=" + GetPath("out")}),
                   "all gains are 0");
}

CELL_FREE_TEST(LongTablesAreReadAcrossPieces)
{
    std::string text = "ap,user,gain\r\n";
    RealMatrix db(300, 100);
    for (int i = 0; i < db.size(); ++i)
    {
        db(i) = -70 - i % 61;
        text += Concat(i % 300, ',', i / 300, ',', db(i), "\r\n");
    }
    NS_TEST_EXPECT_MSG_EQ(IsSame(Parse(text).history.initial, FromDb(db)), true, "all rows");
    EXPECT_REFUSAL(Parse(text + "0,0,x"), "line 30002:");
}

CELL_FREE_TEST(AChannelFollowsATimeline)
{
    const std::string path =
        WriteFile("g.csv",
                  "time_ms,ap,user,gain\n300,0,0,-Inf\n0,0,0,-90\n100,1,0,-100\n100,0,0,-110\n");
    EXPECT_REFUSAL(ReadGains(path), "GainTimeline");
    GainTimeline timeline = GainTimeline::Read(path);
    EXPECT_REFUSAL(timeline.Add(MilliSeconds(299), 0, 0, 1e-9), "order of time");
    EXPECT_REFUSAL(timeline.Add(Seconds(1), 2, 0, 1e-9), "no pair");
    timeline.Add(MilliSeconds(400), 1, 0, 1e-8);
    TestNetwork net(2, 1);
    net.Install();
    const auto channel = net.network.GetChannel();
    timeline.Install(channel);
    timeline.Add(MilliSeconds(400), 0, 0, 1);
    const std::vector<std::pair<double, RealMatrix>> expected{{0.0999, RealMatrix{{1e-9}, {0}}},
                                                              {0.1, RealMatrix{{1e-11}, {1e-10}}},
                                                              {0.3, RealMatrix{{0}, {1e-10}}},
                                                              {0.5, RealMatrix{{0}, {1e-8}}}};
    for (const auto& [timeS, gains] : expected)
    {
        RunUntil(timeS);
        NS_TEST_EXPECT_MSG_EQ(IsSame(channel->GetGains(), gains), true, "at " << timeS);
    }
    NS_TEST_EXPECT_MSG_EQ(IsSame(timeline.GetGains(MilliSeconds(100)), expected[1].second),
                          true,
                          "looking back");
}

CELL_FREE_TEST(GainsOverTimeDriveAPacketRun)
{
    const auto run = [this](const std::string& rows) {
        const std::string path = WriteFile("g.csv", "time_s,ap,user,gain\n" + rows);
        return RunUplink("--traffic=saturated --simTime=0.4s --gains=" + path, GetPath("out"))
            .users[0];
    };
    const User steady = run("0,0,0,-100\n");
    const User cut = run("0,0,0,-100\n0.2,0,0,-Inf\n");
    EXPECT_CLOSE(cut.linkMbps, steady.linkMbps / 2, 0.06, "a link for half of the time");
    EXPECT_CLOSE(cut.analyticalMbps, steady.analyticalMbps / 2, 0.06, "the same in closed form");
    const User late = run("0.15,0,0,-100\n");
    NS_TEST_EXPECT_MSG_GT(late.linkMbps, 0, "the controller finds a new link");
    NS_TEST_EXPECT_MSG_LT(late.linkMbps, steady.linkMbps * 0.25 / 0.39, "but not before it exists");
}

} // namespace

} // namespace ns3::cellfree
