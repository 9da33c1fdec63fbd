#pragma once

#include <cstdint>

// The numbers in the blobs of a workspace. docs/file-formats.md describes them; none may change its meaning.
namespace reprise::coding {

/// In the low three bits of a value.
enum class Tag : std::uint8_t {
    Integer = 0,
    Symbol = 1,
    Cell = 2,
    Object = 3,
    Float = 4,
    Builtin = 5,
    Lost = 6,
    WideInteger = 7,
};

/// In the low three bits of the first number of a record.
enum class Record : std::uint8_t { Cell = 0, Contents = 1, Slot = 2, TopValue = 3, Definition = 4, Properties = 5 };

enum class Shell : std::uint8_t {
    Array = 0,
    Datum = 1,
    Environment = 2,
    ReadTable = 3,
    Characters = 4,
    String = 5,
    HashArray = 6,
    Bignum = 7,
    Opaque = 8,
};

constexpr unsigned tagBits = 3;

/// Small numbers of either sign become small.
constexpr std::uint64_t zigzag(std::int64_t number) {
    return (static_cast<std::uint64_t>(number) << 1U) ^ static_cast<std::uint64_t>(number >> 63);
}
constexpr std::int64_t unzigzag(std::uint64_t code) {
    return static_cast<std::int64_t>(code >> 1U) ^ -static_cast<std::int64_t>(code & 1U);
}

}  // namespace reprise::coding
