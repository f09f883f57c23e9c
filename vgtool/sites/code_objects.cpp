#include "vgtool/sites/code_objects.h"

#include "sim/base/text.h"
#include "vgtool/protocol.h"

namespace pagegrind::tool {
namespace {

bool is_mapped_by(const NSegment& segment, Int file) {
  vg_stat status{};
  return VG_(fstat)(file, &status) == 0 && status.dev == segment.dev && status.ino == segment.ino;
}

// A file that has lost its name, or never had one, may still be open in the program.
Int open_mapped_file(const NSegment& segment, const std::string& path) {
  constexpr Int kDescriptorsSearched = 1024;
  if (const Int file = VG_(fd_open)(path.c_str(), VKI_O_RDONLY | VKI_O_NONBLOCK, 0); file >= 0) {
    if (is_mapped_by(segment, file)) return file;
    VG_(close)(file);
  }
  for (Int file = 0; file < kDescriptorsSearched; ++file) {
    if (!is_mapped_by(segment, file)) continue;
    return VG_(fd_open)(("/proc/self/fd/" + count_text(file)).c_str(), VKI_O_RDONLY, 0);
  }
  return -1;
}

bool copy_bytes(Int from, Int to, Long count) {
  while (count > 0) {
    const SysRes sent = system_call(__NR_sendfile, to, from, 0, count);
    if (sr_isError(sent) || sr_Res(sent) == 0) return false;
    count -= static_cast<Long>(sr_Res(sent));
  }
  return true;
}

}  // namespace

Code CodeObjects::code_at(Addr address) {
  const NSegment* found = VG_(am_find_nsegment)(address);
  if (found == nullptr || found->kind != SkFileC) return code_in(0, address);
  const NSegment segment = *found;  // allocating may move Valgrind's own record
  const auto [entry, is_new] = numbers_.try_emplace({segment.dev, segment.ino});
  // Without translations it is a new mapping, and the inode may now hold another file.
  if (is_new || !segment.hasT) entry->second = number_of(segment);
  const std::uint64_t number = entry->second;
  if (number == 0) return code_in(0, address);
  const auto file_offset = static_cast<Off64T>(address - segment.start + segment.offset);
  return code_in(number, objects_[number].outline.address_of(file_offset));
}

std::uint64_t CodeObjects::number_of(const NSegment& segment) {
  const HChar* name = VG_(am_get_filename)(&segment);
  if (name == nullptr || objects_.size() == kMaxCodeObjects) return 0;
  CodeObject object{.path = name};
  const Int file = open_mapped_file(segment, object.path);
  vg_stat status{};
  if (VG_(fstat)(file, &status) == 0) {
    object.version = session::object_version(status.dev, status.ino, status.size, status.mtime,
                                             status.mtime_nsec);
  }
  std::uint64_t number = 1;
  while (number < objects_.size() &&
         (objects_[number].path != object.path || objects_[number].version != object.version)) {
    ++number;
  }
  if (number == objects_.size()) {
    if (file < 0) {
      objects_.push_back(std::move(object));
    } else if (auto outline = ElfOutline::read(file)) {
      object.outline = std::move(*outline);
      save_copy(file, status, objects_.emplace_back(std::move(object)));
    } else {
      number = 0;  // a JIT compiler's shared memory
    }
  }
  if (file >= 0) VG_(close)(file);
  return number;
}

// The system's own files are many and seldom change, so the driver reads those where they are.
void CodeObjects::save_copy(Int file, const vg_stat& status, const CodeObject& object) const {
  if (session_folder_.empty() || object.path.starts_with("/usr/lib")) return;
  constexpr Int kFileSizeLimit = 1;  // RLIMIT_FSIZE; passing it would send the program a signal
  vki_rlimit limit{};
  VG_(getrlimit)(kFileSizeLimit, &limit);
  if (static_cast<ULong>(status.size) > limit.rlim_cur) return;
  const std::string path = session_folder_ + session::kObjectPrefix + object.version;
  const Int copy = VG_(fd_open)(path.c_str(), VKI_O_CREAT | VKI_O_EXCL | VKI_O_WRONLY, 0600);
  if (copy < 0) return;  // another process was first
  if (!copy_bytes(file, copy, status.size)) VG_(unlink)(path.c_str());
  VG_(close)(copy);
}

}  // namespace pagegrind::tool
