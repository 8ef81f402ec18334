// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FRONTHAUL_H
#define CELL_FREE_FRONTHAUL_H

#include "cell-free-fronthaul-headers.h"

#include "ns3/simulator.h"

#include <functional>

namespace ns3::cellfree
{

/// Carries reports from the APs to the CPU, and commands back.
class Fronthaul
{
  public:
    virtual ~Fronthaul() = default;

    virtual void SendReports(std::vector<Report> reports) = 0;

    /// @param commands one for each AP
    virtual void SendCommands(std::vector<Command> commands) = 0;

    std::function<void(const Report&)> reportArrived;
    std::function<void(uint32_t ap, Command)> commandArrived;
};

/// A fronthaul with a fixed delay that loses nothing.
class IdealFronthaul : public Fronthaul
{
  public:
    explicit IdealFronthaul(Time delay)
        : m_delay(delay)
    {
    }

    void SendReports(std::vector<Report> reports) override
    {
        Simulator::Schedule(m_delay,
                            &IdealFronthaul::DeliverReports,
                            this,
                            std::make_shared<std::vector<Report>>(std::move(reports)));
    }

    void SendCommands(std::vector<Command> commands) override
    {
        Simulator::Schedule(m_delay,
                            &IdealFronthaul::DeliverCommands,
                            this,
                            std::make_shared<std::vector<Command>>(std::move(commands)));
    }

  private:
    void DeliverReports(std::shared_ptr<std::vector<Report>> reports)
    {
        for (const auto& report : *reports)
        {
            reportArrived(report);
        }
    }

    void DeliverCommands(std::shared_ptr<std::vector<Command>> commands)
    {
        for (uint32_t m = 0; m < commands->size(); ++m)
        {
            commandArrived(m, std::move((*commands)[m]));
        }
    }

    Time m_delay;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FRONTHAUL_H
