#pragma once

#include <deque>
#include <string>
#include <unordered_map>

#include "core/memory/barrier.h"
#include "ide/session/workspace/coding.h"

namespace reprise {

/// Gives numbers to what is mentioned for the first time, and remembers that it is still to be written.
struct Numbering {
    std::uint32_t numberFor(const Cons* cell);
    std::uint32_t numberFor(const Object& object);

    std::uint32_t lastCell = 0;
    std::uint32_t lastObject = 0;
    std::deque<const Cons*> unwrittenCells;
    std::deque<const Object*> unwrittenObjects;
};

/// Whether a workspace can hold it. Streams and stack pointers come back as NIL.
bool canBeSaved(const Object& object);

/// Makes one blob. It runs no Lisp code, so nothing is collected meanwhile.
class Encoder {
public:
    explicit Encoder(Numbering& numbering) : numbering_(numbering) {}

    void addNumber(std::uint64_t number);
    void addText(TextView text);
    void addValue(Value value);

    // The records of the log.
    void addCell(const Cons* cell);
    void addObject(const Object& object);
    void addSlot(const MutableObject& object, Value key);
    void addSymbolPlace(PlaceKind kind, Value name);

    /// Until all that has been mentioned is written.
    void addUnwritten();

    std::size_t size() const { return records_.size() + shells_.size(); }
    std::string finish() const;

private:
    template <class Kind>
    void addTagged(Kind kind, std::uint64_t number) {
        addNumber(number << coding::tagBits | static_cast<std::uint64_t>(kind));
    }
    std::uint64_t indexOf(Value symbol);
    void addShell(const Object& object);
    void addContents(const Object& object);

    Numbering& numbering_;
    std::string symbols_;
    std::string shells_;
    std::string records_;
    std::string* out_ = &records_;
    std::unordered_map<Value, std::uint64_t, ValueHash> indices_;
    std::int64_t currentCell_ = 0;  ///< Other cells are given by their distance from this one.
};

}  // namespace reprise
