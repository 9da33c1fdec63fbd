#include "core/debug/tracer.h"

#include <utility>

#include "core/eval/machine.h"
#include "core/library/arguments.h"
#include "core/library/functions.h"
#include "core/limits.h"
#include "core/memory/definitions.h"
#include "core/memory/properties.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

/// A call's form, or its value, is cut at about this many characters.
constexpr std::size_t recordedCharacters = 60;
constexpr std::size_t deepestIndent = 40;

void appendValue(std::string& text, Value value) {
    text += value.isSmall() ? std::to_string(value.asSmall()) : abbreviated(value, recordedCharacters);
}

Value trace(Value arguments) {
    const Value names = unquotedArguments(arguments);
    for (const Value name : elements(names)) {
        if (!definitionOf(name)) failExpected(name, "a defined function", ErrorKind::UndefinedFunction);
    }
    for (const Value name : elements(names)) putProperty(name, tracedProperty(), T);
    return append(names, NIL);
}

Value untrace(Value arguments) {
    ListBuilder untraced;
    for (const Value name :
         elements(arguments ? unquotedArguments(arguments) : symbolsWithProperty(tracedProperty()))) {
        if (removeProperty(requireSymbol(name), tracedProperty())) untraced.add(name);
    }
    return untraced.list();
}

const Declaration builtins[] = {
    {"TRACE", "FNS...", "From now on shows each call of the functions, with its arguments and its value.", trace,
     quoting},
    {"UNTRACE UNBREAK", "FNS...", "Stops tracing the functions, or all of them.", untrace, quoting},
};

}  // namespace

Tracer::Tracer() {
    setCallObserver(this);
    defineBuiltins("Tracing", builtins);
    defineClosure("Tracing",
                  {"TRACEFORM", "FORM", "Evaluates FORM, tracing every function of yours under it.", {}, quoting},
                  [this](Args arguments) { return traceForm(arguments[0]); });
}

Tracer::~Tracer() { setCallObserver(nullptr); }

Value Tracer::traceForm(Value form) {
    const auto finish = [this] { observeAllUserFunctions(--formsBeingTraced_ > 0); };
    if (!recording_) recording_ = std::make_shared<Recording>();
    ++formsBeingTraced_;
    observeAllUserFunctions(true);
    try {
        const Value value = evaluate(form);
        finish();
        return value;
    } catch (...) {
        finish();
        throw;
    }
}

void Tracer::called(Value name, Args arguments, Value /*site*/) {
    if (!recording_) recording_ = std::make_shared<Recording>();
    Recording& recording = *recording_;
    if (recording.calls.size() == limits::recordedCalls) {
        open_.push_back(Recording::noCall);
        if (!std::exchange(recording.isCutShort, true))
            announce(fmt::format("Recording stops after {} calls; the program goes on.", limits::recordedCalls));
        return;
    }
    Recording::Call call;
    call.parent = open_.empty() ? Recording::noCall : open_.back();
    call.depth = static_cast<std::uint32_t>(open_.size() + 1);
    call.formStart = static_cast<std::uint32_t>(recording.text.size());
    recording.text += "(" + utf8Name(name).substr(0, 4 * recordedCharacters);
    for (const Value argument : arguments) {
        if (recording.text.size() - call.formStart > 2 * recordedCharacters) {
            recording.text += " ...";
            break;
        }
        appendValue(recording.text += ' ', argument);
    }
    recording.text += ')';
    call.formSize = static_cast<std::uint16_t>(recording.text.size() - call.formStart);
    recording.greatestDepth = std::max(recording.greatestDepth, call.depth);
    open_.push_back(static_cast<std::uint32_t>(recording.calls.size()));
    recording.calls.push_back(call);
    printLine(call.depth, recording.formOf(call));
}

void Tracer::ended(CallEnd how, Value value) {
    if (open_.empty()) return;
    const std::uint32_t index = open_.back();
    open_.pop_back();
    if (index == Recording::noCall) return;
    Recording& recording = *recording_;
    Recording::Call& call = recording.calls[index];
    call.after = static_cast<std::uint32_t>(recording.calls.size());
    call.end = how == CallEnd::Returned ? Recording::End::Returned
               : how == CallEnd::Failed ? Recording::End::Failed
                                        : Recording::End::Exited;
    call.valueStart = static_cast<std::uint32_t>(recording.text.size());
    if (how == CallEnd::Returned) appendValue(recording.text, value);
    call.valueSize = static_cast<std::uint16_t>(recording.text.size() - call.valueStart);
    if (linesPrinted_ <= limits::tracedLines)
        printLine(call.depth, fmt::format("{} → {}", recording.formOf(call), recording.outcomeOf(call)));
}

void Tracer::printLine(std::size_t depth, std::string_view line) {
    if (!printsCalls || linesPrinted_ > limits::tracedLines) return;
    if (linesPrinted_++ == limits::tracedLines)
        return announce(fmt::format("The trace is not printed beyond {} lines.", limits::tracedLines));
    announce(std::string(2 * std::min(depth - 1, deepestIndent), ' ') + std::string(line));
}

std::shared_ptr<const Recording> Tracer::finishEvent() {
    linesPrinted_ = 0;
    open_.clear();
    return std::exchange(recording_, nullptr);
}

}  // namespace reprise
