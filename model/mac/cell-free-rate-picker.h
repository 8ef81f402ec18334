// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RATE_PICKER_H
#define CELL_FREE_RATE_PICKER_H

#include "../base/cell-free-plug-in-holder.h"
#include "../radio/coding/cell-free-mcs-menu.h"
#include "cell-free-link-adaptation.h"

#include "ns3/nstime.h"

#include <array>
#include <deque>
#include <memory>

namespace ns3::cellfree
{

/// The channel's attributes on rates and retransmission.
struct CodingSettings
{
    Decoder decoder;
    uint32_t mcsTable;
    double gapDb;
    Harq harq;
    uint32_t feedbackSlots;
    uint32_t retryLimit;
    double marginStepDb;
    double targetErrorRate;
};

/// Stands between the MAC and link adaptation: it rounds rates to the MCS table, and delays the
/// feedback.
class RatePicker
{
  public:
    struct Rate
    {
        double se;
        std::optional<uint32_t> mcs;
        uint32_t modulationOrder;
    };

    /// @param adaptation must outlive the picker
    explicit RatePicker(const PlugInHolder<LinkAdaptation>& adaptation);

    /// The menu for these settings; null under Shannon's decoder. @param samples of a slot
    const std::shared_ptr<const McsMenu>& GetMenu(const CodingSettings& settings,
                                                  double samples) const;
    /// Call it before a slot's rates are picked. It aborts if the kind of link has changed.
    void BeginSlot(const CodingSettings& settings, double samples);
    Rate Pick(LinkDirection direction, uint32_t user, double expectedSinr);
    /// Tells the part that picked this slot's rates of an outcome, once the sender has heard it.
    void Report(LinkDirection direction, uint32_t user, bool decoded, Time heard);

  private:
    struct Feedback
    {
        Time heard;
        LinkAdaptation* listener;
        LinkDirection direction;
        uint32_t user;
        bool decoded;
    };

    void DeliverFeedback();

    const PlugInHolder<LinkAdaptation>& m_adaptation;
    LinkAdaptation* m_present{nullptr}; //!< It hears of its blocks even if it is replaced
    std::optional<std::pair<Decoder, Harq>> m_kind;
    mutable std::shared_ptr<const McsMenu> m_menu;
    mutable std::array<double, 4> m_menuInputs{};
    std::deque<Feedback> m_feedback;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RATE_PICKER_H
