// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FILES_H
#define CELL_FREE_FILES_H

#include "ns3/cell-free-power-model.h"
#include "ns3/vector.h"

#include <string>
#include <vector>

namespace ns3::cellfree
{

// The readers take tables as MATLAB, NumPy, pandas, R and spreadsheets save them. They throw
// std::invalid_argument, naming the file and line, on anything that is wrong or ambiguous.

/// How a file states its gains.
enum class GainUnit
{
    DB,           //!< Negative; -Inf is no link
    LOSS_DB,      //!< Positive; Inf is no link
    LINEAR,       //!< From 0, which is no link, to 1
    OVER_NOISE_DB //!< The gain in dB less the noise in dBm
};

/**
 * Reads a row for each AP and a column for each user, from text, .npy, .mat or Octave text, or a
 * long table with the columns ap, user and gain. For gains that change, see GainTimeline.
 * @param path FILE, or FILE:NAME to pick a variable
 * @param unit how the file states them
 * @return linear gains
 */
RealMatrix ReadGains(const std::string& path, GainUnit unit = GainUnit::DB);

/// The same with the noise power, in W, which gains over noise need.
RealMatrix ReadGains(const std::string& path, GainUnit unit, double noiseW);

/**
 * Reads a table with the columns ap, user, azimuth_rad and perhaps elevation_rad, or with _deg.
 * @param path of the table
 * @param gains APs by users; each pair with a gain above 0 needs a row
 * @return a fading in which only the azimuths and elevations are set
 */
Fading ReadAngles(const std::string& path, const RealMatrix& gains);

/**
 * Reads linear K-factors from a matrix in any form that ReadGains takes, or from a table with the
 * columns ap, user and k_factor, in which a missing pair has 0. They must fit this size.
 */
RealMatrix ReadKFactors(const std::string& path, uint32_t aps, uint32_t users);

/// Reads a row of x, y and perhaps z, in metres, for each node.
std::vector<Vector> ReadPositions(const std::string& path);

/**
 * Reads the powers of a folder's users.csv, and its links.csv.
 * The files must fit these ADCs, a list for each AP, and this number of users.
 */
Allocation ReadAllocation(const std::string& folder,
                          const std::vector<AdcList>& adcs,
                          uint32_t users);

/// Writes users.csv, with the closed-form rates, and links.csv into a folder, made if missing.
void WriteAllocation(const std::string& folder,
                     const Snapshot& snapshot,
                     const Allocation& allocation);

/// The same, with the downlink that this power model allows. @see ComputeDownlinkSinr
void WriteAllocation(const std::string& folder,
                     const Snapshot& snapshot,
                     const Allocation& allocation,
                     const PowerModel& powerModel);

} // namespace ns3::cellfree

#endif // CELL_FREE_FILES_H
