// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-link-moments.h"

#include "../../base/cell-free-simd-doubles.h"

#include <algorithm>
#include <array>

namespace ns3::cellfree
{

namespace
{

/// The real part of a conj(b).
double
Dot(const Complex& a, const Complex& b)
{
    return a.real() * b.real() + a.imag() * b.imag();
}

/// An entry of the Toeplitz matrix with this first column times the filter.
Complex
Filter(const Complex* column, const Complex* filter, std::size_t size, std::size_t p, std::size_t q)
{
    Complex sum = 0;
    for (std::size_t j = 0; j < size; ++j)
    {
        sum += Multiply(GetToeplitzEntry(column, p, j), filter[j * size + q]);
    }
    return sum;
}

/// Adds weight Re(x x^H) to the rows of a matrix of a vector's size.
CELL_FREE_INLINE void
AddOuterProduct(double weight, const Complex* x, std::array<RealsOf<Doubles>, DOUBLES_WIDTH>& rows)
{
    const ComplexDoubles scaled = Broadcast(weight) * GatherComplexes([x](int q) { return x[q]; });
    for (std::size_t p = 0; p < DOUBLES_WIDTH; ++p)
    {
        rows[p].value = rows[p].value + x[p].real() * scaled.re + x[p].imag() * scaled.im;
    }
}

/// Writes the part of FormDisturbance() that the senders' means make, on and under the diagonal at
/// least. The user's own mean is the signal, and those of the other senders disturb.
template <typename Size>
CELL_FREE_INLINE void
FormMeans(const LinkMoments::Terms& terms, Size size, const double* heard, double* matrix)
{
    const auto forEachMean = [&](auto add) {
        for (std::size_t j = 1; j < terms.senders; ++j)
        {
            add(heard[j], terms.means + j * size);
        }
        for (std::size_t j = 0; j < terms.senders && terms.directs; ++j)
        {
            add(-heard[j], terms.directs + j * size);
        }
    };
    if (size == DOUBLES_WIDTH)
    {
        std::array<RealsOf<Doubles>, DOUBLES_WIDTH> rows{};
        forEachMean([&](double weight, const Complex* x) { AddOuterProduct(weight, x, rows); });
        for (std::size_t p = 0; p < DOUBLES_WIDTH; ++p)
        {
            StoreDoubles(rows[p].value, matrix + p * DOUBLES_WIDTH);
        }
        return;
    }
    std::fill_n(matrix, size * size, 0);
    forEachMean([&](double weight, const Complex* x) {
        for (std::size_t p = 0; p < size; ++p)
        {
            for (std::size_t q = 0; q <= p; ++q)
            {
                matrix[p * size + q] += weight * Dot(x[p], x[q]);
            }
        }
    });
}

} // namespace

LinkMoments::LinkMoments(const LinkModel& model, std::size_t mostBytes)
    : m_model(model),
      m_shapes(*model.GetSnapshot().GetShapes()),
      m_pilotAmplitude(std::sqrt(GetPilotSnr(model.GetSnapshot().GetRadio()))),
      m_hasDirects(m_shapes.GetFading().kFactors.size() > 0),
      m_estimator(m_shapes,
                  model.GetSnapshot().GetGains(),
                  GetPilotSnr(model.GetSnapshot().GetRadio())),
      m_distortions(model.GetNAps()),
      m_steering(MAX_ANTENNAS)
{
    for (uint32_t k = 0; k < model.GetNUsers(); ++k)
    {
        auto& senders = m_senders.emplace_back(model.GetCoPilots(k));
        senders.insert(senders.begin(), k);
    }
    for (uint32_t m = 0; m < model.GetNAps(); ++m)
    {
        for (const auto& adc : model.GetSnapshot().GetAdcs()[m])
        {
            m_distortions[m].push_back(1 / adc.GetAlpha() - 1);
        }
    }
    std::size_t all = 0;
    std::size_t largest = 0;
    m_views.reserve(model.GetLinks().size());
    for (const auto& link : model.GetLinks())
    {
        m_views.push_back({m_distortions[link.ap].size(),
                           m_senders[link.user].size(),
                           CountLags(link.ap),
                           m_distortions[link.ap].data(),
                           nullptr,
                           nullptr,
                           nullptr});
        all += CountValues(m_views.back());
        largest = std::max(largest, CountValues(m_views.back()));
    }
    m_isStored = all <= mostBytes / sizeof(Complex);
    m_values.resize(m_isStored ? all : largest);
    Complex* values = m_values.data();
    Slot next{{}, 0, 0};
    for (uint32_t l = 0; l < m_views.size() && m_isStored; ++l)
    {
        Compute(l, values, m_views[l]);
        values += CountValues(m_views[l]);
        m_slots.push_back(next);
        next.firstMean += m_views[l].senders;
        next.firstVariance += m_views[l].senders + m_views[l].lags;
    }
    if (!m_isStored)
    {
        m_slots.push_back(next);
        next = {{}, model.GetNUsers(), model.GetNUsers() + 2 * MAX_ANTENNAS};
    }
    m_means.resize(next.firstMean);
    m_variances.resize(next.firstVariance);
}

void
LinkMoments::FillSlot(uint32_t link, const AntennaSet& antennas)
{
    const Terms terms = Get(link);
    Slot& slot = m_slots[m_isStored ? link : 0];
    slot.antennas = antennas;
    std::array<uint32_t, MAX_ANTENNAS> on;
    std::size_t count = 0;
    for (uint32_t n = 0; n < terms.antennas; ++n)
    {
        on[count] = n;
        count += antennas[n] ? 1 : 0;
    }
    for (std::size_t j = 0; j < terms.senders; ++j)
    {
        Complex mean = 0;
        Complex direct = 0;
        double distortion = 0;
        for (std::size_t i = 0; i < count; ++i)
        {
            const std::size_t at = j * terms.antennas + on[i];
            const Complex steady = terms.directs ? terms.directs[at] : 0;
            mean += terms.means[at];
            direct += steady;
            distortion +=
                terms.distortions[on[i]] * (std::norm(terms.means[at]) - std::norm(steady));
        }
        m_means[slot.firstMean + j] = mean;
        m_variances[slot.firstVariance + j] = distortion - std::norm(direct);
    }
    double* responses = &m_variances[slot.firstVariance + terms.senders];
    std::fill_n(responses, terms.lags, 0);
    for (std::size_t i = 0; i < count; ++i)
    {
        const uint32_t p = on[i];
        responses[0] += terms.means[p].real();
        for (std::size_t j = 0; j < i && terms.pairs; ++j)
        {
            const Complex& pair = terms.pairs[p * (p - 1) / 2 + on[j]];
            responses[2 * (p - on[j]) - 1] += pair.real();
            responses[2 * (p - on[j])] += pair.imag();
        }
    }
}

std::size_t
LinkMoments::CountLags(uint32_t ap) const
{
    return m_shapes.IsSpatial() ? 2 * m_distortions[ap].size() - 1 : 1;
}

std::size_t
LinkMoments::CountValues(const Terms& terms) const
{
    return terms.senders * terms.antennas * (m_hasDirects ? 2 : 1) +
           (m_shapes.IsSpatial() ? terms.antennas * (terms.antennas - 1) / 2 : 0);
}

void
LinkMoments::GetLags(uint32_t ap, uint32_t user, double* lags, std::size_t stride) const
{
    const double snr = m_model.GetSnrs()(user, ap);
    const Complex* column = m_shapes.GetCorrelation(ap, user);
    const std::size_t count = CountLags(ap);
    lags[0] = snr;
    for (std::size_t d = 1; 2 * d < count; ++d)
    {
        lags[(2 * d - 1) * stride] = 2 * snr * column[d].real();
        lags[2 * d * stride] = 2 * snr * column[d].imag();
    }
}

void
LinkMoments::FindDirects(uint32_t ap, uint32_t sender, const Complex* filter, Complex* directs)
{
    const std::size_t size = m_distortions[ap].size();
    const double factor =
        m_pilotAmplitude * m_model.GetSnrs()(sender, ap) * m_shapes.GetDirectShare(ap, sender);
    m_shapes.GetSteering(ap, sender, m_steering.data());
    for (std::size_t n = 0; n < size; ++n)
    {
        Complex sum = 0;
        for (std::size_t j = 0; j < size; ++j)
        {
            sum += MultiplyConjugate(filter[j * size + n], m_steering[j]);
        }
        directs[n] = factor * MultiplyConjugate(m_steering[n], sum);
    }
}

void
LinkMoments::Compute(uint32_t link, Complex* values, Terms& terms)
{
    const uint32_t ap = m_model.GetLinks()[link].ap;
    const auto& senders = m_senders[m_model.GetLinks()[link].user];
    const AdcList& adcs = m_model.GetSnapshot().GetAdcs()[ap];
    const std::size_t size = terms.antennas;
    m_estimator.Observe(ap, size, senders);
    const Complex* filter = m_estimator.GetFilter(senders[0]);

    terms.means = values;
    for (uint32_t i : senders)
    {
        const double factor = m_pilotAmplitude * m_model.GetSnrs()(i, ap);
        const Complex* column = m_shapes.GetCorrelation(ap, i);
        for (std::size_t n = 0; n < size; ++n)
        {
            *values++ = factor * adcs[n].GetAlpha() * Filter(column, filter, size, n, n);
        }
    }
    terms.directs = m_hasDirects ? values : nullptr;
    for (std::size_t j = 0; j < senders.size() && m_hasDirects; ++j)
    {
        FindDirects(ap, senders[j], filter, values);
        for (const auto& adc : adcs)
        {
            *values++ *= adc.GetAlpha();
        }
    }
    terms.pairs = m_shapes.IsSpatial() ? values : nullptr;
    const double factor = m_pilotAmplitude * m_model.GetSnrs()(senders[0], ap);
    const Complex* column = m_shapes.GetCorrelation(ap, senders[0]);
    for (std::size_t p = 1; p < size && terms.pairs; ++p)
    {
        for (std::size_t q = 0; q < p; ++q)
        {
            *values++ = factor * adcs[p].GetAlpha() * adcs[q].GetAlpha() *
                        Filter(column, filter, size, p, q);
        }
    }
}

void
LinkMoments::FormDisturbance(const Terms& terms,
                             const double* load,
                             const double* heard,
                             double* matrix)
{
    WithAntennaCount(terms.antennas, [&](auto size) {
        CallVectorized([&] {
            FormMeans(terms, size, heard, matrix);
            const Complex* pair = terms.pairs;
            for (std::size_t p = 0; p < size; ++p)
            {
                double* row = matrix + p * size;
                for (std::size_t q = 0; q < p; ++q)
                {
                    row[q] +=
                        pair ? Dot(*pair++, {load[2 * (p - q) - 1], load[2 * (p - q)]}) / 2 : 0;
                    matrix[q * size + p] = row[q];
                }
                const double own = terms.means[p].real();
                row[p] += own * load[0] + terms.distortions[p] * (row[p] + heard[0] * own * own);
            }
        });
    });
}

} // namespace ns3::cellfree
