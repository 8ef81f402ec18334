// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_STRONGEST_ASSOCIATION_H
#define CELL_FREE_STRONGEST_ASSOCIATION_H

#include "cell-free-ap-association.h"

namespace ns3::cellfree
{

/// Each AP serves the users with its best channel estimates, and nobody is left out who need not
/// be.
class StrongestAssociation : public ApAssociation
{
  public:
    static TypeId GetTypeId();

    ServedUsers Associate(const Snapshot& snapshot, uint32_t usersPerAp) override;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_STRONGEST_ASSOCIATION_H
