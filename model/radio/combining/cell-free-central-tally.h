// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CENTRAL_TALLY_H
#define CELL_FREE_CENTRAL_TALLY_H

#include "cell-free-antenna-strips.h"
#include "cell-free-central-ages.h"

#include <cmath>

namespace ns3::cellfree
{

/// Rates central vectors block by block, at each age, and averages their SINRs.
template <typename V>
class CentralTally
{
  public:
    using Number = ComplexesOf<V>;
    using Strip = AntennaStrip<V>;

    /**
     * Forgets all sums. The plan must live until the next call.
     * @param places by pilot of the plan, its index in a strip's observations
     */
    void Start(const CombiningPlan& plan,
               const Scene& scene,
               uint32_t batches,
               const std::vector<uint32_t>& places)
    {
        m_plan = &plan;
        m_places = places;
        m_batches = batches;
        m_ages = ListCentralAges(plan, scene);
        m_views.clear();
        for (const CentralAge& age : m_ages)
        {
            m_views.push_back(&age.believed);
            if (IsMistaken())
            {
                m_views.push_back(&age.truth);
            }
        }
        std::size_t mostStrips = 0;
        for (const auto& sender : plan.senders)
        {
            std::size_t strips = 0;
            for (uint32_t f = sender.firstFeed; f < sender.endFeed; ++f)
            {
                strips += 1 + (plan.feeds[f].endTap - plan.feeds[f].firstTap - 1) / MOST_STRIP_TAPS;
            }
            mostStrips = std::max(mostStrips, strips);
        }
        m_projections.Reserve(mostStrips * places.size());
        m_distorted.Reserve(places.size());
        m_disturbances.Reserve(m_views.size());
        m_sinrs.Reserve(plan.senders.size() * m_ages.size() * batches);
        m_ratios.assign(plan.senders.size() * m_ages.size(), RealsOf<V>{});
    }

    /// Call it for each batch of a sender, or for none. @param strips those of its vector
    CELL_FREE_INLINE void Add(uint32_t sender,
                              uint32_t batch,
                              const std::vector<Strip>& strips,
                              const Number* vector)
    {
        for (std::size_t view = 0; view < m_views.size(); ++view)
        {
            m_disturbances.Get()[view].value = V{};
        }
        for (std::size_t s = 0; s < strips.size(); ++s)
        {
            Project(strips[s], vector, m_projections.Get() + s * m_places.size());
        }
        if (IsMistaken())
        {
            Relate<2>(sender, batch, strips);
        }
        else
        {
            Relate<1>(sender, batch, strips);
        }
    }

    /// 2^se - 1, where se is the mean of log2(1 + SINR / lambda) at one age.
    double GetSinr(std::size_t sender, std::size_t age) const
    {
        const std::size_t place = sender * m_ages.size() + age;
        const double blocks = m_batches * WIDTH_OF<V>;
        const double lambda = SumElements(m_ratios[place].value) / blocks;
        const double scale = lambda > 0 ? 1 / lambda : 0;
        double nats = 0;
        for (uint32_t first = 0; first < blocks && scale > 0; first += SIMD_WIDTH)
        {
            // One logarithm serves several blocks. The product is kept less 1, for tiny SINRs.
            const auto& sinrs = m_sinrs.Get()[place * m_batches + first / WIDTH_OF<V>];
            double excess = 0;
            for (uint32_t block = first; block < first + SIMD_WIDTH; ++block)
            {
                excess += (1 + excess) * (scale * sinrs.value[block % WIDTH_OF<V>]);
            }
            nats += std::log1p(excess);
        }
        return std::expm1(nats / blocks);
    }

  private:
    CELL_FREE_INLINE bool IsMistaken() const
    {
        return &m_plan->GetBelieved() != &m_plan->truth;
    }

    /// A strip's share of v^H y on each pilot. Adds its share of v^H Z v to the disturbances.
    template <uint32_t Taps = MOST_STRIP_TAPS>
    CELL_FREE_INLINE void Project(const Strip& strip, const Number* vector, Number* projections)
    {
        if constexpr (Taps > 1)
        {
            if (strip.taps < Taps)
            {
                Project<Taps - 1>(strip, vector, projections);
                return;
            }
        }
        const Number* y[Taps];
        std::copy_n(strip.observations, Taps, y);
        Number entries[Taps];
        V weights[Taps];
        V norm{};
        for (uint32_t t = 0; t < Taps; ++t)
        {
            entries[t] = Conjugate(vector[strip.firstRow + t]);
            const V power = Correlate(entries[t], entries[t]);
            weights[t] = strip.distortions[t] * power;
            norm += power + weights[t];
        }
        const std::size_t pilots = m_places.size();
        const uint32_t* places = m_places.data();
        RealsOf<V>* distorted = m_distorted.Get();
        for (std::size_t p = 0; p < pilots; ++p)
        {
            Number sum{};
            V power{};
            for (uint32_t t = 0; t < Taps; ++t)
            {
                const Number observed = y[t][places[p]];
                AddProduct(sum, entries[t], observed);
                power += weights[t] * Correlate(observed, observed);
            }
            projections[p] = sum;
            distorted[p].value = power;
        }
        for (std::size_t view = 0; view < m_views.size(); ++view)
        {
            const float* loads = &m_views[view]->loads[strip.ap * pilots];
            V sum = m_views[view]->floors[strip.ap] * norm;
            for (std::size_t p = 0; p < pilots; ++p)
            {
                sum += loads[p] * distorted[p].value;
            }
            m_disturbances.Get()[view].value += sum;
        }
    }

    /// sqrt(eta_i) v^H h_i for one sender: as believed, and then for its true conditional mean.
    template <std::size_t Sides>
    CELL_FREE_INLINE void Respond(std::size_t i,
                                  const std::vector<Strip>& strips,
                                  Number (&responses)[Sides]) const
    {
        const std::size_t senders = m_plan->senders.size();
        const float* amplitudes[]{&m_plan->GetBelieved().amplitudes[i],
                                  &m_plan->truth.amplitudes[i]};
        const Number* projections = m_projections.Get() + m_plan->senders[i].pilot;
        for (std::size_t s = 0; s < strips.size(); ++s)
        {
            for (std::size_t side = 0; side < Sides; ++side)
            {
                responses[side] = responses[side] + amplitudes[side][strips[s].ap * senders] *
                                                        projections[s * m_places.size()];
            }
        }
    }

    /// Adds the other senders to the disturbances, and books the SINR and the error at each age.
    template <std::size_t Sides>
    CELL_FREE_INLINE void Relate(uint32_t sender, uint32_t batch, const std::vector<Strip>& strips)
    {
        RealsOf<V>* disturbances = m_disturbances.Get();
        V signal{};
        for (std::size_t i = 0; i < m_plan->senders.size(); ++i)
        {
            Number responses[Sides]{};
            Respond(i, strips, responses);
            if (i == sender)
            {
                // Only what the CPU does not expect of the sender itself disturbs.
                signal = Correlate(responses[0], responses[0]);
                responses[Sides - 1] = responses[Sides - 1] - responses[0];
                responses[0] = Number{};
            }
            for (std::size_t z = 0; z < m_ages.size(); ++z)
            {
                for (std::size_t side = 0; side < Sides; ++side)
                {
                    disturbances[z * Sides + side].value +=
                        m_ages[z].kept[i] * Correlate(responses[side], responses[side]);
                }
            }
        }
        for (std::size_t z = 0; z < m_ages.size(); ++z)
        {
            const V model = disturbances[z * Sides].value;
            const V error = disturbances[z * Sides + Sides - 1].value;
            const std::size_t place = sender * m_ages.size() + z;
            m_sinrs.Get()[place * m_batches + batch].value =
                model > 0 ? m_ages[z].kept[sender] * signal / model : V{};
            m_ratios[place].value += model > 0 ? error / model : V{};
        }
    }

    const CombiningPlan* m_plan{nullptr};
    std::vector<uint32_t> m_places;
    uint32_t m_batches{0};
    std::vector<CentralAge> m_ages;
    /// By age: as believed, and then as it is if that differs.
    std::vector<const CombiningPlan::Statistics*> m_views;
    Scratch<Number> m_projections;      //!< By strip, then pilot
    Scratch<RealsOf<V>> m_distorted;    //!< By pilot: one strip's distortion for a load of 1
    Scratch<RealsOf<V>> m_disturbances; //!< By view
    Scratch<RealsOf<V>> m_sinrs;        //!< By sender, age and batch
    /// By sender and age, the sum of the error's power over the model's.
    std::vector<RealsOf<V>> m_ratios;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CENTRAL_TALLY_H
