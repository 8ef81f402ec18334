// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SAMPLE_CHUNKS_H
#define CELL_FREE_SAMPLE_CHUNKS_H

#include "../base/cell-free-random.h"
#include "../base/cell-free-require.h"
#include "cell-free-receiver-types.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <future>

namespace ns3::cellfree
{

/// Refuses options that no simulation on samples can run with.
inline void
CheckReceiverOptions(const ReceiverOptions& options)
{
    Require(options.blocks >= 2, "the receivers need at least 2 blocks");
    Require(options.symbols >= 1 && options.symbols <= ReceiverOptions::MAX_SYMBOLS,
            "a block has 1 to ",
            ReceiverOptions::MAX_SYMBOLS,
            " symbols, not ",
            options.symbols);
    Require(options.threads >= 1, "the receivers need at least 1 thread");
}

/**
 * Spreads the blocks over threads.
 * @tparam Kernel made from the arguments for each thread; its Run(seed, blocks, moments) adds
 * blocks
 * @return the moments of each sender
 */
template <typename Kernel, typename Moments, typename... Arguments>
std::vector<Moments>
RunInChunks(const ReceiverOptions& options, std::size_t senders, const Arguments&... arguments)
{
    // Each chunk has its own seed and chunks are added in order, so threads cannot change a digit.
    // A wave is as many chunks as are held at once.
    constexpr uint64_t chunkBlocks = 128;
    const uint64_t chunks = (options.blocks + chunkBlocks - 1) / chunkBlocks;
    const uint64_t waveChunks =
        std::min<uint64_t>(chunks, std::clamp<uint64_t>(16384 / (senders + 1), 16, 256));

    std::deque<Kernel> kernels;
    while (kernels.size() < std::min<uint64_t>(options.threads, waveChunks))
    {
        kernels.emplace_back(arguments...);
    }
    std::vector<Moments> total(senders);
    std::vector<std::vector<Moments>> wave(waveChunks, total);

    for (uint64_t first = 0; first < chunks; first += waveChunks)
    {
        const uint64_t last = std::min(first + waveChunks, chunks);
        std::atomic<uint64_t> next{first};
        const auto work = [&](Kernel& kernel) {
            for (uint64_t chunk = next++; chunk < last; chunk = next++)
            {
                auto& moments = wave[chunk - first];
                std::fill(moments.begin(), moments.end(), Moments{});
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

    return total;
}

} // namespace ns3::cellfree

#endif // CELL_FREE_SAMPLE_CHUNKS_H
