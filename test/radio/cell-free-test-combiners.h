// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TEST_COMBINERS_H
#define CELL_FREE_TEST_COMBINERS_H

#include "../../model/radio/fading/cell-free-block-ages.h"
#include "../cell-free-test-support.h"

#include <Eigen/Cholesky>

namespace ns3::cellfree
{

/// (sum of eta h h^H + Z or I)^-1 h times eta, antenna by antenna and in double precision.
class Regularized : public Combiner
{
  public:
    /// @param mmse over all senders with Z; otherwise P-RZF
    Regularized(bool central, bool mmse)
        : m_central(central),
          m_mmse(mmse)
    {
    }

    bool IsCentral() const override
    {
        return m_central;
    }

    ComplexVector Compute(const CombinerInput& input) const override
    {
        const auto& h = input.estimates;
        ComplexMatrix system = ComplexMatrix::Zero(h.rows(), h.rows());
        if (m_mmse && input.covariance.size() > 0)
        {
            system = input.covariance;
        }
        for (Eigen::Index r = 0; r < h.rows(); ++r)
        {
            system(r, r) = m_mmse ? input.unexplained[r] : 1;
            for (Eigen::Index i = 0; i < h.cols(); ++i)
            {
                for (Eigen::Index s = 0; s <= r && (m_mmse || input.sharesAp[i]); ++s)
                {
                    system.data()[s * h.rows() + r] += input.power[i] * h.data()[i * h.rows() + r] *
                                                       std::conj(h.data()[i * h.rows() + s]);
                }
            }
        }
        return input.power[input.user] * system.llt().solve(h.col(input.user));
    }

  private:
    bool m_central;
    bool m_mmse;
};

inline Snapshot
WithRadio(const Snapshot& snapshot, const std::function<void(RadioParameters&)>& change)
{
    RadioParameters radio = snapshot.GetRadio();
    change(radio);
    return {snapshot.GetGains(),
            snapshot.GetAdcs(),
            snapshot.GetPilots(),
            radio,
            snapshot.GetShapes()};
}

inline Snapshot
WithKind(const Snapshot& snapshot,
         CombinerKind kind,
         DownlinkPowerRule rule = DownlinkPowerRule::BY_PRECODER)
{
    return WithRadio(snapshot, [&](RadioParameters& radio) {
        radio.combiner = radio.precoder = kind;
        radio.downlinkPowerRule = rule;
    });
}

constexpr uint32_t SPREAD = 1;
constexpr uint32_t DIRECT = 2;
constexpr uint32_t AGEING = 4;
constexpr uint32_t ALL_EFFECTS = SPREAD | DIRECT | AGEING;

/// Random angles, with a spread of 5 to 30 degrees, K up to 20 and speeds up to 70 m/s as the
/// effects say.
inline Snapshot
WithRandomFading(SplitMix& random, const Snapshot& snapshot, uint32_t effects)
{
    if (effects == 0)
    {
        return snapshot;
    }
    const auto draw = [&](double most) {
        return RealMatrix(snapshot.GetGains().unaryExpr(
            [&](double /* gain */) { return most * random.Uniform(); }));
    };
    Fading fading;
    fading.azimuths = draw(2 * M_PI);
    fading.elevations = draw(0.5);
    if ((effects & SPREAD) != 0)
    {
        const double spread = (5 + 25 * random.Uniform()) * M_PI / 180;
        fading.spread = {spread, spread * random.Below(2)};
    }
    if ((effects & DIRECT) != 0)
    {
        fading.kFactors = draw(20);
    }
    if ((effects & AGEING) != 0)
    {
        fading.dopplerCycles = draw(CountDopplerCycles(70, 1.9e9, 1e-3)).row(0).transpose();
    }
    return snapshot.WithFading(fading);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_TEST_COMBINERS_H
