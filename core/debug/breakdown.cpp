#include "core/debug/breakdown.h"

#include <chrono>
#include <unordered_map>

#include "core/library/arguments.h"
#include "core/memory/properties.h"
#include "core/syntax/stream.h"

namespace reprise {
namespace {

struct Spending {
    std::int64_t nanoseconds = 0;
    std::int64_t conses = 0;
};

struct Measure {
    std::int64_t calls = 0;
    Spending spent;
};

/// What is spent is charged to the innermost measured call alone.
class Meter {
public:
    /// Returns the depth to go back to, which holds however the call is left.
    std::size_t enter(Value name) {
        charge();
        running_.push_back(&measureOf(name));
        ++running_.back()->calls;
        return running_.size() - 1;
    }

    void leave(std::size_t depth) {
        charge();
        running_.resize(std::min(depth, running_.size()));
    }

    Measure& measureOf(Value name) { return measures_[symbolOf(name).index]; }

private:
    void charge() {
        const Spending now{std::chrono::steady_clock::now().time_since_epoch() / std::chrono::nanoseconds(1),
                           static_cast<std::int64_t>(cellsMade())};
        if (!running_.empty()) {
            running_.back()->spent.nanoseconds += now.nanoseconds - last_.nanoseconds;
            running_.back()->spent.conses += now.conses - last_.conses;
        }
        last_ = now;
    }

    std::unordered_map<std::uint32_t, Measure> measures_;
    std::vector<Measure*> running_;
    Spending last_;
};

Meter meter;

Value measuredQuantities() {
    const Value setting = symbolOf("BRKDWNTYPE"_s).value;
    const Value quantities = setting.isCons() ? setting : list(setting ? setting : "TIME"_s);
    for (const Value quantity : elements(quantities)) {
        if (quantity != "TIME"_s && quantity != "CONSES"_s)
            failExpected(quantity, "TIME or CONSES, as BRKDWNTYPE must be");
    }
    return quantities;
}

/// Time is in milliseconds.
double amountOf(Value quantity, const Measure& measure) {
    return quantity == "TIME"_s ? static_cast<double>(measure.spent.nanoseconds) / 1e6
                                : static_cast<double>(measure.spent.conses);
}

void printMeasures(Value names, Value quantity) {
    const bool isTime = quantity == "TIME"_s;
    double total = 0;
    std::int64_t allCalls = 0;
    for (const Value name : elements(names)) {
        total += amountOf(quantity, meter.measureOf(name));
        allCalls += meter.measureOf(name).calls;
    }
    const auto printRow = [&](const std::string& label, double amount, std::int64_t calls) {
        announce(fmt::format("{:<20} {:>12.{}f} {:>10} {:>12.3f} {:>4.0f}", label, amount, isTime ? 3 : 0, calls,
                             calls > 0 ? amount / static_cast<double>(calls) : 0,
                             total > 0 ? 100 * amount / total : 0));
    };
    announce(fmt::format("{:<20} {:>12} {:>10} {:>12} {:>4}", "FUNCTIONS", isTime ? "TIME (ms)" : "CONSES", "#CALLS",
                         "PER CALL", "%"));
    for (const Value name : elements(names))
        printRow(describe(name), amountOf(quantity, meter.measureOf(name)), meter.measureOf(name).calls);
    printRow("TOTAL", total, allCalls);
}

Value breakdownResults(Value returnsThem) {
    const Value names = markedWith(list("BRKDWN"_s));
    const Value quantities = measuredQuantities();
    if (!returnsThem) {
        for (const Value quantity : elements(quantities)) printMeasures(names, quantity);
        return NIL;
    }
    ListBuilder rows;
    for (const Value name : elements(names)) {
        ListBuilder row;
        row.add(name).add(Value::small(meter.measureOf(name).calls));
        for (const Value quantity : elements(quantities))
            row.add(Value::small(static_cast<std::int64_t>(amountOf(quantity, meter.measureOf(name)))));
        rows.add(row.list());
    }
    return rows.list();
}

const Declaration breakdownRows[] = {
    {"BRKDWNRESULTS", "RETURNVALUESFLG",
     "Prints what BREAKDOWN has measured, by BRKDWNTYPE: TIME, CONSES or both; or returns (name calls amount...) for "
     "each.",
     breakdownResults},
    {"\\ENTERMEASURED", "NAME", "", [](Value name) { return Value::small(meter.enter(requireSymbol(name))); }},
    {"\\LEAVEMEASURED", "DEPTH", "",
     [](Value depth) {
         meter.leave(requireLength(depth));
         return NIL;
     }},
};

}  // namespace

Value markedWith(Value properties) {
    // BROKENFNS has one entry for all of a function's marks, which undoing the first of them takes away.
    Value candidates = reverse(topValue("BROKENFNS"_s));
    for (const Value property : elements(properties)) candidates = append(candidates, symbolsWithProperty(property));
    ListBuilder names;
    for (const Value name : elements(candidates)) {
        bool isMarked = false;
        for (const Value property : elements(properties)) isMarked = isMarked || getProperty(name, property);
        if (isMarked && !memb(name, names.list())) names.add(name);
    }
    return names.list();
}

void clearMeasures(Value names) {
    for (const Value name : elements(names)) meter.measureOf(name) = {};
}

void defineBreakdownBuiltins() {
    defineBuiltins("Tracing and breaking", breakdownRows);
    defineVariable("BRKDWNTYPE"_s, "TIME"_s);
    meter = {};
}

}  // namespace reprise
