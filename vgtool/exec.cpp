#include "vgtool/exec.h"

#include <elf.h>
#include <fcntl.h>

#include <string>

#include "sim/base/text.h"
#include "vgtool/call_wrapper.h"
#include "vgtool/process.h"

namespace pagegrind::tool {

// What the core's wrappers do once they have a path. It returns only if the exec has failed.
void valgrinds_exec(ThreadId, CallStatus*, const char* path, Addr arguments, Addr environment,
                    Int kind_of_call, Bool is_path_of_program) asm("handle_pre_sys_execve");

namespace {

bool is_readable(Addr address) { return VG_(am_is_valid_for_client)(address, 1, VKI_PROT_READ); }

bool is_32_bit(Int file) {
  char start[EI_NIDENT] = {};
  VG_(lseek)(file, 0, VKI_SEEK_SET);
  VG_(read)(file, start, sizeof start);
  return std::string_view(start, SELFMAG) == ELFMAG && start[EI_CLASS] == ELFCLASS32;
}

std::string path_of_descriptor(Int descriptor) { return "/proc/self/fd/" + count_text(descriptor); }

bool leads_to(const char* path, ULong device, ULong inode) {
  vg_stat status{};
  return path != nullptr && !sr_isError(VG_(stat)(path, &status)) && status.dev == device &&
         status.ino == inode;
}

// Empty if the file has no name, as a memfd or a deleted file has none.
std::string real_name(Int descriptor) {
  vg_stat status{};
  const HChar* name = nullptr;
  const bool has_name = VG_(fstat)(descriptor, &status) == 0 &&
                        VG_(resolve_filename)(descriptor, &name) &&
                        leads_to(name, status.dev, status.ino);
  return has_name ? name : "";
}

// Under Valgrind, that is where /proc/self/exe leads.
bool is_this_tool(const std::string& path) {
  vg_stat tool{};
  return !sr_isError(VG_(stat)("/proc/self/exe", &tool)) &&
         leads_to(path.c_str(), tool.dev, tool.ino);
}

// For a script it is the interpreter, so it is found by the entry point.
std::string executable_of_program() {
  const UWord* entry = VG_(client_auxv);
  while (entry[0] != AT_NULL && entry[0] != AT_ENTRY) entry += 2;
  if (const NSegment* code = VG_(am_find_nsegment)(entry[1])) {
    const HChar* name = VG_(am_get_filename)(code);
    if (leads_to(name, code->dev, code->ino)) return name;
  }
  return path_of_descriptor(VG_(cl_exec_fd));
}

// A name for the file that outlasts this image's descriptors.
class LastingName {
 public:
  explicit LastingName(const std::string& path)
      : name_(is_this_tool(path) ? executable_of_program() : path) {
    // Valgrind would search PATH for a bare name.
    if (name_.find('/') == std::string::npos) name_ = "./" + name_;
    if (name_.starts_with("/proc/") || name_.starts_with("/dev/fd/")) resolve();
  }
  LastingName(const LastingName&) = delete;
  ~LastingName() {
    if (kept_ >= 0) VG_(close)(kept_);
  }

  const char* c_str() const { return name_.c_str(); }

 private:
  // A file without a name stays open in the next image, far from the numbers that programs use.
  void resolve() {
    constexpr UWord kFarDescriptor = 512;
    const Int file = VG_(fd_open)(name_.c_str(), VKI_O_RDONLY | VKI_O_NONBLOCK, 0);
    if (file < 0) return;
    if (const std::string name = real_name(file); !name.empty()) {
      name_ = name;
    } else if (const SysRes copy = system_call(__NR_fcntl, file, F_DUPFD, kFarDescriptor);
               !sr_isError(copy)) {
      kept_ = static_cast<Int>(sr_Res(copy));
      name_ = path_of_descriptor(kept_);
    }
    VG_(close)(file);
  }

  std::string name_;
  Int kept_ = -1;
};

// These are Valgrind's own checks. If the kernel refuses an exec that passes them, Valgrind exits.
void foresee_exec(const char* path, Addr arguments, Addr environment) {
  for (const Addr list : {arguments, environment}) {
    if (list != 0 && !is_readable(list)) return;
  }
  Int file = -1;
  if (sr_isError(VG_(pre_exec_check)(path, &file, True))) return;
  Bool is_setuid = False;
  VG_(check_executable)(&is_setuid, path, False);
  const bool can_follow = !is_setuid && !is_32_bit(file);
  VG_(close)(file);
  before_exec(path, can_follow);
}

// Takes the arguments of execveat(2).
void exec_at(ThreadId thread, CallStatus& status, Int folder, Addr name, Addr arguments,
             Addr environment, UWord flags) {
  const std::string_view given = readable_string(name);
  if (!given.ends_with('\0')) return status.fail(VKI_EFAULT);
  if ((flags & ~UWord{AT_EMPTY_PATH | AT_SYMLINK_NOFOLLOW}) != 0) return status.fail(VKI_EINVAL);
  std::string path = given.data();
  if (path.empty() && (flags & AT_EMPTY_PATH) == 0) return status.fail(VKI_ENOENT);
  const bool may_be_link = path.empty() || (flags & AT_SYMLINK_NOFOLLOW) == 0;
  if (folder != AT_FDCWD && !path.starts_with('/')) {
    if (sr_isError(system_call(__NR_fcntl, folder, F_GETFD))) return status.fail(VKI_EBADF);
    const std::string start = real_name(folder);
    path = (start.empty() ? path_of_descriptor(folder) : start) + (path.empty() ? "" : "/") + path;
  }
  if (char target = 0; !may_be_link && VG_(readlink)(path.c_str(), &target, 1) > 0) {
    return status.fail(VKI_ELOOP);
  }
  const LastingName lasting(path);
  foresee_exec(lasting.c_str(), arguments, environment);
  valgrinds_exec(thread, &status, lasting.c_str(), arguments, environment, 0, False);
}

}  // namespace

CallWrapper our_execve asm("__wrap_vgSysWrap_generic_sys_execve_before");
CallWrapper our_execveat asm("__wrap_vgSysWrap_linux_sys_execveat_before");

void our_execve(ThreadId thread, void*, WrappedCall* call, CallStatus* status, UWord*) {
  const UWord* given = call->arguments;
  exec_at(thread, *status, AT_FDCWD, given[0], given[1], given[2], 0);
}

void our_execveat(ThreadId thread, void*, WrappedCall* call, CallStatus* status, UWord*) {
  const UWord* given = call->arguments;
  exec_at(thread, *status, static_cast<Int>(given[0]), given[1], given[2], given[3],
          static_cast<UInt>(given[4]));
}

std::string_view readable_string(Addr address) {
  const char* text = pointer_to<char>(address);
  std::size_t size = 0;
  while ((size > 0 && (address + size) % VKI_PAGE_SIZE != 0) || is_readable(address + size)) {
    if (text[size++] == '\0') break;
  }
  return {text, size};
}

}  // namespace pagegrind::tool
