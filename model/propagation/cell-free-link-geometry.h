// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LINK_GEOMETRY_H
#define CELL_FREE_LINK_GEOMETRY_H

#include "ns3/cell-free-fading.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/vector.h"

#include <string>
#include <vector>

namespace ns3::cellfree
{

/// Reads "AZ" or "AZ,EL" in degrees, or "none". Refuses anything else. @return in radians
std::optional<AngularSpread> ParseAngularSpread(const std::string& text);

/// How each link gets its K-factor.
struct KFactorRule
{
    double value{0}; //!< Of all links, linear, unless it goes by distance
    bool byDistance{false};

    /// Whether links have a direct part.
    bool IsRician() const
    {
        return byDistance || value > 0;
    }
};

/// Reads a linear value, or "distance". Refuses anything else.
KFactorRule ParseKFactor(const std::string& text);

/// What a loss model adds to the positions.
struct Terrain
{
    double wrapSide{0};   //!< 0 for no wrap-around
    double apHeight{0};   //!< Taken where all APs are at z = 0
    double userHeight{0}; //!< Taken where all APs and users are at z = 0
};

/// That of the chain's ThreeSlopeLossModel. Without one, the positions are taken as they are.
Terrain FindTerrain(Ptr<PropagationLossModel> loss);

/// How each AP sees each user. Each matrix has a row for each AP.
struct LinkGeometry
{
    RealMatrix azimuths;   //!< Anticlockwise from broadside, from -pi to pi
    RealMatrix elevations; //!< In radians; negative for a user below the AP
    RealMatrix distances;  //!< In space, in m
};

/// @param headings of each AP's broadside, in degrees anticlockwise from the x axis
LinkGeometry MeasureLinks(const std::vector<Vector>& aps,
                          const std::vector<Vector>& users,
                          const std::vector<double>& headings,
                          const Terrain& terrain);

/// The K-factors of 3GPP TR 25.996, linear. @param distances in m
RealMatrix ComputeKFactors(const RealMatrix& distances);

/// Azimuths that are uniform around each AP, for links without positions.
RealMatrix DrawAzimuths(uint32_t aps, uint32_t users, uint64_t seed);

/**
 * The carrier in Hz: the setting, or else the first Frequency in the chain, or else 1.9 GHz.
 * Refuses if that Frequency cannot be read.
 * @param setting the attribute Carrier; 0 if it is not set
 */
double FindCarrier(double setting, Ptr<PropagationLossModel> loss);

/**
 * Gives the carrier to each model of the chain that has a Frequency. Refuses if one has been set
 * to another value. Call it before the chain is asked for a loss.
 * @param setting the attribute Carrier; 0 leaves the models as they are
 * @param earlier the setting that this chain was given before, if any
 */
void ShareCarrier(double setting, Ptr<PropagationLossModel> loss, double earlier = 0);

} // namespace ns3::cellfree

#endif // CELL_FREE_LINK_GEOMETRY_H
