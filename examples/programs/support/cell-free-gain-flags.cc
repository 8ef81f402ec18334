// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-flags.h"

#include "../../../helper/files/gains/cell-free-gain-readers.h"
#include "../../../model/device/cell-free-layers.h"
#include "cell-free-console.h"

#include "ns3/cell-free-channel.h"

namespace ns3::cellfree
{

struct GainFlags::Content : LoadedGains
{
};

void
GainFlags::AddTo(Flags& flags)
{
    flags.AddPath(
        "gains",
        "File of gains, in place of a drop: APs by users as text, .npy, .mat or Octave text, or a "
        "table of ap, user, gain and perhaps time_s; FILE:NAME picks a variable",
        m_path);
    flags.AddChoice("gainUnit", "Unit of that file", m_unit, GAIN_UNITS);
}

bool
GainFlags::IsGiven() const
{
    return !m_path.empty();
}

const std::string&
GainFlags::GetPath() const
{
    return m_path;
}

void
GainFlags::Read(double noiseW, std::ostream& log)
{
    m_content = std::make_shared<Content>(Content{LoadGains(m_path, m_unit, noiseW)});
    const GainHistory& history = m_content->history;
    const bool anyLink = history.initial.maxCoeff() > 0 || !history.changes.empty();
    Require(anyLink || m_unit != GainUnit::LINEAR,
            m_path,
            ": all gains are 0, as %f leaves small numbers; write them with %e or in dB");
    if (!anyLink)
    {
        Note("all gains in " + m_path + " are 0, so no user has a link");
    }
    for (const auto& note : m_content->notes)
    {
        Note(note);
    }
    log << "Read the gains of " << GetNAps() << " APs x " << GetNUsers() << " users from " << m_path
        << (history.changes.empty() ? ""
                                    : Concat(", with ",
                                             history.changes.size(),
                                             " changes up to ",
                                             history.changes.back().timeS,
                                             " s"))
        << '\n';
}

uint32_t
GainFlags::GetNAps() const
{
    return m_content->history.initial.rows();
}

uint32_t
GainFlags::GetNUsers() const
{
    return m_content->history.initial.cols();
}

RealMatrix
GainFlags::GetSnapshot() const
{
    const auto& changes = m_content->history.changes;
    RealMatrix first = m_content->GetFirst();
    if (!changes.empty() && changes.back().timeS > m_content->firstTimeS)
    {
        Note(Concat("the gains in ",
                    m_path,
                    " change over time; this program takes the first, at ",
                    m_content->firstTimeS,
                    " s, when ",
                    (first.array() > 0).count(),
                    " of ",
                    first.size(),
                    " pairs have a link, and cell-free-uplink follows them all"));
    }
    return first;
}

RealMatrix
GainFlags::GetGreatest() const
{
    RealMatrix greatest = m_content->history.initial;
    for (const auto& change : m_content->history.changes)
    {
        greatest(change.ap, change.user) = std::max(greatest(change.ap, change.user), change.gain);
    }
    return greatest;
}

void
GainFlags::Install(Ptr<CellFreeChannel> channel) const
{
    if (m_content->firstTimeS > 0)
    {
        Note(Concat(
            "the gains in ",
            m_path,
            " begin at ",
            m_content->firstTimeS,
            " s, and there is no link until then; subtract that from the times to start at once"));
    }
    channel->GetLayers().GetTrueGains().Follow({m_content, &m_content->history});
}

} // namespace ns3::cellfree
