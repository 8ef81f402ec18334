// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-pilot-draws.h"

#include <numeric>

namespace ns3::cellfree
{

namespace
{

constexpr uint32_t SLICES = PilotDraws::FIXED_BLOCKS / PilotDraws::SLICE_BLOCKS;

template <std::size_t N>
std::array<uint32_t, N>
DrawPermutation(SplitMix& random)
{
    std::array<uint32_t, N> order{};
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t i = N; i > 1; --i)
    {
        std::swap(order[i - 1], order[random.Below(i)]);
    }
    return order;
}

/// One uniform number for each block, in a stratum of its own both within its slice and among all.
std::array<double, PilotDraws::FIXED_BLOCKS>
DrawStratified(SplitMix& random)
{
    std::array<std::array<uint32_t, SLICES>, PilotDraws::SLICE_BLOCKS> fine{};
    for (auto& order : fine)
    {
        order = DrawPermutation<SLICES>(random);
    }
    std::array<double, PilotDraws::FIXED_BLOCKS> values{};
    auto* value = values.data();
    for (uint32_t slice = 0; slice < SLICES; ++slice)
    {
        for (uint32_t coarse : DrawPermutation<PilotDraws::SLICE_BLOCKS>(random))
        {
            *value++ = (coarse * SLICES + fine[coarse][slice] + random.Uniform()) / values.size();
        }
    }
    return values;
}

} // namespace

template <typename V>
std::vector<ComplexesOf<V>>
PilotDraws::MakeTable()
{
    constexpr uint32_t width = WIDTH_OF<V>;
    std::vector<ComplexesOf<V>> table(std::size_t{FIXED_BLOCKS / width} * ROW);
    SplitMix random(1);
    for (uint32_t entry = 0; entry < ENTRIES; ++entry)
    {
        const auto powers = DrawStratified(random);
        const auto phases = DrawStratified(random);
        for (uint32_t block = 0; block < FIXED_BLOCKS; ++block)
        {
            const auto y = std::polar(std::sqrt(-std::log(static_cast<float>(1 - powers[block]))),
                                      static_cast<float>(2 * M_PI * phases[block]));
            for (uint32_t place = entry; place < ROW; place += ENTRIES)
            {
                ComplexesOf<V>& batch = table[block / width * ROW + place];
                batch.re[block % width] = y.real();
                batch.im[block % width] = y.imag();
            }
        }
    }
    return table;
}

template <typename V>
const ComplexesOf<V>*
PilotDraws::GetTable()
{
    static const std::vector<ComplexesOf<V>> table = MakeTable<V>();
    return table.data();
}

template const ComplexesOf<Floats>* PilotDraws::GetTable();
template const ComplexesOf<WideFloats>* PilotDraws::GetTable();

PilotDraws::PilotDraws(const CombiningPlan& plan, const Scene& scene, const Effort& effort)
    : m_plan(plan),
      m_batches((effort.blocks + SLICE_BLOCKS - 1) / SLICE_BLOCKS * (SLICE_BLOCKS / SIMD_WIDTH)),
      m_random(effort.seed)
{
    // Past that many pilots, two of one antenna would read the same entry.
    if (effort.blocks > FIXED_BLOCKS || scene.radio.pilotLength > ENTRIES)
    {
        return;
    }
    m_canLocate = scene.radio.pilotLength <= REPEATED;
    m_places.reserve(plan.antennas.size());
    for (const auto& antenna : plan.antennas)
    {
        const uint64_t ap = plan.aps[antenna.ap];
        const uint64_t first =
            (ap * scene.adcs[ap].size() + antenna.index) * scene.radio.pilotLength;
        m_places.push_back(
            {static_cast<uint32_t>(first % ENTRIES),
             static_cast<uint32_t>(first / ENTRIES % SLICES * (SLICE_BLOCKS / SIMD_WIDTH))});
    }
}

} // namespace ns3::cellfree
