// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-attributes.h"

#include "ns3/string.h"

namespace ns3::cellfree
{

namespace
{

class TextChecker : public StringChecker
{
  public:
    TextChecker(void (*parse)(const std::string&), std::string form)
        : m_parse(parse),
          m_form(std::move(form))
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        const auto* text = dynamic_cast<const StringValue*>(&value);
        try
        {
            if (text)
            {
                m_parse(text->Get());
            }
            return text != nullptr;
        }
        catch (const std::invalid_argument&)
        {
            return false;
        }
    }

    std::string GetValueTypeName() const override
    {
        return "ns3::StringValue";
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_form;
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<StringValue>();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return MakeStringChecker()->Copy(source, destination);
    }

  private:
    void (*m_parse)(const std::string&);
    std::string m_form;
};

} // namespace

Ptr<const AttributeChecker>
MakeTextChecker(void (*parse)(const std::string&), const std::string& form)
{
    return Create<TextChecker>(parse, form);
}

} // namespace ns3::cellfree
