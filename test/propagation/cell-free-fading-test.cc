// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/device/cell-free-layers.h"
#include "../cell-free-test-network.h"

#include "ns3/boolean.h"
#include "ns3/cell-free-three-slope-loss-model.h"
#include "ns3/config.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/hybrid-buildings-propagation-loss-model.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/waypoint-mobility-model.h"

#include <csignal>
#include <cstdio>
#include <iostream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-fading");

constexpr double DEGREE = M_PI / 180;
constexpr double CYCLES_PER_SPEED = 0.00633772; //!< 1.9 GHz times 1 ms over the speed of light
constexpr const char* FREQUENCY = "ns3::cellfree::ThreeSlopeLossModel::Frequency";

/// What an action says as it aborts, which it does in a process of its own; or "accepted".
std::string
GetAbort(const std::string& path, const std::function<void()>& action)
{
    std::cout.flush();
    std::fflush(nullptr);
    const pid_t child = fork();
    if (child == 0)
    {
        const rlimit noCore{0, 0};
        setrlimit(RLIMIT_CORE, &noCore);
        if (std::freopen(path.c_str(), "w", stderr))
        {
            action();
        }
        _exit(0);
    }
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && WIFSIGNALED(status) &&
                   WTERMSIG(status) == SIGABRT
               ? ReadBytes(path)
               : "accepted";
}

#define EXPECT_ABORT(statements, fragment)                                                         \
    do                                                                                             \
    {                                                                                              \
        const std::string said = GetAbort(GetPath("abort.txt"), [&] { statements; });              \
        NS_TEST_EXPECT_MSG_NE(said.find(fragment),                                                 \
                              std::string::npos,                                                   \
                              "expected '" << (fragment) << "' in '" << said << "'");              \
    } while (false)

/// Two APs, 10 m high at x = 0 and x = 60, and two users. One decision is made on the true gains.
class Rig : public TestNetwork
{
  public:
    using Attributes = std::vector<std::pair<std::string, std::string>>;

    enum class Users
    {
        STANDING,
        DRIVING, //!< User 0 is a car that starts at (30, 0, 10), and user 1 stands
        NOWHERE  //!< They have no mobility models, and the gains are fixed
    };

    explicit Rig(const Attributes& attributes, Users users = Users::STANDING)
        : TestNetwork(2, 2)
    {
        for (const auto& [name, value] : attributes)
        {
            helper.SetChannelAttribute(name, StringValue(value));
        }
        helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
        helper.SetControllerAttribute("Period", TimeValue(Time(0)));
        helper.SetOptimizerAttribute("Scheme", StringValue("uc-full"));
        helper.SetControllerAttribute("Objective", StringValue("sum-se"));
        if (users != Users::STANDING)
        {
            ues = NodeContainer(CreateObject<Node>(),
                                users == Users::DRIVING ? ues.Get(1) : CreateObject<Node>());
        }
        if (users == Users::DRIVING)
        {
            car = CreateObject<ConstantVelocityMobilityModel>();
            ues.Get(0)->AggregateObject(car);
            car->SetPosition({30, 0, 10});
            car->SetVelocity({0, 50, 0});
        }
        InstallDevices();
        channel = network.GetChannel();
        if (users == Users::NOWHERE)
        {
            channel->SetGains(RealMatrix::Constant(2, 2, 1e-11));
        }
        Simulator::Stop(Seconds(10)); // The script has more to come
    }

    Rig(const Rig&) = delete;

    ~Rig()
    {
        Simulator::Destroy();
    }

    uint64_t GetSerial() const
    {
        return channel->GetLayers().GetShapes()->GetSerial();
    }

    Ptr<CellFreeChannel> channel;
    Ptr<ConstantVelocityMobilityModel> car;
};

double
GetFrequency(Ptr<PropagationLossModel> loss)
{
    DoubleValue value;
    loss->GetAttribute("Frequency", value);
    return value.Get();
}

CELL_FREE_TEST(SettingsAreRead)
{
    NS_TEST_EXPECT_MSG_EQ((ParseAngularSpread("") || ParseAngularSpread("none")), false, "none");
    EXPECT_CLOSE(ParseAngularSpread("15")->elevation, M_PI / 12, 1e-15, "EL is AZ");
    NS_TEST_EXPECT_MSG_EQ(ParseAngularSpread("180, 0")->azimuth, M_PI, "the most");
    NS_TEST_EXPECT_MSG_EQ(ParseAngularSpread("180, 0")->elevation, 0, "the least");
    for (const char* bad : {"-1", "5,-1", "181", "5,", ",5", "1,2,3", "nan", "wide", "15deg"})
    {
        EXPECT_REFUSAL(ParseAngularSpread(bad), "0 to 180");
    }
    NS_TEST_EXPECT_MSG_EQ(ParseKFactor("0").IsRician(), false, "Rayleigh");
    NS_TEST_EXPECT_MSG_EQ(ParseKFactor("2.5").value, 2.5, "linear");
    NS_TEST_EXPECT_MSG_EQ(ParseKFactor("distance").byDistance, true, "by distance");
    for (const char* bad : {"-1", "", "inf", "nan", "3dB"})
    {
        EXPECT_REFUSAL(ParseKFactor(bad), "not negative");
    }
}

CELL_FREE_TEST(AnglesFollowPositionsAndHeadings)
{
    // A triangle of 30, 40 and 50 m on the ground, and one of 50, 120 and 130 m above it.
    const std::vector<Vector> aps(3, {100, 200, 121});
    const LinkGeometry links =
        MeasureLinks(aps, {{130, 240, 1}, {100, 200, 1}}, {0, 90, 270}, {0, 15, 2});
    EXPECT_CLOSE(links.azimuths(0, 0), 53.130102 * DEGREE, 1e-7, "from the x axis");
    EXPECT_CLOSE(links.azimuths(1, 0), -36.869898 * DEGREE, 1e-7, "from the y axis");
    EXPECT_CLOSE(links.azimuths(2, 0), 143.130102 * DEGREE, 1e-7, "behind the array");
    EXPECT_CLOSE(links.elevations(0, 0), -std::asin(12.0 / 13), 1e-12, "below");
    EXPECT_CLOSE(links.distances(0, 0), 130.0, 1e-12, "in space");
    EXPECT_CLOSE(links.elevations(0, 1), -M_PI_2, 1e-12, "right under the AP");
    const LinkGeometry same = MeasureLinks({{1, 2, 3}}, {{1, 2, 3}}, {0}, {});
    NS_TEST_EXPECT_MSG_EQ(same.azimuths(0, 0) + same.elevations(0, 0), 0, "at one spot");
    EXPECT_REFUSAL(MeasureLinks(aps, aps, {0}, {}), "1 headings for 3 APs");

    const RealMatrix k = ComputeKFactors(Eigen::Vector3d(0, 100, 1100));
    EXPECT_CLOSE(k(0), 19.952623, 1e-7, "13 dB");
    EXPECT_CLOSE(k(1), 10.0, 1e-12, "10 dB");
    EXPECT_CLOSE(k(2), 0.01, 1e-12, "-20 dB");
}

CELL_FREE_TEST(LossModelGivesWrapAroundAndHeights)
{
    const auto loss = CreateObjectWithAttributes<ThreeSlopeLossModel>("WrapSide",
                                                                      DoubleValue(1000),
                                                                      "ApHeight",
                                                                      DoubleValue(52),
                                                                      "UeHeight",
                                                                      DoubleValue(2));
    const Terrain terrain = FindTerrain(loss);
    const LinkGeometry flat =
        MeasureLinks({{10, 990, 0}}, {{980, 30, 0}, {3980, -1970, 0}}, {0}, terrain);
    for (int k = 0; k < 2; ++k)
    {
        EXPECT_CLOSE(flat.azimuths(0, k), 126.869898 * DEGREE, 1e-7, "30 m back and 40 m on");
        EXPECT_CLOSE(flat.elevations(0, k), -M_PI_4, 1e-12, "the model's heights");
    }
    EXPECT_CLOSE(MeasureLinks({{0, 0, 0}}, {{0, 0, 12}}, {0}, terrain).distances(0, 0),
                 40.0,
                 1e-12,
                 "only users have heights");
    EXPECT_CLOSE(MeasureLinks({{0, 0, 12}}, {{0, 0, 0}}, {0}, terrain).distances(0, 0),
                 12.0,
                 1e-12,
                 "users on the ground");
    const Terrain other = FindTerrain(CreateObject<FriisPropagationLossModel>());
    NS_TEST_EXPECT_MSG_EQ(MeasureLinks({{0, 0, 0}}, {{980, 0, 0}}, {0}, other).distances(0, 0),
                          980,
                          "another model");
}

CELL_FREE_TEST(CarrierIsOneSetting)
{
    const auto look = [](const Rig::Attributes& attributes) {
        Rig rig(attributes, Rig::Users::DRIVING);
        rig.channel->SetAttribute("Ageing", BooleanValue(true));
        const double before = rig.channel->GetGains()(0, 1);
        RunUntil(0.01);
        return std::array{before,
                          rig.channel->GetGains()(0, 1),
                          rig.channel->GetFading().dopplerCycles[0]};
    };
    const auto usual = look({});
    const auto doubled = look({{"Carrier", "3.8e9"}});
    EXPECT_CLOSE(usual[2], 50 * CYCLES_PER_SPEED, 1e-6, "1.9 GHz");
    EXPECT_CLOSE(doubled[2], 100 * CYCLES_PER_SPEED, 1e-6, "3.8 GHz");
    // COST-231 Hata loses 33.9 - 1.1 x 1.65 + 1.56 dB for each decade of frequency.
    EXPECT_CLOSE(usual[1] / doubled[1], std::pow(2, 3.3645), 1e-9, "the loss model shares it");
    NS_TEST_EXPECT_MSG_EQ(doubled[0], doubled[1], "before the run too");
    Config::SetDefault(FREQUENCY, DoubleValue(3.8e9));
    NS_TEST_EXPECT_MSG_EQ((look({}) == doubled), true, "the model's alone");
    NS_TEST_EXPECT_MSG_EQ((look({{"Carrier", "3.8e9"}}) == doubled), true, "both alike");
    EXPECT_ABORT(look({{"Carrier", "1.9e9"}}), "is 3800 MHz; set only one");
    Config::SetDefault(FREQUENCY, DoubleValue(1.9e9));
    EXPECT_ABORT(look({{"Carrier", "3.8e9"}}), "is 1900 MHz; set only one");
    Config::Reset();

    const Rig rig({{"Carrier", "28e9"}}, Rig::Users::DRIVING);
    rig.channel->GetGains();
    rig.channel->SetAttribute("Carrier", DoubleValue(3.8e9));
    NS_TEST_EXPECT_MSG_EQ(rig.channel->GetGains()(0, 1), doubled[0], "set again after a look");
    RunUntil(0.01);
    PointerValue loss;
    rig.channel->GetAttribute("PropagationLossModel", loss);
    EXPECT_ABORT(loss.GetObject()->SetAttribute("Frequency", DoubleValue(2e9));
                 RunUntil(0.1), "set only one");
}

CELL_FREE_TEST(OtherLossModelsShareTheCarrier)
{
    const auto head = CreateObject<RangePropagationLossModel>();
    EXPECT_CLOSE(FindCarrier(0, head), 1.9e9, 0, "no model has a frequency");
    const auto friis = CreateObject<FriisPropagationLossModel>();
    head->SetNext(friis);
    EXPECT_CLOSE(FindCarrier(0, head), 5.15e9, 0, "that at which the loss is computed");
    ShareCarrier(3.5e9, head);
    EXPECT_CLOSE(GetFrequency(friis), 3.5e9, 0, "one that was left alone follows");
    EXPECT_REFUSAL(ShareCarrier(2e9, head), "ns3::FriisPropagationLossModel is 3500 MHz");
    EXPECT_REFUSAL(ShareCarrier(3500, head), "1e6 to 1e12 Hz");

    const auto own = CreateObject<ThreeSlopeLossModel>();
    own->SetAttribute("Frequency", DoubleValue(1.9e9));
    EXPECT_REFUSAL(ShareCarrier(2e9, own), "is 1900 MHz");

    const auto mute = CreateObject<HybridBuildingsPropagationLossModel>();
    EXPECT_REFUSAL(FindCarrier(0, mute), "cannot be read");
    ShareCarrier(2e9, mute);
    EXPECT_CLOSE(FindCarrier(2e9, mute), 2e9, 0, "the setting");
}

CELL_FREE_TEST(EachEffectIsOffByDefault)
{
    const Rig rig({}, Rig::Users::DRIVING);
    rig.channel->SetAngles(RealMatrix::Ones(2, 2));
    RunUntil(0.01);
    const Fading fading = rig.channel->GetFading();
    NS_TEST_EXPECT_MSG_EQ(fading.spread.has_value(), false, "spread");
    NS_TEST_EXPECT_MSG_EQ(fading.kFactors.size() + fading.azimuths.size() +
                              fading.dopplerCycles.size(),
                          0,
                          "the rest");
    NS_TEST_EXPECT_MSG_EQ(!rig.channel->GetLayers().GetShapes(), true, "no shapes");
}

CELL_FREE_TEST(FadingMovesWithTheGainsWhoeverLooks)
{
    for (int variant = 0; variant < 4; ++variant)
    {
        const Rig rig({{"AngularSpread", "15,5"},
                       {"KFactor", "distance"},
                       {"Ageing", "true"},
                       {"SlotDuration", "2ms"}},
                      Rig::Users::DRIVING);
        rig.network.GetApDevice(1)->SetAttribute("Heading", DoubleValue(90));
        rig.network.GetUeDevice(1)->SetAttribute("Speed", DoubleValue(9));
        RunUntil(0.31);
        if (variant / 2 == 1)
        {
            rig.channel->SetGains(RealMatrix::Constant(2, 2, 1e-11));
        }
        RunUntil(0.61);
        if (variant % 2 == 1)
        {
            rig.GetSerial();
        }
        rig.car->SetVelocity({3, 0, -4});
        RunUntil(0.64);
        const Fading fading = rig.channel->GetFading(); // At 600 ms the car was at (30, 30, 10)
        EXPECT_CLOSE(fading.spread->elevation, 5 * DEGREE, 1e-12, variant);
        EXPECT_CLOSE(fading.azimuths(0, 0), M_PI_4, 1e-9, variant);
        EXPECT_CLOSE(fading.azimuths(1, 0), M_PI_4, 1e-9, variant << ": 135 degrees less 90");
        NS_TEST_EXPECT_MSG_EQ(fading.elevations(0, 0), 0, variant);
        EXPECT_CLOSE(fading.kFactors(0, 0), std::pow(10, 1.3 - 0.09 * M_SQRT2), 1e-9, variant);
        EXPECT_CLOSE(fading.dopplerCycles[0], 100 * CYCLES_PER_SPEED, 1e-6, variant);
        NS_TEST_EXPECT_MSG_EQ(fading.dopplerCycles[1], 0, "a mobility model overrides Speed");
        RunUntil(0.651);
        EXPECT_CLOSE(rig.channel->GetFading().dopplerCycles[0],
                     10 * CYCLES_PER_SPEED,
                     1e-6,
                     variant << ": the new course");
    }
}

CELL_FREE_TEST(UsersWhoSetOffAtTheStartAgeAtOnce)
{
    TestNetwork net(2, 1);
    net.ues = NodeContainer(CreateObject<Node>());
    const auto far = CreateObject<ListPositionAllocator>();
    far->Add(Vector(500, 0, 0));
    MobilityHelper mobility;
    mobility.SetMobilityModel("ns3::RandomWaypointMobilityModel",
                              "Speed",
                              StringValue("ns3::ConstantRandomVariable[Constant=20]"),
                              "Pause",
                              StringValue("ns3::ConstantRandomVariable[Constant=0]"),
                              "PositionAllocator",
                              PointerValue(far));
    mobility.Install(net.ues);
    net.helper.SetChannelAttribute("Ageing", BooleanValue(true));
    net.InstallDevices();
    RunUntil(0.001);
    EXPECT_CLOSE(net.network.GetChannel()->GetFading().dopplerCycles[0],
                 20 * CYCLES_PER_SPEED,
                 1e-6,
                 "in the first slot");
}

CELL_FREE_TEST(WaypointsGiveSpeedsUnderFixedGains)
{
    const Rig rig({{"Ageing", "true"}}, Rig::Users::NOWHERE);
    const auto route =
        CreateObjectWithAttributes<WaypointMobilityModel>("LazyNotify", BooleanValue(true));
    route->AddWaypoint({Seconds(0), {0, 0, 0}});
    route->AddWaypoint({Seconds(0.125), {1, 0, 0}});
    route->AddWaypoint({Seconds(1.125), {1, 40, 0}});
    rig.ues.Get(0)->AggregateObject(route);
    RunUntil(0.16);
    EXPECT_CLOSE(rig.channel->GetFading().dopplerCycles[0],
                 40 * CYCLES_PER_SPEED,
                 1e-6,
                 "the second leg");
}

CELL_FREE_TEST(ShapesAreKeptUntilSomethingChanges)
{
    const Rig rig({{"KFactor", "2"}, {"Ageing", "true"}}, Rig::Users::DRIVING);
    RunUntil(0.01);
    uint64_t serial = rig.GetSerial();
    const auto changes = [&] {
        RunUntil(Simulator::Now().GetSeconds() + 0.1);
        const uint64_t before = std::exchange(serial, rig.GetSerial());
        return before != serial;
    };
    NS_TEST_EXPECT_MSG_EQ(changes(), true, "the car drives");
    const RealMatrix angles = RealMatrix::Identity(2, 2);
    rig.channel->SetAngles(angles);
    NS_TEST_EXPECT_MSG_EQ((rig.channel->GetFading().azimuths == angles), true, "at once");
    NS_TEST_EXPECT_MSG_EQ(changes(), true, "given angles");
    rig.channel->SetAngles(angles);
    rig.network.GetApDevice(0)->SetAttribute("Heading", DoubleValue(10));
    NS_TEST_EXPECT_MSG_EQ(changes(), false, "the same angles, whatever the positions and headings");
    rig.channel->SetKFactors(3 * angles);
    NS_TEST_EXPECT_MSG_EQ(changes(), true, "given K-factors");
    NS_TEST_EXPECT_MSG_EQ(rig.channel->GetFading().kFactors(1, 1), 3, "in place of the attribute");
    rig.car->SetVelocity({});
    NS_TEST_EXPECT_MSG_EQ(changes(), true, "the car stops");
    rig.channel->SetAngles({});
    NS_TEST_EXPECT_MSG_EQ(changes(), true, "back to positions");
    NS_TEST_EXPECT_MSG_EQ(changes(), false, "all stand");
    rig.network.GetApDevice(0)->SetAttribute("Heading", DoubleValue(-10));
    NS_TEST_EXPECT_MSG_EQ(changes(), true, "an AP turns");
    rig.aps.Get(0)->GetObject<MobilityModel>()->SetPosition({5, 5, 5});
    NS_TEST_EXPECT_MSG_EQ(changes(), true, "an AP is moved");
}

CELL_FREE_TEST(UsersWithoutPositionsHaveDrawnAzimuthsAndGivenSpeeds)
{
    const auto run = [this](bool look, int64_t stream) {
        const Rig rig({{"AngularSpread", "10"}, {"Ageing", "true"}}, Rig::Users::NOWHERE);
        if (look)
        {
            rig.channel->GetFading();
        }
        rig.helper.AssignStreams(rig.network, stream);
        const RealMatrix early = look ? rig.channel->GetFading().azimuths : RealMatrix();
        RunUntil(0.12);
        rig.network.GetUeDevice(1)->SetAttribute("Speed", DoubleValue(30));
        const Fading fading = rig.channel->GetLayers().GetShapes()->GetFading();
        EXPECT_CLOSE(fading.dopplerCycles[1], 30 * CYCLES_PER_SPEED, 1e-6, "Speed");
        NS_TEST_EXPECT_MSG_EQ((!look || early == fading.azimuths),
                              true,
                              "what was read is simulated");
        return fading.azimuths;
    };
    NS_TEST_EXPECT_MSG_EQ((run(true, 5) == run(false, 5)), true, "a look changes nothing");
    NS_TEST_EXPECT_MSG_EQ((run(false, 6) == run(false, 5)), false, "another stream");

    // Of 10,000 uniform draws, the mean has a standard error of 0.018, and the mean square of
    // 0.029.
    const RealMatrix drawn = DrawAzimuths(100, 100, 1);
    NS_TEST_EXPECT_MSG_EQ_TOL(drawn.mean(), 0, 0.07, "mean");
    NS_TEST_EXPECT_MSG_EQ_TOL(drawn.array().square().mean(), M_PI * M_PI / 3, 0.12, "mean square");
}

CELL_FREE_TEST(ValuesThatDoNotFitAbort)
{
    const Rig rig({{"KFactor", "distance"}}, Rig::Users::NOWHERE);
    const RealMatrix ones = RealMatrix::Ones(2, 2);
    EXPECT_ABORT(RunUntil(0.01), "KFactor=distance needs the position");
    EXPECT_ABORT(rig.channel->SetAngles(RealMatrix::Ones(3, 2)),
                 "azimuths of 3 by 2 for a network of 2 APs");
    EXPECT_ABORT(rig.channel->SetAngles(ones, RealMatrix::Ones(2, 1)), "elevations of 2 by 1");
    EXPECT_ABORT(rig.channel->SetAngles({}, ones), "elevations need azimuths");
    EXPECT_ABORT(rig.channel->SetAngles(ones * NAN), "must be finite");
    EXPECT_ABORT(rig.channel->SetKFactors(-ones), "cannot be negative");
    EXPECT_ABORT(rig.channel->SetKFactors(RealMatrix::Ones(1, 2)), "K-factors of 1 by 2");
    EXPECT_ABORT(CreateObject<CellFreeChannel>()->SetKFactors(ones), "after Install()");
    rig.channel->SetKFactors(ones);
    RunUntil(0.01);
    NS_TEST_EXPECT_MSG_EQ((rig.channel->GetFading().kFactors == ones),
                          true,
                          "they need no distances");
}

CELL_FREE_TEST(KindOfFadingIsFixedAtTheStart)
{
    {
        const Rig rig({});
        rig.channel->SetKFactors(RealMatrix::Zero(2, 2));
        RunUntil(0.01);
        rig.channel->SetKFactors(RealMatrix::Ones(2, 2));
        EXPECT_ABORT(rig.channel->SetKFactors({}), "cannot change once");
    }
    const Rig rig({});
    RunUntil(0.01);
    EXPECT_ABORT(rig.channel->SetKFactors(RealMatrix::Ones(2, 2)), "cannot change once");
    for (const auto& change : Rig::Attributes{{"Carrier", "2e9"},
                                              {"AngularSpread", "0"},
                                              {"KFactor", "1"},
                                              {"KFactor", "distance"},
                                              {"Ageing", "true"}})
    {
        EXPECT_ABORT(rig.channel->SetAttribute(change.first, StringValue(change.second));
                     RunUntil(0.07);
                     rig.channel->GetGains(), "Ageing cannot change once");
    }
}

CELL_FREE_TEST(SoundingSpreadsAsThePilotsDo)
{
    // With no spread all paths share one direction, so the AP sees sqrt(x) c a + noise, where
    // |a|^2 = N. Along a that is one variable with the power of N x c; the rest is noise.
    constexpr double antennas = 4;
    constexpr double snr = 3;
    constexpr uint32_t blocks = 5;
    constexpr int turns = 40000;
    const auto along = [](double direct, double scattered) {
        return (1 + scattered) * (1 + scattered) + 2 * direct * (1 + scattered);
    };
    const double all = antennas * snr;
    const std::vector<std::tuple<const char*, const char*, double>> variances{
        {"none", "0", antennas * along(0, snr)},
        {"0", "0", along(0, all) + antennas - 1},
        {"0", "3", along(0.75 * all, 0.25 * all) + antennas - 1},
        {"none", "3", along(0.75 * all, 0.25 * snr) + (antennas - 1) * along(0, 0.25 * snr)},
        {"none", "1e300", along(all, 0) + antennas - 1}};
    for (const auto& [spread, kFactor, variance] : variances)
    {
        const Rig rig({{"AngularSpread", spread}, {"KFactor", kFactor}}, Rig::Users::NOWHERE);
        RunUntil(0.01);
        const RadioParameters radio = rig.channel->GetRadioParameters();
        const double pilotSnr = radio.pilotLength * radio.pilotPowerW / radio.noiseW;
        const RealMatrix gains = RealMatrix::Constant(2, 2, snr / pilotSnr);
        NetworkLayers& layers = rig.channel->GetLayers();
        const auto shapes = layers.GetShapes();
        RealVector seen(turns);
        for (int turn = 0; turn < turns; ++turn)
        {
            seen[turn] =
                pilotSnr *
                layers.GetSounder().Sound(gains, shapes.get(), 0, blocks, turn)[1].gains[1];
        }
        EXPECT_CLOSE(seen.mean(), snr, 0.01, spread << ", K " << kFactor);
        EXPECT_CLOSE((seen.array() - snr).square().mean(),
                     variance / (antennas * antennas * blocks),
                     0.04,
                     spread << ", K " << kFactor);
    }
}

} // namespace

} // namespace ns3::cellfree
