// Whole sessions, made at random. After each step, all that can be asked must be what a fresh session says that is
// given only the sources. MODEL_SEED is the first seed, and MODEL_SECONDS has it go on to others for that long.
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <chrono>
#include <filesystem>

#include "tests/model/operations.h"
#include "tests/support/child.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

/// What was seen after a step. There is one Lisp world at a time, so the others are asked afterwards.
struct Moment {
    std::string transcript;
    std::string sources;
    std::string registries;
    std::vector<std::string> answers;
    std::string savedFile;                              ///< Empty unless the step saved it.
    std::optional<std::vector<std::string>> survivors;  ///< After an UNDO that claimed to leave the rest whole.
};

std::vector<std::string> answersOf(Lisp& lisp) {
    std::vector<std::string> answers;
    for (const std::string& probe : probes()) answers.push_back(lisp(probe));
    return answers;
}

/// The forms of a saved file, without those that hold its name and date.
std::string savedForms(Lisp& lisp) {
    return lisp("(for FORM in (READFILE 'KIT) when (MEMB (CAR FORM) '(DEFINEQ RPAQQ)) collect FORM)");
}

class Player {
public:
    Player() {
        start();
        writeCommentedFiles();
        for (const std::string& input : preamble()) RC_ASSERT(!lisp_->submit(input).error);
        markBeginning();
    }

    void play(const Operation& operation) {
        const Effect effect = effectOf(operation);
        Step* target = steps_.empty() ? nullptr : &steps_[(operation.first * 7 + operation.second) % steps_.size()];
        if (effect == Effect::Restart || effect == Effect::Kill) return restart(effect, operation);
        if ((effect == Effect::Undo || effect == Effect::Redo) && target == nullptr) return;
        if (effect == Effect::Redo && target->undoes) return;
        const std::string input = inputOf(operation, moments.size(), target != nullptr ? target->event : 0);
        if (effect == Effect::Outside) {
            transcript_ += "(OUTSIDE now has " + input + " on disk)\n";
            return changeFileFromOutside(input);
        }
        const Reply reply = lisp_->submit(input);
        const bool losesWork = lisp_->output.find("had also changed") != std::string::npos;
        const bool isEmpty = lisp_->output.find("Undone:") == std::string::npos;
        transcript_ += std::to_string(reply.event) + "> " + input + "\n";
        if (effect == Effect::SaveText) {
            requireSaved(reply);
        } else if (effect == Effect::Undo) {
            RC_ASSERT(!reply.error);
            const bool isAlone = std::ranges::count(steps_, target->input, &Step::input) == 1;
            // A step that repeats another has left nothing of its own.
            isReplayable_ =
                isReplayable_ && (target->effect == Effect::Keyed ? isAlone : !losesWork) && !target->undoes;
            target->isUndone = true;
            if (!isEmpty) steps_.push_back({reply.event, "", true, true});
        } else if (effect != Effect::Look) {
            const Effect done = effect == Effect::Redo ? target->effect : effect;
            isReplayable_ = isReplayable_ && done != Effect::Entangled;
            steps_.push_back(
                {reply.event, effect == Effect::Redo ? target->input : input, reply.error.has_value(), false, done});
        }
        Moment& moment = look();
        if (effect == Effect::Look && !reply.error) moment.savedFile = savedForms(*lisp_);
        if (effect == Effect::Undo && isReplayable_) moment.survivors = survivors();
    }

    void requireBeginning() {
        RC_LOG() << transcript_ << "> REWIND\n";
        RC_ASSERT(!lisp_->submit("REWIND " + std::to_string(beginningEvent_)).error);
        RC_ASSERT((*lisp_)(sourcesInput) == beginning_);
        look();
    }

    std::vector<Moment> moments;

private:
    struct Step {
        int event;
        std::string input;
        bool isUndone = false;  ///< Or it failed, and so changed nothing.
        bool undoes = false;
        Effect effect = Effect::Undo;
    };

    void start() {
        lisp_.reset();
        lisp_.emplace(DwimMode::Trust);
        std::filesystem::current_path(home_);
        lisp_->open("model.reprise");
    }

    void requireSaved(const Reply& reply) {
        isReplayable_ = false;
        const std::string text = readFile("notes.lisp");
        const std::string unsaved = reply.error.value_or((*lisp_)(unsavedInput));
        const bool hasComments = std::ranges::all_of(std::string("12345"), [&](char digit) {
            return text.find(std::string{';', digit}) != std::string::npos;
        });
        if (unsaved != "NIL" || !hasComments) RC_LOG() << transcript_ << text;
        RC_ASSERT(unsaved == "NIL");
        RC_ASSERT(hasComments);
        RC_ASSERT((*lisp_)("(FILECHANGES 'NOTES)") == "NIL");
    }

    void markBeginning() {
        const Reply reply = lisp_->submit(sourcesInput);
        beginning_ = reply.value.value_or("");
        beginningEvent_ = reply.event;
    }

    /// DWIM's mode is the command line's, so the steps that set it cannot be undone afterwards.
    void restart(Effect effect, const Operation& operation) {
        if ((*lisp_)("(DWIM)") != "TRUST" || transcript_.find("(DWIM '") != std::string::npos) isReplayable_ = false;
        lisp_->submit("(DWIM 'TRUST)");
        const Moment before = look();
        if (effect == Effect::Kill) {
            killInTheMiddle(std::chrono::microseconds(300 * (operation.first * 8 + operation.second)));
        } else {
            start();
        }
        transcript_ += effect == Effect::Kill ? "(kill)\n" : "(restart)\n";
        RC_LOG() << transcript_;
        const Moment& after = look();
        RC_ASSERT(after.sources == before.sources);
        RC_ASSERT(after.registries == before.registries);
    }

    /// A real process works in the workspace until it is killed. Each of its events is there whole or not at all.
    void killInTheMiddle(std::chrono::microseconds delay) {
        lisp_.reset();
        std::filesystem::current_path(home_);
        Child child("model.reprise");
        child.send("(PROGN (SETQ TICKS (LIST 0)) (SETQ TOCKS 0))");
        RC_ASSERT(child.awaitReply());
        for (int count = 0; count < 40; ++count)
            child.send("(PROGN (add (CAR TICKS) 1) (SETQ FILLER (ALLOCSTRING 30000)) (add TOCKS 1))");
        std::this_thread::sleep_for(delay);
        child.kill();
        int answered = 0;
        while (child.awaitReply()) ++answered;
        start();
        RC_ASSERT((*lisp_)("(AND (EQ (CAR TICKS) TOCKS) (GEQ TOCKS " + std::to_string(answered) + "))") == "T");
    }

    Moment& look() {
        Moment& moment =
            moments.emplace_back(Moment{transcript_, (*lisp_)(sourcesInput), (*lisp_)(registriesInput), {}, "", {}});
        moment.answers = answersOf(*lisp_);
        return moment;
    }

    std::vector<std::string> survivors() const {
        std::vector<std::string> inputs = preamble();
        for (const Step& step : steps_) {
            if (!step.isUndone) inputs.push_back(step.input);
        }
        return inputs;
    }

    ScratchFolder folder_;
    std::filesystem::path home_ = std::filesystem::current_path();
    std::optional<Lisp> lisp_;
    std::vector<Step> steps_;
    std::string transcript_;
    std::string beginning_;
    int beginningEvent_ = 0;
    bool isReplayable_ = true;
};

void compareWithFreshSessions(const Moment& moment) {
    {
        Lisp fresh(DwimMode::Trust);
        RC_ASSERT(!fresh.submit("(MAPC '" + moment.sources + " 'EVAL)").error);
        const std::vector<std::string> answers = answersOf(fresh);
        if (answers != moment.answers) RC_LOG() << moment.transcript;
        RC_ASSERT(moment.answers == answers);
        if (!moment.savedFile.empty()) {
            fresh("(MAKEFILE 'KIT)");
            if (savedForms(fresh) != moment.savedFile) RC_LOG() << moment.transcript;
            RC_ASSERT(moment.savedFile == savedForms(fresh));
        }
    }
    if (!moment.survivors) return;
    Lisp replay(DwimMode::Trust);
    writeCommentedFiles();
    for (const std::string& input : *moment.survivors) replay(input);
    const auto replayed = std::pair(replay(sourcesInput), replay(registriesInput));
    if (replayed != std::pair(moment.sources, moment.registries)) RC_LOG() << moment.transcript;
    RC_ASSERT(std::pair(moment.sources, moment.registries) == replayed);
}

void sessionsAgreeWithTheirSources() {
    constexpr int longest = 24;
    // Each session keeps to a few kinds of step, so that they meet each other often.
    const std::size_t kinds = *rc::gen::noShrink(rc::gen::element<std::size_t>(2, 4, 8, 32));
    const auto anyRow = rc::gen::elementOf(weightedRows());
    auto rows = *rc::gen::noShrink(rc::gen::container<std::vector<std::size_t>>(kinds, anyRow));
    rows.insert(rows.end(), kinds / 4 + 1, undoRow());
    const auto number = rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, 8));
    const auto operation = rc::gen::construct<Operation>(rc::gen::elementOf(rows), number, number);
    const auto operations = *rc::gen::resize(longest, rc::gen::container<std::vector<Operation>>(operation));
    std::vector<Moment> moments;
    {
        Player player;
        for (const Operation& one : operations) player.play(one);
        player.requireBeginning();
        moments = std::move(player.moments);
    }
    for (const Moment& moment : moments) compareWithFreshSessions(moment);
}

bool holdsFor(std::uint64_t seed) {
    constexpr int sessions = 50;
    rc::detail::TestParams parameters;
    parameters.seed = seed;
    parameters.maxSuccess = sessions;
    const auto result = rc::detail::checkTestable(
        sessionsAgreeWithTheirSources, rc::detail::TestMetadata{"model", "seed " + std::to_string(seed)}, parameters);
    if (result.is<rc::detail::SuccessResult>()) return true;
    std::cerr << "Seed " << seed << ": ";
    rc::detail::printResultMessage(result, std::cerr);
    return false;
}

TEST(Model, SessionsAgreeWithTheirSources) {
    const auto setting = [](const char* name, long otherwise) {
        return std::getenv(name) != nullptr ? std::atol(std::getenv(name)) : otherwise;
    };
    const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(setting("MODEL_SECONDS", 0));
    const auto first = static_cast<std::uint64_t>(setting("MODEL_SEED", 1));
    std::uint64_t seed = first;
    do {
        ASSERT_TRUE(holdsFor(seed++));
    } while (std::chrono::steady_clock::now() < end);
    std::cout << "Seeds " << first << " to " << seed - 1 << " hold.\n";
}

}  // namespace
}  // namespace reprise
