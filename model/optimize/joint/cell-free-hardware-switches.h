// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_HARDWARE_SWITCHES_H
#define CELL_FREE_HARDWARE_SWITCHES_H

#include "../cell-free-link-model.h"
#include "cell-free-sinr-worth.h"

namespace ns3::cellfree
{

/**
 * The things that can be switched on or off to spend or save power, and what each switch does to a
 * selection. A switch is an antenna, a group of antennas that share a charge, or a link.
 * @tparam AnySelection Selection, ShapedSelection, CentralSelection or LocalSelection
 */
template <typename AnySelection>
class HardwareSwitches
{
  public:
    struct Switch
    {
        uint32_t ap;
        AntennaSet antennas; //!< None for a link
        uint32_t link;
    };

    /// Both are positive when switching on.
    struct Effect
    {
        double worth{0};
        double watts{0};
    };

    /// The arguments must outlive this object.
    HardwareSwitches(const LinkModel& model,
                     const PowerModel& powerModel,
                     const SinrWorth& sinrWorth);

    /// Works on this selection from now on, at the present anchor of the worths.
    void Attach(AnySelection& selection);

    /**
     * What a switch would do, with each user of its AP taking its best antennas afterwards.
     * @param roomW no effect if switching on would draw more than this
     */
    Effect Try(uint32_t index, bool on, double roomW);

    /// Carries out the last Try().
    void Commit();

    /// The draw of what is available and open, used or not.
    double GetDrawW() const;

    /// The sum of the users' worths.
    double GetWorth() const;

    /// Sorted by AP.
    const std::vector<Switch>& GetAll() const
    {
        return m_switches;
    }

    /// An AP's switches run from this index up to that of the next AP, which need not exist.
    uint32_t GetFirstSwitch(uint32_t ap) const
    {
        return m_firstSwitch[ap];
    }

  private:
    struct Change
    {
        uint32_t link;
        typename AnySelection::Choice choice;
        double worth; //!< The user's gain
        bool open;
    };

    void AddSwitches(uint32_t ap);
    Change Propose(uint32_t link, const AntennaSet& allowed) const;
    void Record(const Change& change);

    /// Opens the best of the closed links for as long as that raises the worth per watt.
    void OpenLinks(double roomW);

    const LinkModel& m_model;
    const PowerModel& m_powerModel;
    const SinrWorth& m_sinrWorth;
    std::vector<Switch> m_switches;
    std::vector<std::pair<AntennaSet, double>>
        m_triedDrawsW; //!< By switch, its AP's at the last trial
    std::vector<uint32_t> m_firstSwitch;
    AnySelection* m_selection{nullptr};
    std::vector<double> m_worths;   //!< By user
    std::vector<double> m_apDrawsW; //!< Links aside
    double m_drawW{0};

    uint32_t m_ap{0}; //!< This and what follows describe the last Try()
    AntennaSet m_available;
    double m_apDrawW{0};
    Effect m_effect;
    std::vector<Change> m_changes;
    std::vector<Change> m_closedLinks;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_HARDWARE_SWITCHES_H
