#include "ide/session/workspace/log.h"

#include <bit>

#include "core/base/errors.h"
#include "core/memory/fingerprint.h"
#include "core/memory/numbering.h"

namespace reprise {
namespace {

using sqlite::Statement;

/// A log may be this much longer than need be before anything is done about it.
constexpr std::size_t slackBytes = std::size_t{1} << 19;

/// What an entry costs to read, beyond its bytes.
constexpr std::size_t entryOverhead = 100;

constexpr std::size_t leastSweptBytes = 4096;
constexpr std::int64_t mostDeletedAtOnce = 32;

Transaction::value_type rowOf(std::int64_t id, std::string bytes) {
    return [id, bytes = std::move(bytes)](sqlite::Connection& file) {
        Statement(file, "REPLACE INTO log VALUES (?, ?, ?)", id, fingerprintOfBytes(bytes), sqlite::Blob{bytes}).step();
    };
}

/// Roughly what an entry with everything would take.
std::size_t liveBytes() {
    constexpr std::size_t bytesPerCell = 5;
    std::size_t bytes = 0;
    for (const Page* page : heap().pages) {
        for (std::size_t word = 0; page->numbers && word < page->numbers->isGiven.words.size(); ++word)
            bytes += bytesPerCell * static_cast<std::size_t>(std::popcount(page->numbers->isGiven.words[word]));
    }
    for (const Object* object : heap().objects)
        bytes += object->number != 0 ? 2 * bytesPerCell + object->ownedBytes() / 2 : 0;
    for (const Symbol* symbol : allSymbols()) bytes += symbol->name.size() + bytesPerCell;
    return bytes;
}

}  // namespace

bool Log::replay(Store& store, Replay& replay, const std::function<void(const std::string&)>& complain) {
    std::deque<std::string> blobs;
    std::deque<Decoder> entries;
    std::size_t damaged = 0;
    const auto attempt = [&](const auto& step) {
        try {
            step();
        } catch (const LispError& error) {
            if (error.kind == ErrorKind::StorageFull) throw;
            ++damaged;
        }
    };
    for (Statement rows(store.connection(), "SELECT * FROM log ORDER BY id"); rows.step();) {
        if (blobs.empty()) firstId_ = firstNeededId_ = rows.integer(0);
        lastId_ = rows.integer(0);
        bytes_ += blobs.emplace_back(rows.blob(2)).size() + entryOverhead;
        attempt([&] {
            if (fingerprintOfBytes(blobs.back()) != rows.integer(1)) Decoder::failUnreadable();
            replay.makeObjects(entries.emplace_back(blobs.back(), replay.heap));
        });
    }
    for (Decoder& entry : entries) attempt([&] { replay.applyRecords(entry); });
    replay.finish();
    compactBytes_ = std::min(bytes_, liveBytes());
    if (damaged > 0)
        complain(fmt::format(
            "{} of the {} entries of the workspace's log {} damaged. What they held is missing or out of date.",
            damaged, blobs.size(), damaged == 1 ? "is" : "are"));
    return damaged == 0;
}

bool Log::isShortOfNumbers() const {
    return std::max(journal_.numbering.lastCell, journal_.numbering.lastObject) > UINT32_MAX / 2;
}

bool Log::isWasteful() const { return bytes_ > slackBytes && bytes_ > 3 * liveBytes() + slackBytes; }

void Log::append(Encoder& entry, Transaction& writes) {
    entry.addUnwritten();
    if (!journal_.isSweeping() && bytes_ > 2 * compactBytes_ + slackBytes) {
        // A log that has grown along with the data has nothing to lose.
        compactBytes_ = std::min(bytes_, liveBytes());
        if (2 * bytes_ > 3 * compactBytes_) journal_.beginSweep();
        sweepId_ = lastId_ + 1;
        sweptBytes_ = 0;
    }
    // The sweep has to outrun the events, but no event should wait long for it.
    const bool wasSweeping = journal_.isSweeping();
    if (wasSweeping) journal_.continueSweep(entry, 3 * entry.size() + leastSweptBytes);
    entry.addUnwritten();
    if (entry.size() > 0) {
        bytes_ += entry.size() + entryOverhead;
        sweptBytes_ += entry.size() + entryOverhead;
        writes.push_back(rowOf(++lastId_, entry.finish()));
    }
    if (wasSweeping && !journal_.isSweeping()) {
        firstNeededId_ = sweepId_;
        bytes_ = compactBytes_ = sweptBytes_;
    }
    if (firstId_ >= firstNeededId_) return;
    firstId_ = std::min(firstId_ + mostDeletedAtOnce, firstNeededId_);
    writes.emplace_back([first = firstId_](sqlite::Connection& file) {
        Statement(file, "DELETE FROM log WHERE id < ?", first).step();
    });
}

void Log::replace(Encoder& entry, Transaction& writes) {
    entry.addUnwritten();
    writes.emplace_back([](sqlite::Connection& file) { file.execute("DELETE FROM log"); });
    writes.push_back(rowOf(1, entry.finish()));
    writes.emplace_back([](sqlite::Connection& file) { file.execute("PRAGMA incremental_vacuum"); });
}

void Log::noteReplaced(std::size_t bytes) {
    firstId_ = firstNeededId_ = sweepId_ = lastId_ = 1;
    bytes_ = compactBytes_ = sweptBytes_ = bytes;
}

}  // namespace reprise
