// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-run-recorder.h"

#include "../../../model/optimize/cell-free-limiting-users.h"
#include "../../../model/radio/cell-free-turn-rates.h"
#include "cell-free-console.h"
#include "cell-free-energy-flags.h"

#include "ns3/cell-free-files.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

namespace ns3::cellfree
{

namespace
{

constexpr int64_t SAMPLE_INTERVAL_MS = 10;
constexpr int64_t WINDOW_MS = 100;
/// A number, since scripts read every cell as one.
constexpr double NO_MCS = -1;

/// The root mean square in dB, over the links in use that have a gain.
double
GetGainErrorDb(const RealMatrix& trueGains, const Snapshot& believed, const Allocation& allocation)
{
    double squares = 0;
    double count = 0;
    for (const auto& link : allocation.links)
    {
        const double real = trueGains(link.ap, link.user);
        const double estimate = believed.GetGains()(link.ap, link.user);
        if (link.antennas.any() && real > 0 && estimate > 0)
        {
            squares += std::pow(10 * (std::log10(estimate) - std::log10(real)), 2);
            ++count;
        }
    }
    return count > 0 ? std::sqrt(squares / count) : 0;
}

/// The columns, and with two directions the same again for the downlink.
std::string
NameColumns(const std::string& columns, std::size_t directions)
{
    std::string names = columns;
    for (const auto& name : directions > 1 ? Split(columns, ',') : std::vector<std::string>())
    {
        names += ",downlink_" + name;
    }
    return names;
}

/// A user's cells in flows.csv.
std::string
Describe(const UplinkResults::User& user)
{
    std::ostringstream cells;
    WriteCsvRow(cells,
                user.sent,
                user.received,
                user.dropped,
                user.pending,
                user.goodputMbps,
                user.linkMbps,
                user.analyticalMbps,
                user.meanDelayMs,
                user.p95DelayMs,
                user.starved,
                user.blocks.GetErrorRate(),
                user.blocks.GetMeanMcs().value_or(NO_MCS),
                user.blocks.retransmissions);
    return cells.str().substr(0, cells.str().size() - 1);
}

} // namespace

RunRecorder::RunRecorder(const CellFreeNetwork& network,
                         const std::vector<FlowMeter*>& meters,
                         std::string folder)
    : m_network(network),
      m_folder(std::move(folder)),
      m_control(
          JoinPath(m_folder, "control.csv"),
          "time_s,predicted_sum_se,actual_sum_se,energy_w,budget_w,antennas_on,gain_error_db"),
      m_rates(JoinPath(m_folder, "rates.csv"),
              "time_s,user," + NameColumns("link_mbps,analytical_mbps", meters.size())),
      m_power(JoinPath(m_folder, "power.csv"), "time_s,draw_w,aps_awake,offered_mbps")
{
    for (FlowMeter* meter : meters)
    {
        const RealVector zero = RealVector::Zero(meter->flows.size());
        m_accounts.push_back({meter, zero, zero, zero, zero});
    }
    const auto controller = network.GetController();
    controller->TraceConnectWithoutContext("Decision",
                                           MakeCallback(&RunRecorder::RecordDecision, this));
    controller->TraceConnectWithoutContext("Applied",
                                           MakeCallback(&RunRecorder::NoteApplied, this));
    controller->TraceConnectWithoutContext("LeastSeMissed",
                                           MakeCallback(&RunRecorder::NoteLeastSeMissed, this));
    controller->TraceConnectWithoutContext("LeastDownlinkSeMissed",
                                           MakeCallback(&RunRecorder::NoteLeastSeMissed, this));
}

void
RunRecorder::RecordDecision(const Problem& problem, const Allocation& allocation)
{
    const Snapshot& believed = problem.GetSnapshot();
    RealMatrix gains = m_network.GetChannel()->GetGains();
    for (uint32_t k = 0; k < gains.cols(); ++k)
    {
        if (!m_network.GetUeDevice(k)->IsEnabled())
        {
            gains.col(k).setZero(); // It sends no pilot and no data
        }
        else if (believed.GetGains().col(k).isZero(0) &&
                 Simulator::Now() >= m_accounts.front().meter->flows[k].joinedBy)
        {
            m_results.unheardUsers.insert(k);
        }
    }
    std::size_t antennas = 0;
    for (const auto& on : allocation.GetAntennasOn(believed.GetNAps()))
    {
        antennas += on.count();
    }
    const double errorDb = GetGainErrorDb(gains, believed, allocation);
    const auto [predictedSe, actualSe] =
        CompareMeanSe(gains, believed, allocation, problem.GetSettings().usersPerSlot);
    m_control.AddRow(Simulator::Now().GetSeconds(),
                     predictedSe.sum(),
                     actualSe.sum(),
                     problem.GetSettings().powerModel.GetDrawW(believed, allocation),
                     problem.GetBudgetW(),
                     antennas,
                     errorDb);
    const auto limiting = FindLimitingUsers(problem);
    m_results.limitingUsers.insert(limiting.begin(), limiting.end());
    m_results.budgetW = problem.GetBudgetW();
    m_results.meanGainErrorDb +=
        (errorDb - m_results.meanGainErrorDb) / static_cast<double>(++m_results.decisions);
    m_lastDecision = Decision{believed, std::move(gains), allocation};
}

void
RunRecorder::NoteApplied(const Allocation& /* allocation */)
{
    Simulator::ScheduleNow(&RunRecorder::Sample,
                           this); // Once the other APs have their commands too
}

void
RunRecorder::NoteLeastSeMissed(uint32_t /* user */, double /* se */)
{
    ++m_results.leastSeMisses;
}

void
RunRecorder::Begin()
{
    m_begin = m_sampled = m_windowStart = Simulator::Now();
    m_beginJ = m_windowStartJ = m_network.GetChannel()->GetEnergyJ();
    Simulator::ScheduleNow(&RunRecorder::SampleRegularly, this);
    const uint32_t aps = EnergyDefaults().drawVaries ? m_lastDecision->believed.GetNAps() : 0;
    for (uint32_t m = 0; m < aps; ++m)
    {
        m_network.GetApDevice(m)->TraceConnectWithoutContext(
            "PowerDraw",
            MakeCallback(&RunRecorder::NoteDraw, this));
    }
}

void
RunRecorder::NoteDraw(double /* before */, double /* now */)
{
    if (!std::exchange(m_willCount, true))
    {
        Simulator::ScheduleNow(&RunRecorder::CountAwakeAps, this);
    }
}

void
RunRecorder::CountAwakeAps()
{
    m_windowAwakeS += (Simulator::Now() - m_counted).GetSeconds() * m_awakeAps;
    m_counted = Simulator::Now();
    m_awakeAps = m_network.GetChannel()->GetNAwakeAps();
    m_willCount = false;
}

bool
RunRecorder::HasBegun() const
{
    return m_begin.has_value();
}

void
RunRecorder::Sample()
{
    const double seconds = (Simulator::Now() - m_sampled).GetSeconds();
    m_joules += seconds * m_drawW;
    CountAwakeAps();
    m_sampled = Simulator::Now();
    for (auto& account : m_accounts)
    {
        account.analyticalBits += seconds * account.bitRates;
        account.bitRates = account.meter->GetDirection() == LinkDirection::UPLINK
                               ? m_network.GetChannel()->GetAnalyticalRates()
                               : m_network.GetChannel()->GetAnalyticalDownlinkRates();
        account.meter->LookForStarvation();
    }
    m_drawW = 0;
    for (uint32_t m = 0; m < m_lastDecision->believed.GetNAps(); ++m)
    {
        m_drawW += m_network.GetApDevice(m)->GetDrawW();
    }
}

void
RunRecorder::SampleRegularly()
{
    Sample();
    const int64_t nowMs = Simulator::Now().GetMilliSeconds();
    if (nowMs % WINDOW_MS == 0)
    {
        Simulator::Schedule(TimeStep(1),
                            &RunRecorder::CloseWindow,
                            this); // After the slot that ends now
    }
    const Time next = MilliSeconds((nowMs / SAMPLE_INTERVAL_MS + 1) * SAMPLE_INTERVAL_MS);
    Simulator::Schedule(next - Simulator::Now(), &RunRecorder::SampleRegularly, this);
}

void
RunRecorder::CloseWindow()
{
    const double microseconds = 1e6 * (m_sampled - m_windowStart).GetSeconds();
    if (microseconds < 1)
    {
        return;
    }
    for (uint32_t k = 0; k < m_network.GetUeDevices().GetN(); ++k)
    {
        std::string cells;
        for (auto& account : m_accounts)
        {
            const double linkBits = account.meter->flows[k].linkBits;
            cells +=
                ',' + Fixed((linkBits - account.windowLinkBits[k]) / microseconds, 4) + ',' +
                Fixed((account.analyticalBits[k] - account.windowAnalyticalBits[k]) / microseconds,
                      4);
            account.windowLinkBits[k] = linkBits;
            account.windowAnalyticalBits[k] = account.analyticalBits[k];
        }
        m_rates.AddRow(Fixed(m_sampled.GetSeconds(), 3), k, cells.substr(1));
    }
    WritePower(microseconds / 1e6);
    m_windowStart = m_sampled;
}

void
RunRecorder::WritePower(double seconds)
{
    uint64_t bytes = 0;
    for (const auto& account : m_accounts)
    {
        for (const auto& flow : account.meter->flows)
        {
            bytes += flow.offeredBytes;
        }
    }
    const double joules = m_network.GetChannel()->GetEnergyJ();
    m_power.AddRow(Fixed(m_sampled.GetSeconds(), 3),
                   Fixed((joules - m_windowStartJ) / seconds, 6),
                   Fixed(m_windowAwakeS / seconds, 2),
                   Fixed(8e-6 * static_cast<double>(bytes - m_windowStartBytes) / seconds, 4));
    m_windowStartJ = joules;
    m_windowStartBytes = bytes;
    m_windowAwakeS = 0;
}

std::vector<UplinkResults::User>
RunRecorder::ListUsers(const Account& account, const Presence& presence) const
{
    std::vector<UplinkResults::User> users;
    const double microseconds = 1e6 * m_results.trafficS;
    for (uint32_t k = 0; k < account.meter->flows.size(); ++k)
    {
        const FlowMeter::Flow& flow = account.meter->flows[k];
        Time present;
        for (const auto& visit : presence.GetVisits(k, *m_begin, Simulator::Now() - TimeStep(1)))
        {
            present += visit.end - visit.start;
        }
        users.push_back({flow.sent,
                         flow.received,
                         account.meter->CountDropped(k),
                         account.meter->CountPending(k),
                         8 * static_cast<double>(flow.payloadBytes) / microseconds,
                         flow.linkBits / microseconds,
                         account.analyticalBits[k] / microseconds,
                         1e3 * flow.delays.GetMean(),
                         1e3 * flow.delays.GetQuantile(0.95),
                         flow.unserved || flow.belowMcs,
                         present.GetSeconds(),
                         flow.unserved,
                         flow.belowMcs,
                         flow.blocks});
    }
    return users;
}

UplinkResults
RunRecorder::Finish(const Presence& presence)
{
    Sample();
    CloseWindow();
    m_results.trafficS = (Simulator::Now() - *m_begin).GetSeconds();
    m_results.usersComeAndGo = presence.IsLimited();
    m_results.users = ListUsers(m_accounts.front(), presence);
    if (m_accounts.size() > 1)
    {
        m_results.downlinkUsers = ListUsers(m_accounts.back(), presence);
    }
    m_results.p95DelayMs = 1e3 * m_accounts.front().meter->GatherDelays().GetQuantile(0.95);
    if (EnergyDefaults().drawVaries)
    {
        m_joules = m_network.GetChannel()->GetEnergyJ() - m_beginJ; // Samples would miss changes
    }
    m_results.meanDrawW = m_joules / m_results.trafficS;
    m_results.sree = m_joules > 0 ? m_accounts.front().analyticalBits.sum() /
                                        m_lastDecision->believed.GetRadio().GetBitRate(1) / m_joules
                                  : 0;

    WriteFlows();
    WriteLayout();
    m_control.Commit();
    m_rates.Commit();
    m_power.Commit();
    return m_results;
}

void
RunRecorder::WriteFlows() const
{
    const char* columns = "sent_packets,received_packets,dropped_packets,pending_packets,goodput_"
                          "mbps,link_mbps,analytical_mbps,mean_delay_ms,p95_delay_ms,starved,"
                          "block_error_rate,mean_mcs,retransmissions";
    CsvFile flows(JoinPath(m_folder, "flows.csv"),
                  Concat("user,",
                         NameColumns(columns, m_accounts.size()),
                         m_results.usersComeAndGo ? ",present_s" : ""));
    for (uint32_t k = 0; k < m_results.users.size(); ++k)
    {
        flows.AddRow(
            k,
            Concat(Describe(m_results.users[k]),
                   m_accounts.size() > 1 ? ',' + Describe(m_results.downlinkUsers[k]) : "",
                   m_results.usersComeAndGo ? ',' + Fixed(m_results.users[k].presentS, 6) : ""));
    }
    flows.Commit();

    constexpr int points = 1000;
    const DelayHistogram first = m_accounts.front().meter->GatherDelays();
    const DelayHistogram last = m_accounts.back().meter->GatherDelays();
    CsvFile delays(JoinPath(m_folder, "delays.csv"),
                   "share," + NameColumns("delay_ms", m_accounts.size()));
    for (int i = 1; i <= points && first.GetCount() + last.GetCount() > 0; ++i)
    {
        const double share = static_cast<double>(i) / points;
        m_accounts.size() > 1
            ? delays.AddRow(share, 1e3 * first.GetQuantile(share), 1e3 * last.GetQuantile(share))
            : delays.AddRow(share, 1e3 * first.GetQuantile(share));
    }
    delays.Commit();
}

void
RunRecorder::WriteLayout() const
{
    // A folder of its own, so that it replaces no allocation that the run was given.
    WriteAllocation(JoinPath(m_folder, "last-decision"),
                    WithGains(m_lastDecision->believed, m_lastDecision->trueGains),
                    m_lastDecision->allocation,
                    m_network.GetChannel()->GetPowerModel());
    CsvFile nodes(JoinPath(m_folder, "nodes.csv"), "role,index,x,y,adc_bits");
    for (const auto& devices : {m_network.GetApDevices(), m_network.GetUeDevices()})
    {
        for (uint32_t i = 0; i < devices.GetN(); ++i)
        {
            const auto ap = DynamicCast<ApNetDevice>(devices.Get(i));
            if (const auto mobility = devices.Get(i)->GetNode()->GetObject<MobilityModel>())
            {
                nodes.AddRow(ap ? "ap" : "user",
                             i,
                             mobility->GetPosition().x,
                             mobility->GetPosition().y,
                             ap ? '"' + ToString(ap->GetAdcs()) + '"' : "");
            }
        }
    }
    nodes.Commit();
}

} // namespace ns3::cellfree
