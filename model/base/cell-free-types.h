// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TYPES_H
#define CELL_FREE_TYPES_H

#include <Eigen/Core>
#include <bitset>
#include <cstdint>

namespace ns3::cellfree
{

/**
 * @defgroup cell-free Cell-free massive MIMO
 *
 * Access points (APs) with mixed-resolution ADCs, and a controller that optimises transmit powers
 * and antenna selection. Plain values and functions throw std::invalid_argument on bad arguments;
 * ns-3 objects abort with a message.
 */

/**
 * Converts to and from Eigen::MatrixXd. It is unaligned so that a script and the library can
 * exchange it even if they were compiled with different -march flags.
 */
using RealMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::DontAlign>;

/// Converts to and from Eigen::VectorXd. @see RealMatrix
using RealVector = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::DontAlign>;

constexpr uint32_t MAX_APS = 100000;             //!< In one network
constexpr uint32_t MAX_USERS = 5000;             //!< In one network
constexpr uint32_t MAX_ANTENNAS = 256;           //!< On one AP
constexpr uint64_t MAX_AP_USER_PAIRS = 50000000; //!< APs times users

/// Bit n stands for antenna n of an AP.
using AntennaSet = std::bitset<MAX_ANTENNAS>;

} // namespace ns3::cellfree

#endif // CELL_FREE_TYPES_H
