#pragma once

#include <functional>

#include "core/forms/walker.h"

// (* A B) is a comment in Interlisp and a product in every textbook. It multiplies where its value is used and its
// parts are numbers, known variables or calls; but never in a file with a header.
namespace reprise {

/// While one exists, each product in the code starts with the original TIMES, so that no tool and no translation
/// takes it for a comment. Nothing hears of these stores, and the stars are put back.
class ProductMarks {
public:
    /// `function` is the name whose definition this is, or NIL.
    ProductMarks(Value code, Value function, const std::function<bool(Value)>& isBound = nullptr,
                 Purpose purpose = Purpose::Value);
    ~ProductMarks();
    ProductMarks(const ProductMarks&) = delete;
    ProductMarks& operator=(const ProductMarks&) = delete;

    Args products() const { return products_; }

private:
    Values products_;
};

/// Whether a comment whose value is being used has turned out to have nothing but numbers for parts.
bool isProductAfterAll(Value comment, Value function);

/// LOAD binds this to T while it reads a file with a header, and to NIL while it reads a plain one.
Value headerFlag();
inline bool isLoadingFileWithHeader() { return symbolOf(headerFlag()).value == T; }

/// For a function that has just been defined: if it comes from such a file, its stars stay comments.
void noteOriginOfStars(Value function);
void copyOriginOfStars(Value from, Value to);

/// Before a function goes into such a file. Returns how many stars have become TIMES.
std::size_t spellOutProducts(Value function);

}  // namespace reprise
