// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_DRAW_METER_H
#define CELL_FREE_DRAW_METER_H

#include "ns3/nstime.h"

#include <array>
#include <functional>
#include <vector>

namespace ns3::cellfree
{

/// Adds up the parts of each AP's and user's draw, and integrates the network's over time.
class DrawMeter
{
  public:
    /// Told a node's draw in W, whenever that has changed.
    using Listener = std::function<void(double)>;

    enum Part
    {
        RECEIVER, //!< Of an AP
        SLOT,     //!< The amplifier, for the data and pilots of the slot on the air
        SOUNDING, //!< A user's amplifier, for the pilots of a turn
        PARTS
    };

    void Resize(uint32_t aps, uint32_t users);
    void SetApListener(uint32_t ap, Listener listener);
    void SetUserListener(uint32_t user, Listener listener);
    void SetApDraw(uint32_t ap, Part part, double watts);
    void SetUserDraw(uint32_t user, Part part, double watts);

    /// Of all nodes, until now.
    double GetEnergyJ() const;

  private:
    struct Load
    {
        std::array<double, PARTS> partsW{};
        double drawW{0};
        double bookedJ{0};
        Time bookedUntil;
        Listener listener;

        void Set(Part part, double watts);
        double GetEnergyJ() const;
    };

    std::vector<Load> m_aps;
    std::vector<Load> m_users;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_DRAW_METER_H
