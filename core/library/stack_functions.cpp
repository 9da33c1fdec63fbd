// Looking at the stack, and leaving it early. A "frame" here is a running call of a named function.
#include "core/library/stack_functions.h"

#include "core/base/attention.h"
#include "core/eval/machine.h"
#include "core/eval/transfer.h"
#include "core/library/arguments.h"
#include "core/memory/arrays.h"
#include "core/memory/collector.h"
#include "core/memory/reads.h"
#include "core/syntax/stream.h"

namespace reprise {
namespace {

/// It remembers enough of its frame to notice, as a rule, that the frame has gone.
class StackPointer : public Object {
public:
    static constexpr Type tag = Type::StackPointer;
    StackPointer() : Object(tag) {}

    void aimAt(Frame* frame) {
        frame_ = frame;
        copy_ = frame != nullptr ? *frame : Frame();
    }

    Frame* frame() const {
        const bool isThere = frame_ != nullptr && frame_ <= machine.frame && frame_->code == copy_.code &&
                             frame_->caller == copy_.caller && frame_->bindings == copy_.bindings;
        return isThere ? frame_ : nullptr;
    }

    void markParts(Marker& marker) const override { marker.markIfAny(copy_.code); }

private:
    Frame* frame_ = nullptr;
    Frame copy_{};
};

bool isNamed(const Frame* frame) { return frame->code->name && !nameOf(frame->code->name).starts_with(U'\\'); }

/// The `count`th named frame, looking down from `start`, that `accepts`.
template <class Predicate>
Frame* findFrame(Frame* start, std::int64_t count, Predicate accepts) {
    for (Frame* frame = start; frame > machine.firstFrame; --frame) {
        if (isNamed(frame) && accepts(frame) && --count <= 0) return frame;
    }
    return nullptr;
}

Frame* nthFrame(Frame* start, std::int64_t count) {
    return findFrame(start, std::abs(count), [](const Frame*) { return true; });
}

/// position: NIL for here | T for the top level | a function's name | a count of frames | a stack pointer
Frame* frameOf(Value position) {
    if (!position || position == T) return position ? machine.firstFrame : machine.frame;
    if (const auto* pointer = as<StackPointer>(position)) {
        if (pointer->frame() != nullptr) return pointer->frame();
        fail(ErrorKind::StackPointerReleased, position, "The stack pointer has been released, or its call has ended");
    }
    Frame* found = position.isSmall()
                       ? nthFrame(machine.frame, position.asSmall())
                       : findFrame(machine.frame, 1, [&](const Frame* frame) { return frame->code->name == position; });
    if (found == nullptr) failExpected(position, "a function that is running", ErrorKind::IllegalStackArgument);
    return found;
}

Value pointerTo(Frame* frame, Value old) {
    auto* pointer = is<StackPointer>(old) ? as<StackPointer>(old) : make<StackPointer>();
    pointer->aimAt(frame);
    return valueIf(frame != nullptr, pointer);
}

Value release(Value position) {
    if (is<StackPointer>(position)) pointerTo(nullptr, position);
    return position;
}

Frame* frameOf(Value position, Value releases) {
    Frame* frame = frameOf(position);
    if (releases) release(position);
    return frame;
}

Frame* frameBack(Value count, Value position) {
    const std::int64_t steps = integerOr(count, -1);
    Frame* start = frameOf(position);
    return steps == 0 ? start : nthFrame(position ? start - 1 : start, steps);
}

Value frameName(const Frame* frame) {
    return frame == nullptr ? NIL : frame == machine.firstFrame ? T : frame->code->name;
}

/// The arguments of a nospread LAMBDA, or null.
Array* gatheredArguments(const Frame* frame) {
    return frame->code->convention == Convention::Nospread ? as<Array>(frame->values[0]) : nullptr;
}

Value variablesOf(Value position) {
    ListBuilder names;
    for (const Symbol* parameter : frameOf(position)->code->parameters) names.add(intern(parameter->name));
    return names.list();
}

Value& argumentCell(const Frame* frame, std::size_t index) {
    return valueCellBefore(*frame->code->parameters[index], frame->bindings + index + 1);
}

Value argumentsOf(Value position) {
    const Frame* frame = frameOf(position);
    if (const Array* gathered = gatheredArguments(frame)) return listOf(gathered->values());
    ListBuilder values;
    for (std::size_t index = 0; index < frame->code->parameters.size(); ++index) values.add(argumentCell(frame, index));
    return values.list();
}

Value positionOfVariable(Value name, Value position) {
    const Value names = variablesOf(position);
    return memb(name, names) ? Value::small(length(names) - length(memb(name, names)) + 1) : NIL;
}

std::size_t argumentIndex(Value which, Value position, std::size_t count) {
    const Value number = which.isSymbol() ? positionOfVariable(which, position) : which;
    const auto index = static_cast<std::size_t>(integerOr(number, 0) - 1);
    if (index >= count) failExpected(which, "an argument of that call", ErrorKind::IllegalStackArgument);
    return index;
}

Value elementFor(Value which, Value position, Value list) {
    return car(dropCells(list, argumentIndex(which, position, length(list))));
}

Value setArgument(Value which, Value position, Value value) {
    const Frame* frame = frameOf(position);
    if (Array* gathered = gatheredArguments(frame)) {
        gathered->set(argumentIndex(which, position, gathered->size()), value);
    } else {
        argumentCell(frame, argumentIndex(which, position, frame->code->parameters.size())) = value;
    }
    return value;
}

Value scanForVariable(Value name, Value position, Value old) {
    for (Frame* frame = frameOf(position); frame > machine.firstFrame; --frame) {
        const auto isWanted = [&](const Binding& binding) { return valueOf(*binding.symbol) == name; };
        if (std::any_of(frame->bindings, machine.bindingsEndOf(frame), isWanted)) return pointerTo(frame, old);
    }
    return pointerTo(nullptr, old);
}

/// While one exists, the bindings made above a frame are as if they had not been.
class BindingsHidden {
public:
    explicit BindingsHidden(const Frame* frame)
        : first_(machine.bindingsEndOf(frame)), hidden_(first_, bindingStack.top) {
        for (auto binding = hidden_.rbegin(); binding != hidden_.rend(); ++binding)
            std::swap(binding->symbol->value, binding->hidden);
        std::fill_n(first_, hidden_.size(), Binding{&symbolOf(privateTwin(NOBIND)), NOBIND});
    }
    ~BindingsHidden() {
        for (Binding& binding : hidden_) std::swap(binding.symbol->value, binding.hidden);
        std::copy(hidden_.begin(), hidden_.end(), first_);
    }
    BindingsHidden(const BindingsHidden&) = delete;
    BindingsHidden& operator=(const BindingsHidden&) = delete;

private:
    Binding* first_;
    RootedVector<Binding> hidden_;
};

Value applyInFrame(Value position, Value function, Value arguments, Value releases) {
    const BindingsHidden hidden(frameOf(position, releases));
    return apply(function, arguments);
}

Value evaluator() { return symbolOf("EVAL"_s).builtin; }

Value leave(Frame* frame, Value function, Value value) {
    if (frame > machine.frame || frame->code->kind == CodeKind::Boundary) {
        fail(ErrorKind::IllegalStackArgument, NIL, "There is no call there to return from");
    }
    auto* transfer = make<Transfer>(frame, nullptr);
    transfer->function = function;
    transfer->value = value;
    return thenApply(transfer, NIL);
}

Value applyInEnvironment(Value function, Value arguments, Value bindingsAt, Value returnTo, Value releasesBindings,
                         Value releasesReturn) {
    // The two may be one pointer, so it is followed before either is released.
    Frame* target = returnTo ? frameOf(returnTo) : nullptr;
    const BindingsHidden hidden(frameOf(bindingsAt, releasesBindings));
    if (releasesReturn) release(returnTo);
    const Value result = apply(function, arguments);
    return target != nullptr ? leave(target + 1, NIL, result) : result;
}

Value printBacktrace(Value from, Value to, Value flags, Value file) {
    const Frame* last = to ? frameOf(to) : machine.firstFrame;
    for (Frame* frame = nthFrame(frameOf(from), 1); frame != nullptr && frame >= last; frame = nthFrame(frame - 1, 1)) {
        const bool showsArguments = (integerOr(flags, 0) & 1) != 0;
        const Value line =
            showsArguments ? cons(frameName(frame), argumentsOf(pointerTo(frame, NIL))) : frameName(frame);
        outputStream(file ? file : T).write(fromUtf8(describe(line) + "\n"));
        checkInterrupt();
    }
    return NIL;
}

const Declaration stackRows[] = {
    {"PRINTBINDINGS", "VAR POS FILE", "Prints each binding of a variable, from the call at POS down to its top value.",
     [](Value name, Value position, Value file) {
         printBindingsFrom(frameOf(position), name, outputStream(file ? file : T));
         return NIL;
     },
     parts("VARNAME .. EVAL")},
    {"PB", "VARS...", "Prints each binding of the variables.",
     [](Value names) {
         for (const Value name : elements(names)) printBindingsFrom(machine.frame, name, terminal());
         return NIL;
     },
     quoting},
    {"STKPOS", "FRAMENAME N POS OLDPOS", "A stack pointer to the Nth latest running call of a function, or NIL.",
     [](Value name, Value count, Value position, Value old) {
         const auto hasName = [&](const Frame* frame) { return frame->code->name == name; };
         return pointerTo(findFrame(frameOf(position), std::abs(integerOr(count, -1)), hasName), old);
     },
     parts("FNNAME .. EVAL")},
    {"STKNTH", "N POS OLDPOS", "A stack pointer to the Nth call back from POS, or NIL.",
     [](Value count, Value position, Value old) { return pointerTo(frameBack(count, position), old); }},
    {"REALSTKNTH", "N POS INTERPFLG OLDPOS",
     "STKNTH: every frame that Reprise shows is real, so INTERPFLG has no effect.",
     [](Value count, Value position, Value, Value old) { return pointerTo(frameBack(count, position), old); }},
    {"REALFRAMEP", "POS", "POS, if it is a call of one of the user's functions.",
     [](Value position) { return valueIf(!frameOf(position)->code->isSystem, position); }, further("INTERPFLG")},
    {"DUMMYFRAMEP", "POS", "T if POS is a call of a built-in.",
     [](Value position) { return truth(frameOf(position)->code->isSystem); }},
    {"STKNAME", "POS", "The name of the function that is running at POS.",
     [](Value position) { return frameName(frameOf(position)); }},
    {"STKNTHNAME", "N POS", "The name of the Nth call back from POS.",
     [](Value count, Value position) { return frameName(frameBack(count, position)); }},
    {"STACKP", "X", "X if it is a stack pointer.", [](Value x) { return valueIf(is<StackPointer>(x), x); }},
    {"RELSTK", "POS", "Releases a stack pointer.", release},
    {"RELSTKP", "X", "T if X is a stack pointer that no longer points at a call.",
     [](Value x) { return truth(is<StackPointer>(x) && as<StackPointer>(x)->frame() == nullptr); }},
    {"VARIABLES", "POS", "The argument names of the call at POS.", variablesOf},
    {"STKARGS", "POS", "The present values of its arguments.", argumentsOf},
    {"STKNARGS", "POS", "How many arguments it has.",
     [](Value position) { return Value::small(length(argumentsOf(position))); }},
    {"STKARG", "N POS", "The argument with that number or name.",
     [](Value which, Value position) { return elementFor(which, position, argumentsOf(position)); }},
    {"STKARGNAME", "N POS", "The name of that argument.",
     [](Value which, Value position) { return elementFor(which, position, variablesOf(position)); }},
    {"SETSTKARG", "N POS VAL", "Sets that argument.", setArgument},
    {"FRAMESCAN", "ATOM POS", "The number of the argument with that name, or NIL.", positionOfVariable},
    {"STKSCAN", "VAR IPOS OPOS", "A stack pointer to the latest call that binds VAR, or NIL.", scanForVariable,
     parts("VARNAME .. EVAL")},
    {"EVALV", "VAR POS RELFLG", "The value that VAR has at POS, or NOBIND.",
     [](Value name, Value position, Value releases) {
         observedValue(requireSymbol(name));
         return valueCellBefore(symbolOf(name), machine.bindingsEndOf(frameOf(position, releases)));
     },
     parts("VARNAME FNNAME .. EVAL")},
    {"STKEVAL", "POS FORM FLG", "Evaluates FORM with the bindings that hold at POS.",
     [](Value position, Value form, Value releases) {
         return applyInFrame(position, evaluator(), list(form), releases);
     },
     parts("FNNAME .. EVAL")},
    {"STKAPPLY", "POS FN ARGS FLG", "Applies FN with the bindings that hold at POS.", applyInFrame,
     parts("FNNAME .. EVAL")},
    {"ENVEVAL", "FORM APOS CPOS AFLG CFLG",
     "Evaluates FORM with the bindings of APOS, and returns the value to CPOS. The flags release those pointers.",
     [](Value form, Value bindingsAt, Value returnTo, Value releasesBindings, Value releasesReturn) {
         return applyInEnvironment(evaluator(), list(form), bindingsAt, returnTo, releasesBindings, releasesReturn);
     }},
    {"ENVAPPLY", "FN ARGS APOS CPOS AFLG CFLG", "The same for applying FN.", applyInEnvironment},
    {"RETFROM", "POS VAL FLG", "Makes the call at POS return VAL.",
     [](Value position, Value value, Value releases) { return leave(frameOf(position, releases), NIL, value); },
     parts("FNNAME .. EVAL")},
    {"RETTO", "POS VAL FLG", "Returns VAL to the call at POS.",
     [](Value position, Value value, Value releases) { return leave(frameOf(position, releases) + 1, NIL, value); },
     parts("FNNAME .. EVAL")},
    {"RETEVAL", "POS FORM FLG", "Makes the call at POS return the value that FORM has there.",
     [](Value position, Value form, Value releases) {
         return leave(frameOf(position, releases), evaluator(), list(form));
     },
     parts("FNNAME .. EVAL")},
    {"RETAPPLY", "POS FN ARGS FLG", "Makes the call at POS return what FN gives there.",
     [](Value position, Value function, Value arguments, Value releases) {
         if (!function) failExpected(function, "a function");
         return leave(frameOf(position, releases), function, arguments);
     },
     parts("FNNAME .. EVAL")},
    {"BACKTRACE", "IPOS EPOS FLAGS FILE",
     "Prints the running calls; if FLAGS is odd, with their arguments. Its other bits have no effect.", printBacktrace,
     further("!PRINTFN")},
    {"BAKTRACE", "IPOS EPOS SKIPFNS FLAGS FILE", "BACKTRACE, with its arguments in another order. SKIPFNS must be NIL.",
     [](Value from, Value to, Value skipped, Value flags, Value file) {
         refuseUnlessNil("SKIPFNS", skipped);
         return printBacktrace(from, to, flags, file);
     }},
};

}  // namespace

void printBindingsFrom(const Frame* start, Value name, Stream& output) {
    Symbol& symbol = symbolOf(requireVariable(name));
    Value value = valueCellBefore(symbol, machine.bindingsEndOf(start));
    const auto printLine = [&](Value place) {
        output.freshLine();
        output.write(fromUtf8(fmt::format("@ {}: {}\n", describe(place), describe(value))));
    };
    for (const Frame* frame = start; frame > machine.firstFrame; --frame) {
        for (const Binding* binding = machine.bindingsEndOf(frame); binding-- != frame->bindings;) {
            if (binding->symbol != &symbol) continue;
            printLine(frame->code->name ? frame->code->name : "EVAL"_s);
            value = binding->hidden;
        }
        checkInterrupt();
    }
    printLine("TOP"_s);
}

void defineStackBuiltins() { defineBuiltins("Stack", stackRows); }

}  // namespace reprise
