// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sweep-run.h"

#include "../../../helper/files/cell-free-output.h"
#include "../../../model/base/cell-free-random.h"
#include "../../../model/optimize/cell-free-schemes.h"
#include "../../../model/radio/cell-free-combiner-kinds.h"
#include "../../../model/radio/fading/cell-free-block-ages.h"
#include "cell-free-console.h"
#include "cell-free-idle-settings.h"
#include "cell-free-stale-files.h"

#include "ns3/cell-free-pilots.h"
#include "ns3/cell-free-rate.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <deque>
#include <filesystem>

namespace ns3::cellfree
{

namespace
{

enum TableIndex
{
    RESULTS,
    HISTORIES,
    USER_RESULTS
};

constexpr const char* KEY_COLUMNS = "study,drop,aps,ues,kappa,users_per_ap,energy_budget,scheme,";

/// File names and columns, by TableIndex.
constexpr std::array<std::pair<const char*, const char*>, 3> TABLES{
    {{"sweep.csv", "sum_se,effective_sum_se,min_se,energy_w,budget_w,sree,solve_s"},
     {"convergence.csv", "iteration,objective"},
     {"user-se.csv", "user,se"}}};

/// The study combiners adds these to every table, since nothing else tells its points apart.
constexpr const char* COMBINER_COLUMNS = ",combiner,adc_bits";

/// The same for the study speed, whose result is a bit rate.
constexpr const char* SPEED_COLUMNS = ",combiner,speed_mps,slot_ms,coherence_length,sum_rate_mbps";

/// A name for everything that decides a unit's numbers, so that no other run's units are reused.
std::string
Fingerprint(const Flags& flags)
{
    const char* environment = std::getenv("NS_ATTRIBUTE_DEFAULT");
    std::string settings = Concat(DescribeCode(),
                                  ' ',
                                  RngSeedManager::GetSeed(),
                                  ' ',
                                  RngSeedManager::GetRun(),
                                  ' ',
                                  environment ? environment : "");
    for (const auto& [name, value] : flags.GetGiven())
    {
        const auto irrelevant = {"study", "drops", "shard", "out", "RngRun", "RngSeed"};
        if (std::find(irrelevant.begin(), irrelevant.end(), name) == irrelevant.end())
        {
            settings += Concat(' ', name, '=', value);
        }
    }
    uint64_t hash = 0;
    for (char c : settings)
    {
        hash = SplitMix::Hash(hash + static_cast<uint8_t>(c));
    }
    return Concat(std::hex, hash);
}

} // namespace

SweepRun::SweepRun(const Arguments& arguments)
    : flags("cell-free-sweep",
            "Runs studies, with every scheme or combiner on the same random drops."),
      system(flags)
{
    flags.AddChoice("study", "Which study", m_study, STUDIES);
    flags.AddInteger("drops", "Random drops for each point", m_drops, 1, 1000000);
    flags.Add("shard",
              "I/N does every Nth drop from the Ith, with I from 0",
              "0/1",
              [this](const std::string& text) { ParseShard(text); });
    // Without these flags a study runs several schemes and budgets.
    flags.WithdrawDefault("scheme");
    flags.WithdrawDefault("energyBudget");
    flags.Parse(arguments);
    for (const char* flag : {"gains", "apPositions", "uePositions", "origin", "angles"})
    {
        flags.Forbid(flag, "a sweep draws its own drops");
    }
    Require(!system.fading.HasKFactorFile(),
            "--kFactor: a sweep draws its own drops, which no file fits; give a linear value or "
            "distance");
    std::ostringstream unused;
    system.sites.Read(unused);
    system.fading.Resolve(system.aps, system.ues, unused);
    flags.Forbid("allocation", "a sweep optimises each drop");

    PlanStudies();
    // Drop by drop, so that an interrupted sweep has some of every study, and its pace is even.
    for (uint32_t drop = 0; drop < m_drops; ++drop)
    {
        for (const auto& entry : m_points)
        {
            m_units.push_back({Choose(STUDIES, entry.first), drop});
        }
    }
    m_fingerprint = Fingerprint(flags);
    m_unitFolder = JoinPath(system.out, "drops-" + m_fingerprint);
    BlameFlag("--out", [this] { PrepareFolder(system.out); });
    ReviewFlags();
    BlameFlag("--out", [this] { PrepareFolder(m_unitFolder); });
}

void
SweepRun::PlanStudies()
{
    SystemDefaults defaults;
    const bool searchable =
        CanUseCombiner(Scheme::EXHAUSTIVE, defaults.radio) || flags.IsSet("scheme");
    Require(searchable || m_study != Study::EXHAUSTIVE,
            "--study, --combiner: the exhaustive search finds the optimum only for the combiner "
            "mr; use mr, or another study");
    m_skipsExhaustive = !searchable && m_study == Study::ALL;
    for (const auto& [study, name] : STUDIES)
    {
        const bool inAll = study != Study::ALL && study != Study::COMBINERS &&
                           study != Study::SPEED && (study != Study::EXHAUSTIVE || searchable);
        if (m_study == Study::ALL ? inAll : m_study == study)
        {
            m_points[name] = ListPoints(study, flags, system);
            for (const auto& point : m_points[name])
            {
                defaults.adcs = point.adcs;
                defaults.radio.combiner = point.combiner;
                const auto check = [&](Scheme scheme) {
                    defaults.scheme = scheme;
                    system.CheckFit(defaults, point.aps, point.users, point.usersPerAp);
                };
                check(point.schemes.back());
                if (std::count(point.schemes.begin(), point.schemes.end(), Scheme::UC_JOINT) > 0)
                {
                    check(Scheme::UC_JOINT);
                }
            }
        }
    }
}

void
SweepRun::ReviewFlags()
{
    RunFacts facts;
    for (const auto& [name, points] : m_points)
    {
        facts.studies[Choose(STUDIES, name)] = points;
    }
    if (m_study == Study::SPEED)
    {
        Require(!flags.IsSet("ageing") || FadingFlags::IsAgeing(),
                "--ageing: the study speed is about ageing; leave the flag out");
        system.fading.GetCarrierHz(); // Refuses one that cannot be read
        flags.WithdrawDefault("ageing");
        flags.WithdrawDefault("speed");
    }
    facts.usersMove = system.fading.GetSpeed() > 0;
    ReportIdleSettings(flags, system.fading, facts);
    system.fading.NoteOddities(m_study != Study::SPEED);
    if (m_skipsExhaustive)
    {
        Note("the study exhaustive is left out, since it is for --combiner=mr alone");
    }

    const SystemDefaults defaults;
    const uint32_t usersPerAp = defaults.GetProblemSettings(system.ues).usersPerAp;
    for (const auto& [name, points] : m_points)
    {
        for (const auto& point : points)
        {
            for (const auto& [flag, holds] :
                 {std::pair("aps", point.aps == system.aps),
                  {"ues", point.users == system.ues},
                  {"usersPerAp", point.usersPerAp == usersPerAp},
                  {"combiner", point.combiner == defaults.radio.combiner},
                  {"adcBits", ToString(point.adcs) == ToString(defaults.adcs)}})
            {
                if (!holds)
                {
                    flags.WithdrawDefault(flag);
                }
            }
        }
    }
}

void
SweepRun::ParseShard(const std::string& text)
{
    const auto parts = Split(text, '/');
    const uint64_t shard = ToInteger(parts.front()).value_or(UINT64_MAX);
    const uint64_t shards = parts.size() == 2 ? ToInteger(parts.back()).value_or(0) : 0;
    Require(shard < shards, "'", text, "' is not I/N with I from 0 to N - 1, such as 0/4");
    m_shard = shard;
    m_shards = shards;
}

std::string
SweepRun::GetUnitPath(const Unit& unit) const
{
    return JoinPath(m_unitFolder, Concat(NameOf(STUDIES, unit.study), '-', unit.drop, ".rows"));
}

std::string
SweepRun::DescribeChannel() const
{
    return system.fading.Describe(m_study != Study::SPEED);
}

Snapshot
SweepRun::MakeSnapshot(const StudyPoint& point,
                       const RandomLayout& layout,
                       const SystemDefaults& defaults) const
{
    const RealMatrix gains = layout.DrawGains(point.aps, point.users, system.sites.side);
    RadioParameters radio = defaults.radio;
    radio.combiner = point.combiner;
    Fading fading = system.fading.Make(layout, point.aps, point.users);
    if (const auto& motion = point.motion)
    {
        radio.coherenceLength = motion->coherenceLength;
        fading.dopplerCycles.setConstant(
            point.users,
            CountDopplerCycles(motion->speed, system.fading.GetCarrierHz(), motion->slotS));
    }
    const auto pilots = AssignPilots(defaults.pilotRule,
                                     gains,
                                     radio.pilotLength,
                                     layout.GetSeed(RandomLayout::Purpose::PILOTS));
    return Snapshot(gains, point.adcs, pilots, radio).WithFading(std::move(fading));
}

void
SweepRun::Compute(const Unit& unit) const
{
    SystemDefaults defaults;
    const RandomLayout layout(unit.drop);
    WholeFile file(GetUnitPath(unit));
    for (const auto& point : m_points.at(NameOf(STUDIES, unit.study)))
    {
        const Snapshot snapshot = MakeSnapshot(point, layout, defaults);
        defaults.radio.combiner = point.combiner;
        std::string bits = ToString(point.adcs);
        std::replace(bits.begin(), bits.end(), ',', ' ');
        const double high =
            std::count_if(point.adcs.begin(), point.adcs.end(), std::mem_fn(&Adc::IsHigh));
        SolverOptions options = defaults.solverOptions;
        options.seed = layout.GetSeed(RandomLayout::Purpose::SCHEME);
        for (Scheme scheme : point.schemes)
        {
            ProblemSettings settings = defaults.GetProblemSettings(point.users);
            settings.usersPerAp =
                ServesAll(scheme) ? point.users : std::min(point.usersPerAp, point.users);
            settings.energyBudget = point.energyBudget;
            const Stopwatch watch;
            const Problem problem(snapshot, settings);
            const Solution solution = Solve(problem, scheme, options);
            const double seconds = watch.GetSeconds();

            const RealVector se = ComputeUplinkSe(snapshot, solution.allocation);
            const auto writeRow = [&](TableIndex table, const auto&... values) {
                WriteCsvRow(file.stream,
                            table,
                            NameOf(STUDIES, unit.study),
                            unit.drop,
                            point.aps,
                            point.users,
                            high / point.adcs.size(),
                            point.usersPerAp,
                            point.energyBudget,
                            ToString(scheme),
                            values...);
            };
            const auto write = [&](TableIndex table, const auto&... values) {
                if (unit.study == Study::COMBINERS)
                {
                    writeRow(table, values..., NameOf(COMBINERS, point.combiner), bits);
                }
                else if (const auto& motion = point.motion)
                {
                    writeRow(table,
                             values...,
                             NameOf(COMBINERS, point.combiner),
                             motion->speed,
                             1e3 * motion->slotS,
                             motion->coherenceLength,
                             snapshot.GetRadio().GetBitRate(se.sum()) / 1e6);
                }
                else
                {
                    writeRow(table, values...);
                }
            };
            const double drawW = defaults.powerModel.GetDrawW(snapshot, solution.allocation);
            write(RESULTS,
                  se.sum(),
                  se.sum() / settings.usersPerAp,
                  se.minCoeff(),
                  drawW,
                  problem.GetBudgetW(),
                  drawW > 0 ? se.sum() / drawW : 0,
                  seconds);
            const bool followed =
                (unit.study == Study::CONVERGENCE || unit.study == Study::EXHAUSTIVE) &&
                scheme != Scheme::EXHAUSTIVE;
            for (std::size_t i = 0; followed && i < solution.history.size(); ++i)
            {
                write(HISTORIES, i, solution.history[i]);
            }
            for (uint32_t k = 0; point.listsUsers && k < point.users; ++k)
            {
                write(USER_RESULTS, k, se[k]);
            }
        }
    }
    file.Commit();
}

void
SweepRun::WriteTables() const
{
    std::deque<CsvFile> tables;
    for (const auto& [name, columns] : TABLES)
    {
        tables.emplace_back(JoinPath(system.out, name),
                            Concat(KEY_COLUMNS,
                                   columns,
                                   m_study == Study::COMBINERS ? COMBINER_COLUMNS : "",
                                   m_study == Study::SPEED ? SPEED_COLUMNS : ""));
    }
    for (const auto& unit : m_units)
    {
        std::ifstream rows(GetUnitPath(unit));
        for (std::string row; std::getline(rows, row);)
        {
            const std::size_t table = row.size() > 2 ? row[0] - '0' : tables.size();
            Require(table < tables.size(),
                    GetUnitPath(unit),
                    ": the file is damaged; delete it, and run the sweep again");
            tables[table].AddRow(row.substr(2));
        }
    }
    for (auto& table : tables)
    {
        table.Commit();
    }
}

SweepRun::Tally
SweepRun::Run()
{
    // Whole drops would leave shards idle if there are few, and plain turns could give one shard
    // every unit of the slowest study. So each drop starts one shard further on.
    std::vector<Unit> missing;
    Tally tally;
    for (std::size_t i = 0; i < m_units.size(); ++i)
    {
        if ((m_units[i].drop + i % m_points.size()) % m_shards != m_shard)
        {
            continue;
        }
        if (std::filesystem::exists(GetUnitPath(m_units[i])))
        {
            ++tally.reused;
        }
        else
        {
            missing.push_back(m_units[i]);
        }
    }
    WriteTables();
    const std::string suffix = m_shards > 1 ? Concat("-shard-", m_shard) : "";
    RecordRun(system.out, flags, suffix);
    RetireStaleFiles(system.out,
                     flags.GetProgram(),
                     {Concat("run-", flags.GetProgram(), suffix, ".txt")},
                     Concat('-', m_fingerprint, "-of-", m_shards, '-'),
                     Concat(m_shard));
    Progress progress("drops", missing.size(), true);
    Stopwatch sinceTables;
    double tablesS = 0;
    for (const auto& unit : missing)
    {
        Compute(unit);
        progress.Show(++tally.computed);
        // The tables are kept current for as long as that takes a small share of the time.
        if (tally.computed == missing.size() || sinceTables.GetSeconds() > 20 * tablesS)
        {
            const Stopwatch watch;
            WriteTables();
            tablesS = watch.GetSeconds();
            sinceTables = {};
        }
    }
    return tally;
}

} // namespace ns3::cellfree
