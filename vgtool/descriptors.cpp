#include "vgtool/descriptors.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/statfs.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <utility>

#include "sim/base/text.h"
#include "sim/trace/file_table.h"
#include "vgtool/process.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {
namespace {

std::string link_to(int descriptor) { return "/proc/self/fd/" + count_text(descriptor); }

std::string path_of(int descriptor) {
  std::array<char, VKI_PATH_MAX> path;
  const SSizeT length = VG_(readlink)(link_to(descriptor).c_str(), path.data(), path.size());
  return {path.data(), static_cast<std::size_t>(std::max<SSizeT>(length, 0))};
}

// Its library, and the stand-ins that it keeps for /proc/self/cmdline and /proc/self/auxv.
bool is_valgrinds(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return name.starts_with("vgpreload_core-") || name.starts_with("valgrind_proc_");
}

std::uint32_t flags_of_file_system(const struct statfs& system) {
  switch (system.f_type) {
    case TMPFS_MAGIC:
    case RAMFS_MAGIC:
      return FileFlags::kInMemory;
    // The kernel makes these files up as they are read, or keeps their pages to itself.
    case ANON_INODE_FS_MAGIC:
    case BINFMTFS_MAGIC:
    case BPF_FS_MAGIC:
    case CGROUP_SUPER_MAGIC:
    case CGROUP2_SUPER_MAGIC:
    case DEBUGFS_MAGIC:
    case EFIVARFS_MAGIC:
    case HUGETLBFS_MAGIC:
    case NSFS_MAGIC:
    case PROC_SUPER_MAGIC:
    case SECURITYFS_MAGIC:
    case SELINUX_MAGIC:
    case SYSFS_MAGIC:
    case TRACEFS_MAGIC:
      return FileFlags::kDevice;
    default:
      return 0;
  }
}

}  // namespace

FileId introduce_file(Inode inode, std::string name, Bytes size, std::uint32_t flags,
                      bool is_nameless) {
  const FileId alias = recorder()->new_alias();
  recorder()->add({.kind = EventKind::kFile,
                   .address = inode.device,
                   .length = size,
                   .destination = inode.number,
                   .file = alias,
                   .number = is_nameless ? kFileIsNameless : 0,
                   .flags = flags,
                   .name = std::move(name)});
  return alias;
}

void report_unlink(Inode inode) {
  recorder()->add({EventKind::kUnlink, {}, inode.device, {}, inode.number});
}

void report_size(Inode inode, Bytes size) {
  recorder()->add({EventKind::kTruncate, {}, inode.device, size, inode.number});
}

std::uint32_t flags_of_file(const char* path) {
  struct statfs system {};
  system_call(__NR_statfs, word_of(path), word_of(&system));
  return flags_of_file_system(system);
}

Descriptors::Open Descriptors::find(int descriptor) {
  const auto known = open_.find(descriptor);
  return known != open_.end() ? known->second : renew(descriptor);
}

Descriptors::Open Descriptors::renew(int descriptor, bool is_created) {
  close(descriptor, descriptor);
  return open_[descriptor] = describe(descriptor, is_created);
}

void Descriptors::close(std::uint32_t first, std::uint32_t last) {
  const auto close_one = [&](auto entry) {
    if (entry->second.file != kNoFile) {
      recorder()->add({.kind = EventKind::kClose, .number = entry->first});
    }
    open_.erase(entry);
  };
  if (first == last) {
    if (const auto entry = open_.find(first); entry != open_.end()) close_one(entry);
    return;
  }
  for (auto next = open_.begin(); next != open_.end();) {
    if (const auto entry = next++; entry->first >= first && entry->first <= last) close_one(entry);
  }
}

Descriptors::Open Descriptors::describe(int descriptor, bool is_created) {
  vg_stat status{};
  if (VG_(fstat)(descriptor, &status) != 0 || !S_ISREG(status.mode)) return {};
  struct statfs system {};
  system_call(__NR_fstatfs, descriptor, word_of(&system));
  const std::uint32_t flags = flags_of_file_system(system);
  const UWord mode = sr_Res(system_call(__NR_fcntl, descriptor, F_GETFL));
  if (flags == FileFlags::kDevice || (mode & O_PATH) != 0) return {};
  std::string path = path_of(descriptor);
  if (is_valgrinds(path)) return {.is_valgrinds = true};

  const Inode inode{status.dev, status.ino};
  const FileId file = introduce_file(inode, std::move(path), Bytes{static_cast<ULong>(status.size)},
                                     flags, status.nlink == 0 && !is_created);
  recorder()->add({.kind = EventKind::kOpen,
                   .file = file,
                   .number = static_cast<std::uint32_t>(descriptor),
                   .flags = ((mode & O_DIRECT) != 0 ? OpenFlags::kDirect : 0) |
                            ((mode & O_DSYNC) != 0 ? OpenFlags::kSynchronous : 0)});
  if (status.nlink == 0) report_unlink(inode);
  return {file, inode, (mode & O_APPEND) != 0};
}

FileId Descriptors::introduce_device(int descriptor) {
  std::string path = path_of(descriptor);
  vg_stat status{};
  if (path == "/dev/zero" || VG_(fstat)(descriptor, &status) != 0) return kNoFile;
  return introduce_file({status.dev, status.ino}, std::move(path), {}, FileFlags::kDevice);
}

}  // namespace pagegrind::tool
