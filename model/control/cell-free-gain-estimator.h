// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GAIN_ESTIMATOR_H
#define CELL_FREE_GAIN_ESTIMATOR_H

#include "cell-free-control-port.h"

#include <memory>
#include <optional>

namespace ns3::cellfree
{

/// Smooths the APs' reports into gain estimates, and forgets those that are not renewed.
class GainEstimator
{
  public:
    struct Settings
    {
        uint32_t aps;
        uint32_t users;
        uint32_t usersPerTurn;
        double smallestGain; //!< Noise can make a mean negative; it is raised to this
        Time smoothing;      //!< The time constant
        Time apLifetime;     //!< An AP that is silent for so long is taken to be gone
        Time entryLifetime;  //!< The same for the users of one turn at one AP
    };

    /// What it takes to weigh reports that come seldom, or from few antennas.
    struct Sleep
    {
        Time lifetime;                  //!< Of a sleeping AP's estimates
        Time round;                     //!< Between a serving AP's reports on one user
        double noiseGain;               //!< @see GetDetected()
        double blocks;                  //!< That a report averages over
        std::vector<uint32_t> antennas; //!< By AP
    };

    explicit GainEstimator(const Settings& settings);

    /// From now on, only the APs that serve are expected to report often. At first none does.
    void AllowSleep(Sleep sleep);

    /// @param since from when the AP is to report in every turn; none if it sleeps
    void SetServing(uint32_t ap, std::optional<Time> since);

    /// Takes a report in, unless a later one for the same users has come already.
    void Add(const Report& report, Time now);

    /// Sets what has aged out to 0.
    void Expire(Time now);

    /// A user that is off has a gain of 0, and starts afresh when it comes back.
    void SetUserOn(uint32_t user, bool on);

    /// Whether every AP has reported on every user.
    bool IsComplete() const;

    /// The estimates, APs by users, which stay up to date.
    std::shared_ptr<const RealMatrix> Get() const;

    /**
     * The estimates, with 0 for each that noise alone would reach more than once in a million
     * times.
     * @param noiseGain the gain at which a pilot is as strong as the noise
     * @param samples by AP, the number of independent powers that one report averages
     */
    RealMatrix GetDetected(double noiseGain, const std::vector<double>& samples) const;

  private:
    /// One AP's reports on the users of one turn.
    struct Entry
    {
        Time heard;
        uint32_t sequence{0};
        bool alive{false};
    };

    void Forget(uint32_t ap, uint32_t user);
    bool HasExpired(uint32_t ap, const Entry& entry, Time now) const;

    /// Whether noise can explain how far a gain lies from the estimate.
    /// @param weight the share of the AP's antennas that measured it
    bool Confirms(uint32_t ap, uint32_t user, double gain, double weight) const;

    Settings m_settings;
    std::optional<Sleep> m_sleep;
    std::vector<std::optional<Time>> m_servingSince;
    uint32_t m_turns;
    std::vector<Entry> m_entries; //!< By AP, then turn
    std::size_t m_alive{0};
    Time m_nextExpiry; //!< Nothing ages out before this
    std::vector<Time> m_apHeard;
    std::vector<uint8_t> m_userOn;
    Eigen::MatrixXf m_means;   //!< Users by APs
    Eigen::MatrixXf m_weights; //!< The discounted number of reports behind each mean
    Eigen::MatrixXf m_squares; //!< The sum of the squares of the reports' weights
    Eigen::MatrixXf m_cubes;   //!< The same of their cubes
    std::shared_ptr<RealMatrix> m_estimates;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_GAIN_ESTIMATOR_H
