// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-arrays.h"

#include "ns3/cell-free-snapshot.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

bool
IsOne(uint64_t length)
{
    return length == 1;
}

std::string
DescribeShape(const ArrayInfo& array)
{
    std::string text;
    for (std::size_t i = 0; i < std::min<std::size_t>(array.shape.size(), 8); ++i)
    {
        text += Concat(i > 0 ? " x " : "", array.shape[i]);
    }
    return text;
}

std::string
ListArrays(const std::vector<ArrayInfo>& arrays, const std::vector<std::size_t>& indices)
{
    constexpr std::size_t most = 20;
    std::string list;
    for (std::size_t i = 0; i < std::min(indices.size(), most); ++i)
    {
        const ArrayInfo& array = arrays[indices[i]];
        list += Concat(i > 0 ? ", " : "",
                       Quote(array.name),
                       array.shape.empty() ? "" : " (" + DescribeShape(array) + ")");
    }
    return indices.size() > most ? list + " and more" : list;
}

} // namespace

void
CheckArray(const std::string& path, const ArrayInfo& array)
{
    const std::string subject =
        path + ": " + (array.name.empty() ? "the array" : Quote(array.name));
    if (array.flaw)
    {
        Refuse(subject, ' ', array.flaw);
    }
    const auto& shape = array.shape;
    Require(shape.size() >= 2,
            subject,
            " has ",
            shape.empty() ? "no" : "one",
            " dimension; reshape it to APs by users");
    Require(std::all_of(shape.begin() + 2, shape.end(), IsOne),
            subject,
            " has ",
            shape.size(),
            " dimensions (",
            DescribeShape(array),
            "); save one slice of APs by users, or for gains over time a table with the columns "
            "time_s,ap,user,gain");
    try
    {
        Snapshot::CheckSize(shape[0], shape[1]);
    }
    catch (const std::invalid_argument& refusal)
    {
        Refuse(subject, " is ", DescribeShape(array), ", but ", refusal.what());
    }
}

std::size_t
ChooseArray(const std::string& path,
            const std::vector<ArrayInfo>& arrays,
            const std::string& wanted)
{
    Require(!arrays.empty(), path, ": the file holds no variable, or is broken");
    std::vector<std::size_t> all;
    std::vector<std::size_t> fitting;
    for (std::size_t i = 0; i < arrays.size(); ++i)
    {
        const ArrayInfo& array = arrays[i];
        const bool isScalar =
            !array.flaw && std::all_of(array.shape.begin(), array.shape.end(), IsOne);
        all.push_back(i);
        if (wanted.empty() ? arrays.size() == 1 || (!isScalar && !array.isText)
                           : array.name == wanted)
        {
            fitting.push_back(i);
        }
    }
    Require(wanted.empty() || !fitting.empty(),
            path,
            ": there is no variable ",
            Quote(wanted),
            "; the file has ",
            ListArrays(arrays, all));
    Require(wanted.empty() || fitting.size() == 1,
            path,
            ": several variables are named ",
            Quote(wanted),
            "; keep one");
    Require(fitting.size() == 1,
            path,
            ": the file has the variables ",
            ListArrays(arrays, fitting.empty() ? all : fitting),
            "; pick one as in ",
            path,
            ":NAME");
    CheckArray(path, arrays[fitting.front()]);
    return fitting.front();
}

} // namespace ns3::cellfree
