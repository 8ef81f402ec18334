// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GAIN_LABELS_H
#define CELL_FREE_GAIN_LABELS_H

#include <string>
#include <string_view>

namespace ns3::cellfree
{

/// What a label in a table of gains speaks of.
enum class LabelKind
{
    UNKNOWN,
    AP,   //!< Such as "ap" or "AP id"
    USER, //!< Such as "ue" or "user_index"
    GAIN, //!< Such as "gain" or "Path loss (dB)"
    TIME, //!< Such as "time_s"
    OTHER //!< Plainly no gain, such as "x_m", "latitude" or "id"
};

/// The label in lower case, with one _ between its words and nothing else.
std::string NormalizeLabel(std::string_view label);

/// The kind of a column that holds one quantity.
LabelKind ClassifyColumn(std::string_view label);

/// AP or USER for a label that names one of them, such as "AP3" or "user 12"; else UNKNOWN.
LabelKind ClassifyNode(std::string_view label);

/// Whether the label names a quantity such as noise_dbm or mean, and no node.
bool NamesOtherMeasure(std::string_view label);

} // namespace ns3::cellfree

#endif // CELL_FREE_GAIN_LABELS_H
