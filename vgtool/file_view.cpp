#include "vgtool/file_view.h"

#include <fcntl.h>
#include <linux/close_range.h>
#include <linux/fs.h>
#include <sys/stat.h>

#include <algorithm>

#include "vgtool/architecture.h"
#include "vgtool/process.h"

namespace pagegrind::tool {
namespace {

constexpr UWord kHere = static_cast<UWord>(AT_FDCWD);
constexpr UWord kLargestFile = INT64_MAX;

std::optional<struct stat> regular_file_at(UWord folder, Addr path, UWord flags) {
  struct stat status {};
  const SysRes result = system_call(__NR_newfstatat, folder, path, word_of(&status), flags);
  if (sr_isError(result) || !S_ISREG(status.st_mode)) return {};
  return status;
}

// The file whose name the call takes away.
std::optional<struct stat> victim_of(UInt call, const UWord* arguments) {
  switch (call) {
    case __NR_unlink:
      return regular_file_at(kHere, arguments[0], AT_SYMLINK_NOFOLLOW);
    case __NR_rename:
      return regular_file_at(kHere, arguments[1], AT_SYMLINK_NOFOLLOW);
    case __NR_unlinkat:
      return regular_file_at(arguments[0], arguments[1], AT_SYMLINK_NOFOLLOW);
    case __NR_renameat2:
      if ((arguments[4] & RENAME_EXCHANGE) != 0) return {};
      [[fallthrough]];
    case __NR_renameat:
      return regular_file_at(arguments[2], arguments[3], AT_SYMLINK_NOFOLLOW);
    default:
      return {};
  }
}

Bytes size_of(UWord descriptor) {
  vg_stat status{};
  VG_(fstat)(static_cast<Int>(descriptor), &status);
  return Bytes{static_cast<ULong>(status.size)};
}

std::optional<Advice> file_advice(UWord advice) {
  switch (advice) {
    case POSIX_FADV_NORMAL:
      return Advice::kNormal;
    case POSIX_FADV_RANDOM:
      return Advice::kRandom;
    case POSIX_FADV_SEQUENTIAL:
      return Advice::kSequential;
    case POSIX_FADV_WILLNEED:
      return Advice::kWillNeed;
    case POSIX_FADV_DONTNEED:
      return Advice::kDontNeed;
    case POSIX_FADV_NOREUSE:
      return Advice::kNoReuse;
    default:
      return {};
  }
}

}  // namespace

void FileView::before_call(ThreadId thread, UInt call, const UWord* arguments) {
  // It closes even if it fails, and another thread may have the number before it returns.
  if (call == __NR_close)
    descriptors_.close(static_cast<UInt>(arguments[0]), static_cast<UInt>(arguments[0]));
  doomed_.erase(thread);
  if (const auto victim = victim_of(call, arguments); victim && victim->st_nlink == 1) {
    doomed_[thread] = {victim->st_dev, victim->st_ino};
  }
}

void FileView::after_call(ThreadId thread, UInt call, const UWord* arguments, UWord result) {
  if (const auto doomed = doomed_.find(thread); doomed != doomed_.end()) {
    // A file that is renamed to itself stays.
    const auto successor = victim_of(call, arguments);
    if (successor && successor->st_ino == doomed->second.number) return;
    report_unlink(doomed->second);
    // Another process may be given the inode at any moment.
    if (has_company()) recorder()->flush();
    return;
  }
  after_transfer(call, arguments, Bytes{result});
  after_control(call, arguments, result);
}

void FileView::after_transfer(UInt call, const UWord* arguments, Bytes moved) {
  constexpr EventKind kRead = EventKind::kFileRead;
  constexpr EventKind kWrite = EventKind::kFileWrite;
  const auto given = [](UWord offset) { return offset == UINT64_MAX ? Start{} : offset; };
  // The kernel has moved such an offset past the bytes.
  const auto pointed = [&](Addr offset) {
    return offset == 0 ? Start{} : *pointer_to<std::uint64_t>(offset) - moved.count;
  };
  switch (call) {
    case __NR_read:
    case __NR_readv:
      return transferred(kRead, arguments[0], moved);
    case __NR_pread64:
    case __NR_preadv:
    case __NR_preadv2:
      return transferred(kRead, arguments[0], moved, given(arguments[3]));
    case __NR_write:
    case __NR_writev:
      return transferred(kWrite, arguments[0], moved);
    case __NR_pwrite64:
    case __NR_pwritev:
      return transferred(kWrite, arguments[0], moved, given(arguments[3]));
    case __NR_pwritev2:
      transferred(kWrite, arguments[0], moved,
                  (arguments[5] & RWF_APPEND) != 0 ? size_of(arguments[0]).count - moved.count
                                                   : given(arguments[3]));
      if ((arguments[5] & (RWF_SYNC | RWF_DSYNC)) != 0) report(EventKind::kSync, arguments[0]);
      return;
    case __NR_sendfile:
      transferred(kRead, arguments[1], moved, pointed(arguments[2]));
      return transferred(kWrite, arguments[0], moved);
    case __NR_splice:
    case __NR_copy_file_range:
      transferred(kRead, arguments[0], moved, pointed(arguments[1]));
      return transferred(kWrite, arguments[2], moved, pointed(arguments[3]));
    default:
      return;
  }
}

void FileView::after_control(UInt call, const UWord* arguments, UWord result) {
  switch (call) {
    case __NR_open:
      return opened(result, arguments[1]);
    case __NR_creat:
      return opened(result, O_TRUNC);
    case __NR_dup2:
    case __NR_dup:
    case __NR_dup3:
      return opened(result, 0);
    case __NR_openat:
      return opened(result, arguments[2]);
    case __NR_memfd_create:
      return opened(result, O_TMPFILE);
    case __NR_fcntl:
      if (arguments[1] == F_DUPFD || arguments[1] == F_DUPFD_CLOEXEC) opened(result, 0);
      if (arguments[1] == F_SETFL) opened(arguments[0], 0);
      return;
    case __NR_close_range:
      if ((arguments[2] & CLOSE_RANGE_CLOEXEC) != 0) return;
      return descriptors_.close(static_cast<UInt>(arguments[0]), static_cast<UInt>(arguments[1]));
    case __NR_fsync:
    case __NR_fdatasync:
      return report(EventKind::kSync, arguments[0]);
    case __NR_sync_file_range:
      if ((arguments[3] & SYNC_FILE_RANGE_WRITE) == 0) return;
      return report(EventKind::kSync, arguments[0], arguments[1], arguments[2]);
    case __NR_sync:
    case __NR_syncfs:
      return recorder()->add({.kind = EventKind::kSync});
    case __NR_truncate:
      if (const auto file = regular_file_at(kHere, arguments[0], 0)) {
        report_size({file->st_dev, file->st_ino}, Bytes{arguments[1]});
      }
      return;
    case __NR_fallocate:
      if ((arguments[1] & (FALLOC_FL_PUNCH_HOLE | FALLOC_FL_ZERO_RANGE)) != 0) {
        report(EventKind::kFileAdvise, arguments[0], arguments[2], arguments[3],
               index_of(Advice::kPunchHole));
      }
      [[fallthrough]];
    case __NR_ftruncate:
      return report_new_size(arguments[0]);
    case __NR_readahead:
      return report(EventKind::kFileAdvise, arguments[0], arguments[1], arguments[2],
                    index_of(Advice::kWillNeed));
    case __NR_fadvise64:
      if (const auto advice = file_advice(arguments[3])) {
        report(EventKind::kFileAdvise, arguments[0], arguments[1], arguments[2], index_of(*advice));
      }
      return;
    default:
      return;
  }
}

void FileView::opened(UWord descriptor, UWord flags) {
  const auto open =
      descriptors_.renew(static_cast<int>(descriptor), (flags & O_TMPFILE) == O_TMPFILE);
  if (open.file != kNoFile && (flags & O_TRUNC) != 0) report_size(open.inode, {});
}

// Asking the kernel for the position covers seeks, appends, and descriptors that share one.
void FileView::transferred(EventKind kind, UWord descriptor, Bytes moved, Start start) {
  if (moved == Bytes{}) return;
  const auto open = descriptors_.find(static_cast<int>(descriptor));
  if (open.file == kNoFile) return;
  const bool is_write = kind == EventKind::kFileWrite;
  if (is_write && !is_in_region()) return report_new_size(descriptor);
  if (!start || (is_write && open.appends)) {
    const UWord end = start ? size_of(descriptor).count
                            : sr_Res(system_call(__NR_lseek, descriptor, 0, VKI_SEEK_CUR));
    start = end - std::min(end, moved.count);
  }
  report(kind, descriptor, *start, moved.count);
}

// As in the system calls, a length of 0 reaches to the end of the file.
void FileView::report(EventKind kind, UWord descriptor, UWord offset, UWord length,
                      std::uint32_t flags) {
  const FileId file = descriptors_.find(static_cast<int>(descriptor)).file;
  if (file == kNoFile || offset > kLargestFile) return;
  record_event(
      {.kind = kind,
       .length = Bytes{std::min(length == 0 ? kLargestFile : length, kLargestFile - offset)},
       .file = file,
       .offset = Bytes{offset},
       .number = static_cast<std::uint32_t>(descriptor),
       .flags = flags});
}

void FileView::report_new_size(UWord descriptor) {
  const auto open = descriptors_.find(static_cast<int>(descriptor));
  if (open.file != kNoFile) report_size(open.inode, size_of(descriptor));
}

}  // namespace pagegrind::tool
