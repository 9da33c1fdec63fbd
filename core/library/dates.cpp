// Dates, clocks and timers. An integer date is seconds since the start of 1970, GMT.
#include "core/library/dates.h"

#include <chrono>
#include <thread>

#include "core/base/attention.h"
#include "core/eval/poll.h"
#include "core/library/arguments.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

using namespace std::chrono_literals;

constexpr std::array<std::string_view, 12> months{"January",   "February", "March",    "April",
                                                  "May",       "June",     "July",     "August",
                                                  "September", "October",  "November", "December"};
constexpr std::array<std::string_view, 7> weekdays{"Sunday",   "Monday", "Tuesday", "Wednesday",
                                                   "Thursday", "Friday", "Saturday"};

const auto startTime = std::chrono::steady_clock::now();

std::int64_t microsecondsSinceStart() { return (std::chrono::steady_clock::now() - startTime) / 1us; }

std::string dayText(const std::tm& parts, Value keys) {
    const auto has = [&](Value key) { return memb(key, keys) != NIL; };
    const std::string_view name = months[static_cast<std::size_t>(parts.tm_mon)];
    const std::string month = has("NUMBER.OF.MONTH"_s) ? fmt::format("{:02}", parts.tm_mon + 1)
                                                       : std::string(name.substr(0, has("MONTH.LONG"_s) ? 9 : 3));
    const int year = parts.tm_year + 1900;
    // Two digits would be ambiguous outside the century in which the format was made.
    const bool isShort = !has("YEAR.LONG"_s) && year >= 1900 && year < 2000;
    return fmt::format("{0:>{1}}{2}{3}{2}{4:02}", parts.tm_mday, has("NO.LEADING.SPACES"_s) ? 1 : 2,
                       has("SLASHES"_s)  ? '/'
                       : has("SPACES"_s) ? ' '
                                         : '-',
                       month, isShort ? year % 100 : year);
}

std::optional<std::int64_t> zoneOffset(std::string_view name) {
    constexpr std::pair<std::string_view, int> zones[] = {{"GMT", 0},  {"UT", 0},   {"UTC", 0},  {"EST", -5},
                                                          {"EDT", -4}, {"CST", -6}, {"CDT", -5}, {"MST", -7},
                                                          {"MDT", -6}, {"PST", -8}, {"PDT", -7}};
    for (const auto& [zone, hours] : zones) {
        if (name.substr(0, name.find(' ')) == zone) return hours * 3600;
    }
    return std::nullopt;
}

Value parseDate(Value text) {
    if (!text) return makeInteger(std::time(nullptr));
    std::string spelled = toUtf8(upperCase(printName(text)));
    std::replace_if(
        spelled.begin(), spelled.end(), [](char c) { return c == '-' || c == '/' || c == ','; }, ' ');
    for (const char* day : {" %d %b %Y", " %b %d %Y", " %d %m %Y", " %Y %m %d"}) {
        std::tm parts{};
        const char* rest = strptime(spelled.c_str(), day, &parts);
        if (rest == nullptr) continue;
        for (const char* time : {" %I:%M:%S %p", " %I:%M %p", " %H:%M:%S", " %H:%M"}) {
            std::tm withTime = parts;
            const char* after = strptime(rest, time, &withTime);
            if (after == nullptr) continue;
            parts = withTime;
            rest = after;
            break;
        }
        if (const int year = parts.tm_year + 1900; year < 100) parts.tm_year = year < 50 ? year + 100 : year;
        parts.tm_isdst = -1;
        while (*rest == ' ') ++rest;
        const auto offset = zoneOffset(rest);
        if (offset || *rest == '\0' || *rest == '(')
            return makeInteger(offset ? timegm(&parts) - *offset : std::mktime(&parts));
    }
    return NIL;
}

Value formatDate(Value date, Value format) {
    const Value known =
        list("NO.DATE"_s, "NO.TIME"_s, "NO.SECONDS"_s, "TIME.ZONE"_s, "NUMBER.OF.MONTH"_s, "MONTH.LONG"_s,
             "YEAR.LONG"_s, "SLASHES"_s, "SPACES"_s, "NO.LEADING.SPACES"_s, "DAY.OF.WEEK"_s, "DAY.SHORT"_s);
    if (format && !format.isCons()) failExpected(format, "what DATEFORMAT gives");
    for (const Value key : elements(cdr(format))) {
        if (!memb(key, known)) failExpected(key, "a word that DATEFORMAT knows, such as NO.TIME or YEAR.LONG");
    }
    return makeString(dateText(integerOr(date, std::time(nullptr)), cdr(format)));
}

std::int64_t microsecondsIn(Value units) {
    if (!units || isWord(units, "MILLISECONDS") || isWord(units, "MS")) return 1000;
    if (!isWord(units, "SECONDS") && !isWord(units, "TICKS")) failExpected(units, "SECONDS, MILLISECONDS or TICKS");
    return isWord(units, "SECONDS") ? 1'000'000 : 1;
}

/// A timer is the reading of its unit's clock at which it goes off.
Value clockIn(Value units) {
    return isWord(units, "SECONDS") ? parseDate(NIL) : Value::small(microsecondsSinceStart() / microsecondsIn(units));
}

Value setUpTimer(Value interval, Value /*old*/, Value units, Value intervalUnits) {
    const Value microseconds =
        multiply(toInteger(interval), Value::small(microsecondsIn(intervalUnits ? intervalUnits : units)));
    return add(clockIn(units), quotient(microseconds, Value::small(microsecondsIn(units))));
}

Value readClock(Value which) {
    switch (integerOr(which, 0)) {
        case 0: return Value::small(microsecondsSinceStart() / 1000);
        case 1: return Value::small(0);
        case 2: return Value::small(std::clock() / (CLOCKS_PER_SEC / 1000));
        case 3: return Value::small(heap().collectingMicroseconds / 1000);
        default: failExpected(which, "0, 1, 2 or 3");
    }
}

Value dismiss(Value milliseconds, Value timer) {
    const Value end = milliseconds ? add(clockIn(NIL), toInteger(milliseconds)) : timer ? timer : clockIn(NIL);
    while (compareNumbers(clockIn(NIL), end) < 0) {
        attend();
        std::this_thread::sleep_for(1ms);
    }
    return milliseconds;
}

const Declaration dateRows[] = {
    {"DATE", "FORMAT", "The date and time now, as a string.", [](Value format) { return formatDate(NIL, format); }},
    {"GDATE", "DATE FORMAT", "An integer date as a string.", formatDate},
    {"IDATE", "STR", "A date, or now, as an integer of seconds; NIL if it is not understood.", parseDate},
    {"DATEFORMAT", "KEYS...", "A format for DATE, from words such as NO.TIME, SLASHES and DAY.OF.WEEK.",
     [](Value keys) { return cons("DATEFORMAT"_s, keys); }, quoting},
    {"CLOCK", "N", "Milliseconds: 0 since start, 2 of computing, 3 of collecting.", readClock},
    {"SETUPTIMER", "INTERVAL OLDTIMER TIMERUNITS INTERVALUNITS",
     "A timer that goes off after INTERVAL milliseconds, or other units. Timers are numbers, so OLDTIMER has no "
     "effect.",
     setUpTimer},
    {"SETUPTIMER.DATE", "DTS", "A timer in SECONDS that goes off at a date.", parseDate, further("OLDTIMER")},
    {"TIMEREXPIRED?", "TIMER UNITS", "T if the timer has gone off, or is earlier than another.",
     [](Value timer, Value units) {
         return truth(compareNumbers(timer, isNumber(units) ? units : clockIn(units)) <= 0);
     }},
    {"DISMISS", "MSECSWAIT TIMER", "Waits that many milliseconds, or else for the timer.", dismiss, further("NOBLOCK")},
};

}  // namespace

std::string dateText(std::time_t time, Value keys) {
    const auto has = [&](Value key) { return memb(key, keys) != NIL; };
    std::tm parts{};
    if (localtime_r(&time, &parts) == nullptr) failExpected(makeInteger(time), "a date");
    std::string text = has("NO.DATE"_s) ? "" : dayText(parts, keys);
    if (!has("NO.TIME"_s)) {
        text += fmt::format("{}{:02}:{:02}", text.empty() ? "" : " ", parts.tm_hour, parts.tm_min);
        if (!has("NO.SECONDS"_s)) text += fmt::format(":{:02}", parts.tm_sec);
        if (has("TIME.ZONE"_s)) text += fmt::format(" {}", parts.tm_zone);
    }
    if (!has("DAY.OF.WEEK"_s)) return text;
    return fmt::format("{} ({})", text,
                       weekdays[static_cast<std::size_t>(parts.tm_wday)].substr(0, has("DAY.SHORT"_s) ? 3 : 9));
}

void defineDateBuiltins() { defineBuiltins("Dates and the system", dateRows); }

}  // namespace reprise
