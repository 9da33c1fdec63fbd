#include "core/syntax/spelling.h"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace reprise {
namespace {

constexpr int doubledLetter = 4;
constexpr int exchangedLetters = 5;
constexpr int droppedLetter = 7;
constexpr int neighbouringKey = 8;

/// Longer names are compared only for letter case.
constexpr std::size_t longestWord = 64;

/// Where each key is, in half-keys across and rows down; (0, 0) for none.
constexpr auto keyPlaces = [] {
    constexpr std::array<std::string_view, 4> rows{"1234567890-=", "QWERTYUIOP[]", "ASDFGHJKL;'", "ZXCVBNM,./"};
    std::array<std::pair<int, int>, 128> places{};
    for (std::size_t row = 0; row < rows.size(); ++row) {
        for (std::size_t key = 0; key < rows[row].size(); ++key) {
            places[static_cast<std::size_t>(rows[row][key])] = {static_cast<int>(2 * key + row),
                                                                static_cast<int>(row + 2)};
        }
    }
    return places;
}();

bool areNeighbours(char32_t one, char32_t other) {
    if (one >= keyPlaces.size() || other >= keyPlaces.size() || keyPlaces[one].second == 0) return false;
    const int across = std::abs(keyPlaces[one].first - keyPlaces[other].first);
    const int down = std::abs(keyPlaces[one].second - keyPlaces[other].second);
    return down == 0 ? across == 2 : down == 1 && across == 1;
}

/// A quick lower bound on the slips: none changes this count by more than its cost over that of a doubled letter.
int unmatchedLetters(TextView typed, TextView meant) {
    std::array<std::int8_t, 32> surplus{};
    // Both cases of an ASCII letter fall together; all other characters share one place.
    const auto placeOf = [](char32_t letter) { return letter < 0x80 ? letter % 32 : 0; };
    for (const char32_t letter : typed) ++surplus[placeOf(letter)];
    for (const char32_t letter : meant) --surplus[placeOf(letter)];
    int count = 0;
    for (const std::int8_t left : surplus) count += std::abs(left);
    return count;
}

}  // namespace

int slipAllowance(std::size_t length) {
    if (length <= 1) return 0;
    if (length <= 3) return neighbouringKey;
    return length <= 7 ? ordinarySlip : length <= 11 ? ordinarySlip + exchangedLetters : 2 * ordinarySlip;
}

/// The usual edit distance with exchanges, a row for each typed letter.
int slipCost(TextView typed, TextView meant, int limit) {
    const auto difference = static_cast<int>(std::abs(std::ssize(typed) - std::ssize(meant)));
    if (difference * doubledLetter > limit) return limit + 1;
    if (std::max(typed.size(), meant.size()) > longestWord) return upperCase(typed) == upperCase(meant) ? 0 : limit + 1;
    if (unmatchedLetters(typed, meant) * doubledLetter > limit) return limit + 1;
    std::array<char32_t, longestWord + 1> wanted;
    std::array<std::array<int, longestWord + 1>, 3> rows;
    wanted[0] = 0;
    rows[0][0] = 0;
    const auto dropCost = [&](std::size_t column) {
        return wanted[column] == wanted[column - 1] ? doubledLetter + 1 : droppedLetter;
    };
    for (std::size_t column = 1; column <= meant.size(); ++column) {
        wanted[column] = upperCase(meant[column - 1]);
        rows[0][column] = rows[0][column - 1] + dropCost(column);
    }
    char32_t previous = 0;
    int previousBest = 0;
    for (std::size_t row = 1; row <= typed.size(); ++row) {
        const char32_t letter = upperCase(typed[row - 1]);
        const int extraCost = letter == previous ? doubledLetter : ordinarySlip;
        auto& now = rows[row % 3];
        const auto& above = rows[(row + 2) % 3];
        int best = now[0] = above[0] + extraCost;
        for (std::size_t column = 1; column <= meant.size(); ++column) {
            const int change = letter == wanted[column]                ? 0
                               : areNeighbours(letter, wanted[column]) ? neighbouringKey
                                                                       : ordinarySlip;
            int cost =
                std::min({above[column - 1] + change, above[column] + extraCost, now[column - 1] + dropCost(column)});
            if (row > 1 && column > 1 && letter == wanted[column - 1] && previous == wanted[column]) {
                cost = std::min(cost, rows[(row + 1) % 3][column - 2] + exchangedLetters);
            }
            now[column] = cost;
            best = std::min(best, cost);
        }
        if (best > limit && previousBest + exchangedLetters > limit) return limit + 1;
        previous = letter;
        previousBest = best;
    }
    return rows[typed.size() % 3][meant.size()];
}

}  // namespace reprise
