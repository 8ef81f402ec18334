// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ATTRIBUTES_H
#define CELL_FREE_ATTRIBUTES_H

#include "cell-free-compat.h"
#include "cell-free-text.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/object-base.h"
#include "ns3/random-variable-stream.h"

#include <limits>
#include <tuple>
#include <utility>

namespace ns3::cellfree
{

/// Runs an action of the plain layers, and turns its refusal into ns-3's abort.
template <typename Action>
auto
AbortIfRefused(Action action)
{
    try
    {
        return action();
    }
    catch (const std::invalid_argument& refusal)
    {
        NS_FATAL_ERROR("cell-free: " << refusal.what());
    }
}

/// A seed for the bulk generators.
inline uint64_t
DrawSeed(const Ptr<UniformRandomVariable>& stream)
{
    const auto high = static_cast<uint64_t>(stream->GetValue(0, 0x1p32));
    return high << 32 | static_cast<uint64_t>(stream->GetValue(0, 0x1p32));
}

/// A checker for a quantity that must be above 0.
inline Ptr<const AttributeChecker>
MakePositiveChecker(double max)
{
    return MakeDoubleChecker<double>(1e-30, max);
}

/// A checker for a string that the parser does not refuse.
Ptr<const AttributeChecker> MakeTextChecker(void (*parse)(const std::string&),
                                            const std::string& form);

/// A checker for an enumeration, by its names.
template <typename Enum, std::size_t N>
Ptr<const AttributeChecker>
MakeChoiceChecker(const Choices<Enum, N>& choices)
{
    const auto flatten = [](auto... choice) {
        return std::tuple_cat(std::tuple(static_cast<compat::EnumStorage<Enum>>(choice.first),
                                         std::string(choice.second))...);
    };
    return std::apply([](auto... parts) { return MakeEnumChecker(parts...); },
                      std::apply(flatten, choices));
}

/// An accessor for a member that is a scoped enumeration. @param changed called after it has
/// changed, unless null
template <typename Owner, typename Enum>
Ptr<const AttributeAccessor>
MakeChoiceAccessor(Enum Owner::*member, void (Owner::*changed)() = nullptr)
{
    using Value = decltype(compat::MakeEnumValue(Enum{}));

    class Accessor : public AccessorHelper<Owner, Value>
    {
      public:
        Accessor(Enum Owner::*field, void (Owner::*listener)())
            : m_field(field),
              m_listener(listener)
        {
        }

      private:
        bool DoSet(Owner* owner, const Value* value) const override
        {
            const Enum before = std::exchange(owner->*m_field, static_cast<Enum>(value->Get()));
            if (m_listener && before != owner->*m_field)
            {
                (owner->*m_listener)();
            }
            return true;
        }

        bool DoGet(const Owner* owner, Value* value) const override
        {
            value->Set(static_cast<compat::EnumStorage<Enum>>(owner->*m_field));
            return true;
        }

        bool HasGetter() const override
        {
            return true;
        }

        bool HasSetter() const override
        {
            return true;
        }

        Enum Owner::*m_field;
        void (Owner::*m_listener)();
    };

    return Ptr<const AttributeAccessor>(new Accessor(member, changed), false);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_ATTRIBUTES_H
