// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-output.h"
#include "cell-free-parsers.h"
#include "cell-free-table.h"

#include "ns3/cell-free-rate.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::cellfree
{

namespace
{

constexpr const char* FITS_WEIGHTS = "fits_weights";

std::size_t
RequireColumn(const Table& table, const std::string& name, const char* expected)
{
    const auto column = table.FindColumn(name);
    if (!column)
    {
        table.file.Fail(std::max<std::size_t>(table.headerLine, 1),
                        "no column named ",
                        name,
                        "; the file needs a header as wide as its rows, such as ",
                        expected);
    }
    return *column;
}

/// The rows of a users.csv in the order of the users.
std::vector<const Table::Row*>
OrderByUser(const Table& table, uint32_t users)
{
    if (table.rows.size() != users)
    {
        table.file.Fail(0,
                        table.rows.size(),
                        " users, but the network has ",
                        users,
                        "; give a row for each, or match --ues or --gains");
    }
    const auto column = table.FindColumn("user");
    std::vector<const Table::Row*> ordered(users);
    for (uint32_t i = 0; i < users; ++i)
    {
        const uint32_t k = column ? table.GetIndex(table.rows[i], *column, users, "the user") : i;
        if (ordered[k])
        {
            table.file.Fail(table.rows[i].line,
                            "user ",
                            k,
                            " is on line ",
                            ordered[k]->line,
                            " too; give each user once");
        }
        ordered[k] = &table.rows[i];
    }
    return ordered;
}

std::size_t
CountAntennas(const std::vector<AdcList>& adcs)
{
    std::size_t most = 0;
    for (const auto& list : adcs)
    {
        most = std::max(most, list.size());
    }
    return most;
}

bool
ReadSwitch(const Table& table, const Table::Row& row, std::size_t column, const char* what)
{
    const std::string word = ToLower(row.cells[column]);
    return word == "true" || (word != "false" && table.GetIndex(row, column, 2, what) == 1);
}

/// The column fits_weights of a links.csv, which holds for all links or none.
bool
ParseFitsWeights(const TextFile& file)
{
    const Table table(file);
    const auto column = table.FindColumn(FITS_WEIGHTS);
    std::optional<bool> fits;
    for (std::size_t i = 0; column && i < table.rows.size(); ++i)
    {
        const bool value = ReadSwitch(table, table.rows[i], *column, FITS_WEIGHTS);
        if (fits.value_or(value) != value)
        {
            file.Fail(table.rows[i].line,
                      FITS_WEIGHTS,
                      " differs from the rows above; give all links the same");
        }
        fits = value;
    }
    return fits.value_or(false);
}

} // namespace

RealVector
ParsePowers(const TextFile& file, uint32_t users)
{
    const Table table(file);
    const std::size_t column = RequireColumn(table, "power", "user,power");
    const auto rows = OrderByUser(table, users);
    RealVector power(users);
    for (uint32_t k = 0; k < users; ++k)
    {
        power[k] = table.GetNumber(*rows[k], column);
        if (power[k] < 0 || power[k] > 1)
        {
            file.Fail(rows[k]->line,
                      "the power is ",
                      Quote(rows[k]->cells[column]),
                      "; it is a share of full power, from 0 to 1");
        }
    }
    return power;
}

std::vector<uint32_t>
ParsePilots(const TextFile& file, uint32_t users)
{
    const Table table(file);
    std::vector<uint32_t> pilots;
    if (const auto column = table.FindColumn("pilot"))
    {
        for (const auto* row : OrderByUser(table, users))
        {
            pilots.push_back(table.GetIndex(*row, *column, MAX_USERS, "the pilot"));
        }
    }
    return pilots;
}

std::vector<Link>
ParseLinks(const TextFile& file, const std::vector<AdcList>& adcs, uint32_t users)
{
    const char* expected = "ap,user,weight,antenna_0,antenna_1";
    const Table table(file);
    const std::size_t apColumn = RequireColumn(table, "ap", expected);
    const std::size_t userColumn = RequireColumn(table, "user", expected);
    const std::size_t weightColumn = RequireColumn(table, "weight", expected);
    const std::size_t named =
        std::count_if(table.header.begin(), table.header.end(), [](const std::string& name) {
            return name.rfind("antenna_", 0) == 0;
        });
    if (named != CountAntennas(adcs))
    {
        file.Fail(table.headerLine,
                  named,
                  " columns named antenna_N, but the APs have ",
                  CountAntennas(adcs),
                  " antennas; match --adcBits");
    }
    std::vector<std::size_t> antennaColumns;
    for (std::size_t n = 0; n < named; ++n)
    {
        antennaColumns.push_back(RequireColumn(table, Concat("antenna_", n), expected));
    }

    std::vector<Link> links;
    std::set<std::pair<uint32_t, uint32_t>> seen;
    for (const auto& row : table.rows)
    {
        Link link{table.GetIndex(row, apColumn, adcs.size(), "the AP"),
                  table.GetIndex(row, userColumn, users, "the user"),
                  {},
                  table.GetNumber(row, weightColumn)};
        for (std::size_t n = 0; n < named; ++n)
        {
            link.antennas[n] = ReadSwitch(table, row, antennaColumns[n], "an antenna");
        }
        if (std::abs(link.weight) > 1e100)
        {
            file.Fail(row.line,
                      "the weight is ",
                      Quote(row.cells[weightColumn]),
                      "; it must be finite, and at most 1e100");
        }
        if ((link.antennas >> adcs[link.ap].size()).any())
        {
            file.Fail(row.line,
                      "AP ",
                      link.ap,
                      " has only ",
                      adcs[link.ap].size(),
                      " antennas; write 0 for the others");
        }
        if (!seen.emplace(link.ap, link.user).second)
        {
            file.Fail(row.line,
                      "AP ",
                      link.ap,
                      " and user ",
                      link.user,
                      " are linked twice; give each link once");
        }
        links.push_back(link);
    }
    return links;
}

Allocation
ReadAllocation(const std::string& folder, const std::vector<AdcList>& adcs, uint32_t users)
{
    Snapshot::CheckSize(adcs.size(), users);
    RealVector power = ParsePowers(TextFile::Load(JoinPath(folder, "users.csv")), users);
    const TextFile links = TextFile::Load(JoinPath(folder, "links.csv"));
    return {std::move(power), ParseLinks(links, adcs, users), ParseFitsWeights(links)};
}

void
WriteAllocation(const std::string& folder, const Snapshot& snapshot, const Allocation& allocation)
{
    WriteAllocation(folder, snapshot, allocation, PowerModel());
}

void
WriteAllocation(const std::string& folder,
                const Snapshot& snapshot,
                const Allocation& allocation,
                const PowerModel& powerModel)
{
    const RealVector uplink = ComputeUplinkSinr(snapshot, allocation);
    const RealVector downlink = ComputeDownlinkSinr(snapshot, allocation, powerModel);
    PrepareFolder(folder);
    CsvFile users(JoinPath(folder, "users.csv"), "user,pilot,power,sinr,se,downlink_sinr");
    for (uint32_t k = 0; k < snapshot.GetNUsers(); ++k)
    {
        users.AddRow(k,
                     snapshot.GetPilots()[k],
                     allocation.power[k],
                     uplink[k],
                     ToSpectralEfficiency(uplink[k]),
                     downlink[k]);
    }

    const std::size_t antennas = CountAntennas(snapshot.GetAdcs());
    std::string header = "ap,user,weight";
    for (std::size_t n = 0; n < antennas; ++n)
    {
        header += Concat(",antenna_", n);
    }
    header += allocation.fitsWeights ? Concat(',', FITS_WEIGHTS) : "";
    CsvFile links(JoinPath(folder, "links.csv"), header);
    for (const auto& link : allocation.links)
    {
        std::string switches;
        for (std::size_t n = 0; n < antennas; ++n)
        {
            switches += link.antennas[n] ? ",1" : ",0";
        }
        switches += allocation.fitsWeights ? ",1" : "";
        if (link.antennas.any())
        {
            links.AddRow(link.ap, link.user, link.weight, switches.substr(1));
        }
    }
    users.Commit();
    links.Commit();
}

} // namespace ns3::cellfree
