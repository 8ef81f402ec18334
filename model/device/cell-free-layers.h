// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LAYERS_H
#define CELL_FREE_LAYERS_H

#include "../mac/cell-free-mac.h"
#include "../mac/cell-free-turn-average.h"
#include "../phy/cell-free-draw-meter.h"
#include "../phy/cell-free-sounder.h"
#include "../propagation/cell-free-true-fading.h"
#include "../propagation/cell-free-true-gains.h"
#include "cell-free-address-book.h"

namespace ns3::cellfree
{

/// Builds and owns the layers of one network below its devices, and hands each to those that use
/// it.
class NetworkLayers
{
  public:
    /// How each layer reads its share of the channel's attributes.
    struct Settings
    {
        std::function<std::pair<RadioParameters, PowerModel>()> radio;
        std::function<TrueGains::Settings()> gains;
        std::function<TrueFading::Settings()> fading;
        std::function<SlotPhy::Settings()> phy;
        std::function<CellFreeMac::Settings()> mac;
        std::function<SleepSettings()> sleep;
    };

    explicit NetworkLayers(const Settings& settings);
    NetworkLayers(const NetworkLayers&) = delete;

    /// Replaces the built-in link adaptation and error model with those of a decoder.
    void UseDecoder(Decoder decoder);
    /// Sizes the layers. The devices attach afterwards.
    void SetNodes(const NodeContainer& aps, const NodeContainer& users);

    /// Fixes the radio parameters, the power model, the ADCs and the kind of fading for the run.
    void Start();

    /// Lets go of the nodes, the devices and the models.
    void Release();

    /// @return false before SetNodes() and after Release()
    bool IsAlive() const;

    /// Of sounding, fading and the loss models. @return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// The true gains now. It also aborts if an attribute that Start() fixed has changed.
    const RealMatrix& GetGains();

    /// The fading now, of the same moment as the gains.
    Fading GetFading();

    /// What that amounts to. @return null for the paper's fading, and before Start()
    const std::shared_ptr<const ChannelShapes>& GetShapes();

    /// Each user's bit/s without samples, if all that are on had data and took equal turns.
    RealVector GetAnalyticalRates(LinkDirection direction);

    Ptr<Node> GetApNode(uint32_t ap) const;
    TrueGains& GetTrueGains();
    TrueFading& GetTrueFading();
    RadioState& GetState();
    Sounder& GetSounder();
    SlotPhy& GetPhy();
    FronthaulMeter& GetFronthaulMeter();
    DrawMeter& GetDrawMeter();
    Amplifiers& GetAmplifiers();
    CellFreeMac::PlugIns& GetPlugIns();
    CellFreeMac& GetMac();
    AddressBook& GetAddressBook();

  private:
    Settings m_settings;
    NodeContainer m_aps;
    Time m_nextCheck;
    TrueGains m_gains;
    TrueFading m_fading;
    RadioState m_state;
    DrawMeter m_draws;
    Amplifiers m_amplifiers{m_state, m_draws};
    Sounder m_sounder;
    SlotPhy m_phy;
    FronthaulMeter m_fronthaul;
    CellFreeMac::PlugIns m_plugIns;
    CellFreeMac m_mac;
    TurnAverage m_turnAverage{m_state};
    AddressBook m_addresses;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LAYERS_H
