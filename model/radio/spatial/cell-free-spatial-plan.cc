// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-spatial-plan.h"

#include "../fading/cell-free-toeplitz.h"

namespace ns3::cellfree
{

namespace
{

/// Builds the estimators of one AP after the other.
class EstimatorBuilder
{
  public:
    /// @param scatterOnly whether to leave the direct parts out of what is estimated
    EstimatorBuilder(const SpatialPlan& plan, const RealMatrix& gains, bool scatterOnly)
        : m_plan(plan),
          m_gains(gains),
          m_scatterOnly(scatterOnly),
          m_sendersOnPilot(plan.layout.pilots.size()),
          m_columns(plan.layout.senders.size())
    {
        const std::size_t squares = plan.firstSquare.back();
        m_result.factors.resize(squares * m_sendersOnPilot.size());
        m_result.fromWhite.resize(squares * m_columns.size());
        m_result.errors.resize(squares * m_columns.size());
        m_result.floors.resize(squares * plan.ages.GetCount());
        for (uint32_t i = 0; i < m_columns.size(); ++i)
        {
            m_sendersOnPilot[plan.layout.senders[i].pilot].push_back(i);
        }
    }

    SpatialPlan::Estimators Build()
    {
        for (m_ap = 0; m_ap < m_plan.layout.aps.size(); ++m_ap)
        {
            m_size = m_plan.CountAntennas(m_ap);
            m_whitened.resize(m_size * m_size);
            m_floors.assign(m_plan.ages.GetCount() * m_whitened.size(), 0);
            for (uint32_t p = 0; p < m_sendersOnPilot.size(); ++p)
            {
                Observe(p);
                for (uint32_t i : m_sendersOnPilot[p])
                {
                    Estimate(i);
                }
            }
            float* floors = &m_result.floors[m_plan.Locate(m_ap, 0, m_plan.ages.GetCount())];
            for (std::size_t n = 0; n < m_floors.size(); ++n)
            {
                const bool isDiagonal = n % m_whitened.size() % (m_size + 1) == 0;
                floors[n] = static_cast<float>(m_floors[n] + (isDiagonal ? 1 : 0));
            }
        }
        return std::move(m_result);
    }

  private:
    double GetGain(uint32_t sender) const
    {
        return m_gains(m_plan.layout.aps[m_ap], m_plan.layout.senders[sender].user);
    }

    const Complex* GetCorrelation(uint32_t sender) const
    {
        return m_plan.scene.shapes->GetCorrelation(m_plan.layout.aps[m_ap],
                                                   m_plan.layout.senders[sender].user);
    }

    const Complex* GetEstimated(uint32_t sender) const
    {
        return m_scatterOnly ? m_columns[sender].data() : GetCorrelation(sender);
    }

    void Observe(uint32_t pilot)
    {
        m_system.Reset(m_size);
        for (uint32_t i : m_sendersOnPilot[pilot])
        {
            if (m_scatterOnly)
            {
                m_plan.GetScatter(m_ap, i, m_columns[i]);
            }
            m_system.Add(GetPilotSnr(m_plan.scene.radio) * GetGain(i), GetEstimated(i));
        }
        m_system.Factor();
        FloatComplex* factor =
            &m_result.factors[m_plan.Locate(m_ap, pilot, m_sendersOnPilot.size())];
        for (std::size_t p = 0; p < m_size; ++p)
        {
            for (std::size_t q = 0; q <= p; ++q)
            {
                factor[p * m_size + q] = ToFloat(m_system.GetFactor(p, q));
            }
        }
    }

    void Estimate(uint32_t sender)
    {
        const double amplitude = m_plan.layout.senders[sender].amplitude;
        const double snr = GetDataSnr(m_plan.scene.radio) * GetGain(sender);
        const double received = amplitude * amplitude * snr;
        if (received == 0)
        {
            return;
        }
        const double pilotAmplitude =
            std::sqrt(GetPilotSnr(m_plan.scene.radio) / GetDataSnr(m_plan.scene.radio));
        m_system.Whiten(amplitude * pilotAmplitude * snr, GetEstimated(sender), m_whitened.data());
        m_error.assign(m_whitened.size(), 0);
        AddPackedToeplitz(received, GetEstimated(sender), m_size, m_error.data());
        const std::size_t first = m_plan.Locate(m_ap, sender, m_columns.size());
        for (std::size_t p = 0; p < m_size; ++p)
        {
            for (std::size_t q = 0; q < m_size; ++q)
            {
                m_result.fromWhite[first + p * m_size + q] =
                    ToFloat(std::conj(m_whitened[q * m_size + p]));
            }
            for (std::size_t q = 0; q <= p; ++q)
            {
                Complex explained = 0;
                for (std::size_t n = 0; n < m_size; ++n)
                {
                    explained +=
                        MultiplyConjugate(m_whitened[n * m_size + p], m_whitened[n * m_size + q]);
                }
                m_error[p * m_size + q] -= explained.real();
                m_error[q * m_size + p] -= q < p ? explained.imag() : 0;
            }
        }
        std::transform(m_error.begin(), m_error.end(), &m_result.errors[first], [](double x) {
            return ToFloat(x).real();
        });
        for (std::size_t age = 0; age < m_plan.ages.GetCount(); ++age)
        {
            const double kept = m_plan.ages.GetKept(m_plan.layout.senders[sender].user, age);
            double* floor = &m_floors[age * m_error.size()];
            for (std::size_t n = 0; n < m_error.size(); ++n)
            {
                floor[n] += kept * m_error[n];
            }
            if (kept < 1)
            {
                AddPackedToeplitz((1 - kept) * received, GetCorrelation(sender), m_size, floor);
            }
        }
    }

    const SpatialPlan& m_plan;
    const RealMatrix& m_gains;
    bool m_scatterOnly;
    std::vector<std::vector<uint32_t>> m_sendersOnPilot;
    std::vector<std::vector<Complex>> m_columns; //!< By sender, of its scattered part
    SpatialPlan::Estimators m_result;
    uint32_t m_ap{0};
    std::size_t m_size{0};
    ToeplitzSystem m_system;
    std::vector<Complex> m_whitened;
    std::vector<double> m_error;
    std::vector<double> m_floors;
};

} // namespace

SpatialPlan::SpatialPlan(const Scene& source, bool isUplink)
    : scene(source),
      uplink(isUplink),
      layout(LayOut(source, isUplink, true)),
      ages(source.shapes->GetAges()),
      pilotAmplitude(
          static_cast<float>(std::sqrt(GetPilotSnr(source.radio) / GetDataSnr(source.radio)))),
      firstAntenna{0},
      firstSquare{0}
{
    for (uint32_t ap : layout.aps)
    {
        const std::size_t size = scene.adcs[ap].size();
        firstAntenna.push_back(firstAntenna.back() + size);
        firstSquare.push_back(firstSquare.back() + size * size);
    }
    for (std::size_t age = 0; age < ages.GetCount(); ++age)
    {
        for (const auto& sender : layout.senders)
        {
            kept.push_back(static_cast<float>(ages.GetKept(sender.user, age)));
        }
    }
    for (std::size_t f = 0; f < layout.feeds.size() && layout.kind == CombinerKind::MR; ++f)
    {
        // An AP that has missed a command may listen on a pilot that nobody sends.
        const uint32_t pilot = scene.links[layout.feeds[f].link].pilot;
        if (std::count(layout.pilots.begin(), layout.pilots.end(), pilot) == 0)
        {
            layout.pilots.push_back(pilot);
        }
    }
}

SpatialPlan::Estimators
SpatialPlan::Believe() const
{
    return EstimatorBuilder(*this, scene.GetBelievedGains(), false).Build();
}

SpatialPlan::Estimators
SpatialPlan::EstimateScatter() const
{
    return EstimatorBuilder(*this, scene.gains, true).Build();
}

void
SpatialPlan::GetScatter(uint32_t ap, uint32_t sender, std::vector<Complex>& column) const
{
    const uint32_t user = layout.senders[sender].user;
    const Complex* whole = scene.shapes->GetCorrelation(layout.aps[ap], user);
    const double share = scene.shapes->GetDirectShare(layout.aps[ap], user);
    column.resize(CountAntennas(ap));
    if (share > 0)
    {
        scene.shapes->GetSteering(layout.aps[ap], user, column.data());
    }
    for (std::size_t d = 0; d < column.size(); ++d)
    {
        column[d] = whole[d] - share * column[d];
    }
}

std::vector<FloatComplex>
SpatialPlan::ListDirectParts() const
{
    const std::size_t senders = layout.senders.size();
    std::vector<FloatComplex> parts(
        scene.shapes->GetFading().kFactors.size() > 0 ? layout.antennas.size() * senders : 0);
    std::vector<Complex> steering(MAX_ANTENNAS);
    for (uint32_t m = 0; m < layout.aps.size() && !parts.empty(); ++m)
    {
        for (std::size_t i = 0; i < senders; ++i)
        {
            const uint32_t user = layout.senders[i].user;
            const double amplitude =
                std::sqrt(GetDataSnr(scene.radio) * scene.gains(layout.aps[m], user) *
                          scene.shapes->GetDirectShare(layout.aps[m], user));
            scene.shapes->GetSteering(layout.aps[m], user, steering.data());
            for (std::size_t n = 0; n < CountAntennas(m); ++n)
            {
                parts[(firstAntenna[m] + n) * senders + i] = ToFloat(amplitude * steering[n]);
            }
        }
    }
    return parts;
}

void
AddPackedToeplitz(double factor, const Complex* column, std::size_t size, double* packed)
{
    for (std::size_t p = 0; p < size; ++p)
    {
        packed[p * size + p] += factor * column[0].real();
        for (std::size_t q = 0; q < p; ++q)
        {
            packed[p * size + q] += factor * column[p - q].real();
            packed[q * size + p] += factor * column[p - q].imag();
        }
    }
}

} // namespace ns3::cellfree
