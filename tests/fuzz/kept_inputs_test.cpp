// The files under inputs/ are where fuzzing starts, and include each input that once found a fault.
#include <gtest/gtest.h>

#include "tests/fuzz/targets.h"

namespace reprise::fuzz {
namespace {

TEST(KeptInputs, BreakNoRule) {
    for (const Target& target : targets()) {
        for (const auto& file :
             std::filesystem::directory_iterator(SOURCE_FOLDER "/tests/fuzz/inputs/" + std::string(target.name))) {
            Lisp lisp(DwimMode::Trust);
            prepare(lisp);
            EXPECT_NO_THROW(target.run(lisp, readFile(file.path()))) << file.path();
        }
    }
}

}  // namespace
}  // namespace reprise::fuzz
