// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-channel-shapes.h"

#include "cell-free-local-scattering.h"

#include <atomic>
#include <tuple>

namespace ns3::cellfree
{

namespace
{

/// A user's entries for a few APs from this one on. The last AP stands in for those past it.
template <typename Convert>
CELL_FREE_INLINE Doubles
LoadRows(const RealMatrix& table, Eigen::Index ap, Eigen::Index user, Convert convert)
{
    const auto get = [&](Eigen::Index m) {
        return convert(table(std::min(m, table.rows() - 1), user));
    };
    return table.size() > 0 ? Doubles{get(ap), get(ap + 1), get(ap + 2), get(ap + 3)} : Doubles{};
}

CELL_FREE_INLINE ComplexDoubles
LoadPhasors(const RealMatrix& angles, Eigen::Index ap, Eigen::Index user)
{
    return MakePhasor(LoadRows(angles, ap, user, [](double angle) {
        return std::abs(angle) <= M_PI ? angle : std::arg(std::polar(1.0, angle));
    }));
}

/// A simulation asks for the same one each time that its users have moved.
LocalScattering&
FindScattering(const AngularSpread& spread, std::size_t antennas)
{
    thread_local std::optional<LocalScattering> last;
    thread_local std::tuple<double, double, std::size_t> lastInputs;
    if (const std::tuple inputs(spread.azimuth, spread.elevation, antennas);
        !last || inputs != lastInputs)
    {
        last.emplace(spread, antennas);
        lastInputs = inputs;
    }
    return *last;
}

} // namespace

std::shared_ptr<const ChannelShapes>
ChannelShapes::Make(Fading fading,
                    const std::vector<AdcList>& adcs,
                    uint32_t users,
                    const RadioParameters& radio)
{
    fading.Check(adcs.size(), users);
    if (!fading.spread && fading.kFactors.size() == 0 && (fading.dopplerCycles.array() == 0).all())
    {
        return nullptr;
    }
    return std::make_shared<const ChannelShapes>(std::move(fading), adcs, users, radio);
}

ChannelShapes::ChannelShapes(Fading fading,
                             const std::vector<AdcList>& adcs,
                             uint32_t users,
                             const RadioParameters& radio)
    : m_fading(std::move(fading)),
      m_ages(m_fading.dopplerCycles, radio),
      m_firstAntenna{0}
{
    static std::atomic<uint64_t> made{0};
    m_serial = ++made;
    std::size_t mostAntennas = 1;
    for (const auto& list : adcs)
    {
        m_firstAntenna.push_back(m_firstAntenna.back() + list.size());
        mostAntennas = std::max(mostAntennas, list.size());
    }
    if (!IsSpatial())
    {
        m_correlations.resize(mostAntennas);
        m_correlations[0] = 1;
        return;
    }

    m_correlations.resize(users * m_firstAntenna.back());
    m_phaseSteps.resize(m_fading.kFactors.rows(), m_fading.kFactors.cols());
    Correlate(mostAntennas);
}

void
ChannelShapes::Correlate(std::size_t mostAntennas)
{
    LocalScattering* scattering =
        m_fading.spread ? &FindScattering(*m_fading.spread, mostAntennas) : nullptr;
    std::vector<ComplexDoubles> scattered(mostAntennas);
    std::vector<ComplexDoubles> column(mostAntennas, Broadcast(Complex(1)));
    const auto correlate = [&](uint32_t first, uint32_t last, uint32_t user, std::size_t antennas) {
        const Doubles sines = LoadPhasors(m_fading.azimuths, first, user).im;
        const Doubles cosines = LoadPhasors(m_fading.elevations, first, user).re;
        if (scattering)
        {
            scattering->Correlate(sines, cosines, antennas, scattered.data());
        }
        const Doubles factors =
            LoadRows(m_fading.kFactors, first, user, [](double k) { return k; });
        const Doubles direct = factors / (1 + factors);
        const ComplexDoubles step = MakePhasor(M_PI * sines * cosines);
        ComplexDoubles steering = step;
        for (std::size_t d = 1; d < antennas; ++d)
        {
            column[d] = direct * steering + (1 - direct) * scattered[d];
            steering = steering * step;
        }
        Complex* place = &m_correlations[user * m_firstAntenna.back() + m_firstAntenna[first]];
        for (uint32_t m = first; m < last; ++m)
        {
            for (std::size_t d = 0; d < CountAntennas(m); ++d)
            {
                *place++ = GetElement(column[d], m - first);
            }
            if (m_phaseSteps.size() > 0)
            {
                m_phaseSteps(m, user) = GetElement(step, m - first);
            }
        }
    };
    const uint32_t aps = m_fading.azimuths.rows();
    for (uint32_t k = 0; k < m_fading.azimuths.cols(); ++k)
    {
        for (uint32_t first = 0; first < aps; first += DOUBLES_WIDTH)
        {
            const uint32_t last = std::min<uint32_t>(first + DOUBLES_WIDTH, aps);
            std::size_t antennas = 1;
            for (uint32_t m = first; m < last; ++m)
            {
                antennas = std::max(antennas, CountAntennas(m));
            }
            CallVectorized([&] { correlate(first, last, k, antennas); });
        }
    }
}

void
ChannelShapes::GetSteering(uint32_t ap, uint32_t user, Complex* steering) const
{
    steering[0] = 1;
    for (std::size_t n = 1; n < CountAntennas(ap); ++n)
    {
        steering[n] = steering[n - 1] * m_phaseSteps(ap, user);
    }
}

const BlockAges&
GetAges(const ChannelShapes* shapes)
{
    static const BlockAges fresh;
    return shapes ? shapes->GetAges() : fresh;
}

} // namespace ns3::cellfree
