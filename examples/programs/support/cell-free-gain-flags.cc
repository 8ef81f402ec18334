// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-flags.h"

#include "../../../helper/files/cell-free-parsers.h"

#include "ns3/cell-free-channel.h"

namespace ns3::cellfree
{

struct GainFlags::Content
{
    RealMatrix gains;
};

void
GainFlags::AddTo(Flags& flags)
{
    flags.AddPath("gains",
                  "File with a row for each AP and a column for each user, in place of a drop",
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
GainFlags::Read(double /* noiseW */, std::ostream& log)
{
    m_content = std::make_shared<Content>(Content{ReadGains(m_path, m_unit)});
    log << "Read the gains of " << GetNAps() << " APs x " << GetNUsers() << " users from " << m_path
        << '\n';
}

uint32_t
GainFlags::GetNAps() const
{
    return m_content->gains.rows();
}

uint32_t
GainFlags::GetNUsers() const
{
    return m_content->gains.cols();
}

RealMatrix
GainFlags::GetSnapshot() const
{
    return m_content->gains;
}

void
GainFlags::Install(Ptr<CellFreeChannel> channel) const
{
    channel->SetGains(m_content->gains);
}

} // namespace ns3::cellfree
