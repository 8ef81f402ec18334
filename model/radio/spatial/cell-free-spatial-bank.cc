// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-spatial-bank.h"

#include "cell-free-matched-filters.h"

namespace ns3::cellfree
{

SpatialBank::SpatialBank(const SpatialPlan& plan, const SpatialPlan::Estimators& believed)
    : m_plan(plan),
      m_believed(believed),
      m_observations(plan.layout.antennas.size() * plan.layout.pilots.size()),
      m_vectors(plan.layout.taps.size()),
      m_units(plan.layout.feeds.size(), 1)
{
    if (plan.layout.kind == CombinerKind::MR)
    {
        ListFilters();
        return;
    }
    m_estimates.emplace(plan);
    if (!plan.layout.own)
    {
        m_solver.emplace(plan, believed);
        return;
    }
    m_freshFloors.resize(plan.firstSquare.back());
    const float* error = believed.errors.data();
    for (uint32_t m = 0; m < plan.layout.aps.size(); ++m)
    {
        for (std::size_t i = 0; i < plan.layout.senders.size(); ++i)
        {
            for (std::size_t n = plan.firstSquare[m]; n < plan.firstSquare[m + 1]; ++n)
            {
                m_freshFloors[n] += *error++;
            }
        }
    }
}

void
SpatialBank::ListFilters()
{
    const CombiningPlan& layout = m_plan.layout;
    MatchedFilters filters(m_plan.scene);
    for (std::size_t f = 0; f < layout.feeds.size(); ++f)
    {
        const CombiningPlan::Feed& feed = layout.feeds[f];
        const RunningLink& link = m_plan.scene.links[feed.link];
        const auto& filter = filters.Get(link, GetAntennas(layout, feed), m_plan.uplink);
        m_units[f] = ComplexVector::Map(filter.data(), filter.size()).norm();
        m_pilots.push_back(std::find(layout.pilots.begin(), layout.pilots.end(), link.pilot) -
                           layout.pilots.begin());
        const std::size_t size = m_plan.CountAntennas(feed.ap);
        for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
        {
            for (std::size_t q = 0; q < size; ++q)
            {
                const Complex entry = filter[layout.antennas[layout.taps[tap]].index * size + q];
                m_filters.push_back(m_units[f] > 0 ? ToFloat(entry / m_units[f]) : 0);
            }
        }
    }
}

void
SpatialBank::Describe(uint32_t firstTap, uint32_t element, CombinerInput& input) const
{
    const CombiningPlan& layout = m_plan.layout;
    const Eigen::Index rows = input.estimates.rows();
    const Eigen::Index fullRows = m_plan.scene.shapes->IsSpatial() ? rows : 0;
    input.covariance.setZero(fullRows, fullRows);
    for (Eigen::Index row = 0; row < rows; ++row)
    {
        const uint32_t a = layout.taps[firstTap + row];
        const CombiningPlan::Antenna& antenna = layout.antennas[a];
        const std::size_t size = m_plan.CountAntennas(antenna.ap);
        const float* floor = &m_freshFloors[m_plan.firstSquare[antenna.ap]];
        const double errors = 1 + floor[antenna.index * (size + 1)];
        double received = errors;
        for (std::size_t i = 0; i < layout.senders.size(); ++i)
        {
            const Complexes& value = m_estimates->Get(a)[i];
            const Complex scaled(value.re[element], value.im[element]);
            const double amplitude = layout.senders[i].amplitude;
            input.estimates(row, i) = amplitude > 0 ? scaled / amplitude : 0;
            received += std::norm(scaled);
        }
        input.unexplained[row] = errors + antenna.distortion * received;
        for (Eigen::Index column = 0; column <= row && fullRows > 0; ++column)
        {
            const CombiningPlan::Antenna& other = layout.antennas[layout.taps[firstTap + column]];
            if (other.ap == antenna.ap)
            {
                const Complex entry(floor[antenna.index * size + other.index],
                                    floor[other.index * size + antenna.index]);
                input.covariance(column, row) = std::conj(entry);
                input.covariance(row, column) = column < row ? entry : input.unexplained[row];
            }
        }
    }
}

void
SpatialBank::AskOwnCombiner()
{
    ComputeOwnVectors(
        m_plan.layout,
        [this](uint32_t firstTap, uint32_t element, CombinerInput& input) {
            Describe(firstTap, element, input);
        },
        m_vectors.data());
}

} // namespace ns3::cellfree
