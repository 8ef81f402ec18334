// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sample-chain.h"

#include "../base/cell-free-random.h"
#include "cell-free-sample-kernel.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <future>

namespace ns3::cellfree
{

std::vector<MeasuredUplink>
MeasureScene(const Scene& scene, const ReceiverOptions& options, bool withTerms)
{
    Require(options.blocks >= 2, "the receivers need at least 2 blocks");
    Require(options.symbols >= 1 && options.symbols <= ReceiverOptions::MAX_SYMBOLS,
            "a block has 1 to ",
            ReceiverOptions::MAX_SYMBOLS,
            " symbols, not ",
            options.symbols);
    Require(options.threads >= 1, "the receivers need at least 1 thread");

    // Each chunk has its own seed and chunks are added in order, so threads cannot change a digit.
    // A wave is as many chunks as are held at once.
    constexpr uint64_t chunkBlocks = 128;
    const uint64_t chunks = (options.blocks + chunkBlocks - 1) / chunkBlocks;
    const uint64_t waveChunks = std::min<uint64_t>(chunks, 256);

    const SamplePlan plan(scene, options, withTerms);
    std::deque<SampleKernel> kernels;
    while (kernels.size() < std::min<uint64_t>(options.threads, waveChunks))
    {
        kernels.emplace_back(plan);
    }
    std::vector<BlockMoments> total(plan.users.size());
    std::vector<std::vector<BlockMoments>> wave(waveChunks, total);

    for (uint64_t first = 0; first < chunks; first += waveChunks)
    {
        const uint64_t last = std::min(first + waveChunks, chunks);
        std::atomic<uint64_t> next{first};
        const auto work = [&](SampleKernel& kernel) {
            for (uint64_t chunk = next++; chunk < last; chunk = next++)
            {
                auto& moments = wave[chunk - first];
                std::fill(moments.begin(), moments.end(), BlockMoments{});
                kernel.Run(SplitMix::Hash(options.seed) + chunk,
                           std::min(chunkBlocks, options.blocks - chunk * chunkBlocks),
                           moments);
            }
        };
        std::vector<std::future<void>> workers;
        for (std::size_t i = 1; i < kernels.size(); ++i)
        {
            workers.push_back(std::async(std::launch::async, work, std::ref(kernels[i])));
        }
        work(kernels.front());
        for (auto& worker : workers)
        {
            worker.get();
        }
        for (uint64_t chunk = first; chunk < last; ++chunk)
        {
            for (std::size_t k = 0; k < total.size(); ++k)
            {
                total[k].Merge(wave[chunk - first][k]);
            }
        }
        if (options.progress)
        {
            options.progress(std::min(last * chunkBlocks, options.blocks));
        }
    }

    std::vector<MeasuredUplink> results(scene.active.size());
    for (std::size_t k = 0; k < total.size(); ++k)
    {
        results[plan.users[k]] = total[k].Estimate(plan.units[k] * plan.units[k]);
    }
    return results;
}

} // namespace ns3::cellfree
