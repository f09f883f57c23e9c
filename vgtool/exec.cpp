#include "vgtool/exec.h"

#include <elf.h>

#include <string>

#include "sim/base/text.h"
#include "vgtool/process.h"

namespace pagegrind::tool {
namespace {

bool is_readable(Addr address) { return VG_(am_is_valid_for_client)(address, 1, VKI_PROT_READ); }

bool is_32_bit(Int file) {
  char start[EI_NIDENT] = {};
  VG_(lseek)(file, 0, VKI_SEEK_SET);
  VG_(read)(file, start, sizeof start);
  return std::string_view(start, SELFMAG) == ELFMAG && start[EI_CLASS] == ELFCLASS32;
}

}  // namespace

std::string_view readable_string(Addr address) {
  const char* text = pointer_to<char>(address);
  std::size_t size = 0;
  while ((size > 0 && (address + size) % VKI_PAGE_SIZE != 0) || is_readable(address + size)) {
    if (text[size++] == '\0') break;
  }
  return {text, size};
}

// These are Valgrind's own checks. If the kernel refuses an exec that passes them, Valgrind exits.
void prepare_exec(Int folder, Addr path, Addr arguments, Addr environment) {
  const std::string_view given = readable_string(path);
  if (!given.ends_with('\0')) return;
  for (const Addr list : {arguments, environment}) {
    if (list != 0 && !is_readable(list)) return;
  }
  std::string name = given.data();
  if (folder != VKI_AT_FDCWD && !name.starts_with('/')) {
    name = "/proc/self/fd/" + count_text(folder) + (name.empty() ? "" : "/") + name;
  }
  Int file = -1;
  if (sr_isError(VG_(pre_exec_check)(name.c_str(), &file, True))) return;
  Bool is_setuid = False;
  VG_(check_executable)(&is_setuid, name.c_str(), False);
  const bool can_follow = !is_setuid && !is_32_bit(file);
  VG_(close)(file);
  before_exec(name.c_str(), can_follow);
}

}  // namespace pagegrind::tool
