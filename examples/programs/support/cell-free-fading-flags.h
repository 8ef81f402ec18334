// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FADING_FLAGS_H
#define CELL_FREE_FADING_FLAGS_H

#include "cell-free-gain-flags.h"
#include "cell-free-sites.h"

#include "ns3/cell-free-network.h"

namespace ns3::cellfree
{

/**
 * The flags for spatial correlation, line of sight and ageing, and the files that they name. A
 * snapshot and a packet run get the same fading from them.
 */
class FadingFlags
{
  public:
    /// All arguments must outlive this object.
    FadingFlags(Flags& flags, const Sites& sites, const GainFlags& gains);
    FadingFlags(const FadingFlags&) = delete;

    void AddFlags();

    /// Once the network has its size: reads the files, says what was read, and checks all.
    void Resolve(uint32_t aps, uint32_t users, std::ostream& log);

    /// Notes what had to be assumed. Call it after all checks.
    /// @param ownsSpeed false if a study sets the speed and the slot
    void NoteOddities(bool ownsSpeed = true) const;

    /// A line for a summary; nothing for the paper's channel. @see NoteOddities
    std::string Describe(bool ownsSpeed = true) const;

    /// The fading of a snapshot, on the files or else on this drop.
    Fading Make(const RandomLayout& layout, uint32_t aps, uint32_t users) const;

    /// Gives a packet run what the attributes' defaults do not.
    void Install(const CellFreeNetwork& network) const;

    static Time GetSlot();
    static bool IsAgeing();

    /// Of all users that follow no trace, in m/s; known after parsing.
    double GetSpeed() const;

    /// Refuses a loss model whose Frequency cannot be read.
    double GetCarrierHz() const;

    /// Whether there is a spread or a line of sight, so that angles matter.
    bool IsSpatial() const;

    bool HasKFactorFile() const;

    /// Whether the APs' positions come with headings that are used.
    bool HasHeadings() const;

  private:
    void TakeKFactor(const std::string& text);
    void ResolveSpeed();
    void ResolveCarrier();
    void ReadFiles(uint32_t aps, uint32_t users, std::ostream& log);

    /// Whether neither a file nor positions give the angles.
    bool DrawsAzimuths() const;

    Flags& m_flags;
    const Sites& m_sites;
    const GainFlags& m_gains;
    std::optional<double> m_speed;
    std::string m_anglesPath;
    std::string m_kFactorPath;
    Fading m_files; //!< The angles and K-factors that were read or drawn
    std::vector<double> m_headings;
    std::vector<std::string> m_notes;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FADING_FLAGS_H
