// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SWEEP_RUN_H
#define CELL_FREE_SWEEP_RUN_H

#include "cell-free-program.h"
#include "cell-free-studies.h"

namespace ns3::cellfree
{

/**
 * The studies of cell-free-sweep. Its unit of work is one drop of one study, which is saved as soon
 * as it is done, so that a later run with the same flags goes on from there.
 */
class SweepRun
{
  public:
    /// Parses and checks the flags.
    explicit SweepRun(const Arguments& arguments);

    struct Tally
    {
        uint64_t computed{0};
        uint64_t reused{0};
    };

    /// Does this shard's missing units, and writes the tables of all that the folder holds.
    Tally Run();

    /// A line on the fading, unless it is the paper's.
    std::string DescribeChannel() const;

    Flags flags;
    SystemFlags system;

  private:
    struct Unit
    {
        Study study;
        uint32_t drop;
    };

    void ParseShard(const std::string& text);

    /// Lists and checks the points of the studies that were asked for.
    void PlanStudies();

    /// Notes idle flags, and keeps the defaults that the studies replace out of the record.
    void ReviewFlags();

    std::string GetUnitPath(const Unit& unit) const;

    Snapshot MakeSnapshot(const StudyPoint& point,
                          const RandomLayout& layout,
                          const SystemDefaults& defaults) const;

    /// Saves the unit's rows, each behind the number of its table.
    void Compute(const Unit& unit) const;

    void WriteTables() const;

    Study m_study{Study::ALL};
    uint32_t m_drops{20};
    uint64_t m_shard{0};
    uint64_t m_shards{1};
    std::map<std::string, std::vector<StudyPoint>> m_points; //!< By the study's name
    bool m_skipsExhaustive{false};
    std::vector<Unit> m_units;
    std::string m_fingerprint;
    std::string m_unitFolder;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SWEEP_RUN_H
