#include "history/event.h"

namespace reprise {

std::string Event::lossOfRecord() const {
    switch (record) {
        case Record::Forgotten: return "its record was dropped by FORGET";
        case Record::OverBudget: return "its record was dropped to stay within UNDOBUDGET";
        case Record::TooBig: return "it changed more than UNDOBUDGET has room for";
        case Record::Earlier: return "it is from a workspace of format 1, which kept no changes";
        case Record::Kept: break;
    }
    return "";
}

Value Event::value() const { return cdr(values) ? values : car(values); }

}  // namespace reprise
