#include "core/library/safe_writing.h"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "core/base/errors.h"
#include "core/library/file_names.h"
#include "core/memory/barrier.h"
#include "core/memory/strings.h"
#include "core/memory/symbol.h"

namespace reprise {
namespace {

namespace fs = std::filesystem;

void throwUnless(bool succeeded) {
    if (!succeeded) throw std::system_error(errno, std::generic_category());
}

void flushToDisk(const fs::path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const bool succeeded = descriptor >= 0 && fsync(descriptor) == 0;
    if (descriptor >= 0) close(descriptor);
    throwUnless(succeeded);
}

}  // namespace

void replaceFile(const std::string& path, const std::function<void(std::ostream&)>& write, const std::string& backup) {
    std::error_code ignored;
    // A link stays a link: it is what it leads to that is replaced.
    const fs::path target = fs::is_symlink(path, ignored) ? fs::weakly_canonical(path, ignored) : fs::path(path);
    const fs::path temporary = target.string() + fmt::format(".{}.new", getpid());
    try {
        const bool exists = fs::exists(target);
        if (exists && !fs::is_regular_file(target))
            throw std::system_error(std::make_error_code(std::errc::invalid_argument));
        throwUnless(!exists || access(target.c_str(), W_OK) == 0);
        std::ofstream file(temporary, std::ios::binary);
        throwUnless(file.is_open());
        write(file);
        file.close();
        throwUnless(!file.fail());
        flushToDisk(temporary);
        if (exists) fs::permissions(temporary, fs::status(target).permissions());
        if (exists && !backup.empty()) fs::copy_file(target, backup, fs::copy_options::overwrite_existing);
        fs::rename(temporary, target);
    } catch (const std::system_error& problem) {
        fs::remove(temporary, ignored);
        fail(ErrorKind::FileWontOpen, makeString(path), "The file {} cannot be written: {}", path,
             problem.code().message());
    } catch (...) {
        fs::remove(temporary, ignored);
        throw;
    }
    reportOutsideEffect("wrote the file " + utf8Name(fullNameOf(path)));
}

}  // namespace reprise
