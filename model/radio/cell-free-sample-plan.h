// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SAMPLE_PLAN_H
#define CELL_FREE_SAMPLE_PLAN_H

#include "cell-free-lloyd-max.h"
#include "cell-free-receiver-types.h"
#include "cell-free-scene.h"

namespace ns3::cellfree
{

/// A scene laid out for the sample-level chain: only active users and antennas that are on.
struct SamplePlan
{
    /// One antenna's part in one user's output.
    struct Tap
    {
        uint32_t sender; //!< Index into users
        uint32_t pilot;  //!< Index among the pilots that this antenna observes
        float scale;
    };

    struct Antenna
    {
        uint32_t ap;
        float alpha;
        const LloydMaxQuantizer* quantizer; //!< Null under the AQNM and for a high ADC
        std::vector<uint32_t> pilots;       //!< Those that its taps need
        std::vector<Tap> taps;
    };

    SamplePlan(const Scene& scene, const ReceiverOptions& options, bool splitTerms);

    uint32_t symbols;
    bool withTerms;
    float pilotAmplitude;                 //!< Of a despread pilot, over a full-power symbol
    std::vector<uint32_t> users;          //!< The senders' indices in the scene
    std::vector<float> dataAmplitudes;    //!< By sender, the root of eta
    std::vector<float> channelAmplitudes; //!< By AP, then sender; the noise is 1
    std::vector<std::vector<uint32_t>> sendersOnPilot;
    std::vector<double> units; //!< By sender, the factor taken out of its taps
    std::vector<Antenna> antennas;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SAMPLE_PLAN_H
