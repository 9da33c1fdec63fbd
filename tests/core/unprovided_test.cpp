#include "core/library/unprovided.h"

#include <gtest/gtest.h>

#include "core/eval/translator.h"
#include "core/memory/symbol.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

TEST(Unprovided, NamesAreUndefinedAndInOneGroupEach) {
    Lisp().with([](Session&) {
        ASSERT_FALSE(unprovidedGroups().empty());
        for (const UnprovidedGroup& group : unprovidedGroups()) {
            EXPECT_FALSE(group.kind.empty() || group.reason.empty() || group.names.empty()) << group.reason;
            for (const std::string_view name : group.names) {
                EXPECT_FALSE(isKnownOperator(intern(name))) << "Take " << name << " out of resources/unprovided.txt";
                EXPECT_EQ(unprovidedGroupOf(intern(name)), &group) << name;
            }
        }
    });
}

}  // namespace
}  // namespace reprise
