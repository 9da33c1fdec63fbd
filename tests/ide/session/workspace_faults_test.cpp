// Each write and sync of a scripted session is made to fail in turn, through a file system that wraps SQLite's.
#include <map>

#include "tests/ide/session/workspaces.h"

namespace reprise {
namespace {

enum class Fault : std::uint8_t {
    Once,      ///< One call fails, and the disk is then well again.
    CutOff,    ///< Half of that write is made, and nothing after it.
    PowerCut,  ///< The same, and all that had not been synced is lost too.
};

class FaultyDisk {
public:
    FaultyDisk(Fault fault, int failingCall)
        : fault_(fault), callsLeft_(failingCall), real_(sqlite3_vfs_find("unix-none")), wrapper_(*real_) {
        current = this;
        wrapper_.xOpen = open;
        sqlite3_vfs_register(&wrapper_, 1);
    }

    ~FaultyDisk() {
        sqlite3_vfs_unregister(&wrapper_);
        for (const auto& [path, bytes] : synced_) {
            if (fault_ == Fault::PowerCut && hasFailed()) writeFile(path, bytes);
        }
    }

    FaultyDisk(const FaultyDisk&) = delete;
    FaultyDisk& operator=(const FaultyDisk&) = delete;

    bool hasFailed() const { return callsLeft_ < 0; }

private:
    bool fails() { return --callsLeft_ == -1 || (callsLeft_ < 0 && fault_ != Fault::Once); }

    static int open(sqlite3_vfs* /*wrapper*/, const char* name, sqlite3_file* file, int flags, int* granted) {
        const int status = current->real_->xOpen(current->real_, name, file, flags, granted);
        if (status != SQLITE_OK || name == nullptr) return status;
        current->paths_[file] = name;
        current->synced_.try_emplace(name, readFile(name));
        current->realMethods_ = current->methods_ = *file->pMethods;
        current->methods_.xWrite = [](sqlite3_file* own, const void* bytes, int count, sqlite3_int64 offset) {
            if (!current->fails()) return current->realMethods_.xWrite(own, bytes, count, offset);
            if (current->callsLeft_ == -1) current->realMethods_.xWrite(own, bytes, count / 2, offset);
            return SQLITE_IOERR_WRITE;
        };
        current->methods_.xTruncate = [](sqlite3_file* own, sqlite3_int64 size) {
            return current->fails() ? SQLITE_IOERR_TRUNCATE : current->realMethods_.xTruncate(own, size);
        };
        current->methods_.xSync = [](sqlite3_file* own, int /*how*/) {
            if (current->fails()) return SQLITE_IOERR_FSYNC;
            current->synced_[current->paths_[own]] = readFile(current->paths_[own]);
            return SQLITE_OK;
        };
        current->wrapper_.xDelete = [](sqlite3_vfs*, const char* path, int syncs) {
            if (current->fails()) return SQLITE_IOERR_DELETE;
            current->synced_.erase(path);
            return current->real_->xDelete(current->real_, path, syncs);
        };
        file->pMethods = &current->methods_;
        return status;
    }

    static inline FaultyDisk* current = nullptr;

    Fault fault_;
    int callsLeft_;
    sqlite3_vfs* real_;
    sqlite3_vfs wrapper_;
    sqlite3_io_methods realMethods_{};
    sqlite3_io_methods methods_{};
    std::map<sqlite3_file*, std::string> paths_;
    std::map<std::string, std::string> synced_;
};

const std::string look =
    "(LIST (GETD 'F) (GETTOPVAL 'ROW) (GETTOPVAL 'TAIL) (GETPROP 'F 'NOTE) (NCHARS (GETTOPVAL 'TEXT)) (GETTOPVAL "
    "'STEP))";

class FaultyWorkspaces : public Workspaces, public testing::WithParamInterface<Fault> {
protected:
    /// Returns how many calls were made to fail. `prepare` makes the file as it is before the script.
    int failEachCall(const std::vector<std::string>& script, const std::function<void()>& prepare) {
        prepare();
        const std::string start = readFile(path);
        std::vector<std::string> states{visit({look})};
        for (const std::string& input : script) states.push_back(visit({input, look}));
        for (int call = 0;; ++call) {
            for (const auto& entry : std::filesystem::directory_iterator(".")) std::filesystem::remove(entry);
            if (!start.empty()) writeFile(path, start);
            std::size_t answered = 0;
            {
                const FaultyDisk disk(GetParam(), call);
                {
                    Lisp lisp;
                    lisp.open(path);
                    for (std::size_t step = 0; step < script.size(); ++step) {
                        lisp(script[step]);
                        lisp.with([&](Session& session) { answered = session.isWorkKept() ? step + 1 : answered; });
                    }
                }
                if (!disk.hasFailed()) return call;
            }
            const std::string found = visit({look});
            EXPECT_NE(std::find(states.begin() + static_cast<std::ptrdiff_t>(answered), states.end(), found),
                      states.end())
                << "call " << call << ", after event " << answered << ": " << found;
            EXPECT_EQ(testing::PrintToString(opening.notices).find("damaged"), std::string::npos) << call;
        }
    }
};

TEST_P(FaultyWorkspaces, HoldTheStateAfterSomeEventNoEarlierThanTheLastAnswered) {
    const std::vector<std::string> script{
        "(PROGN (SETQ STEP 1) (SETQ ROW (LIST 1 2)) (SETQ TAIL (CDR ROW)) (DEFINEQ (F NIL 1)))",
        "(PROGN (SETQ STEP 2) (RPLACA TAIL 'B) (PUTPROP 'F 'NOTE ROW) (EDITF F (R 1 2)))", "UNDO",
        "(PROGN (SETQ STEP 4) (SETQ TEXT (ALLOCSTRING 5000 'A)) NIL)"};
    EXPECT_GT(failEachCall(script, [] {}), 100);
}

TEST_P(FaultyWorkspaces, AreConvertedWholeOrNotAtAll) {
    const auto prepare = [&] { std::filesystem::copy_file(SOURCE_FOLDER "/tests/data/format-1-files.reprise", path); };
    EXPECT_GT(failEachCall({"(SETQ STEP 1)"}, prepare), 40);
}

INSTANTIATE_TEST_SUITE_P(Each, FaultyWorkspaces, testing::Values(Fault::Once, Fault::CutOff, Fault::PowerCut));

}  // namespace
}  // namespace reprise
