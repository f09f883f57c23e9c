#include "vgtool/output.h"

#include <fcntl.h>

#include "vgtool/runtime.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {
namespace {

int hidden_descriptor(SysRes opened) {
  return sr_isError(opened) ? -1 : VG_(safe_fd)(static_cast<Int>(sr_Res(opened)));
}

[[noreturn]] void fail_to_write(const std::string& name, SysRes result) {
  const char* cause =
      sr_Err(result) == VKI_EPIPE ? "the reader has gone" : VG_(strerror)(sr_Err(result));
  fail(name + ": cannot write: " + cause);
}

// The driver takes the same lock. Devices such as /dev/null can be shared.
void claim_and_empty(Int file, const std::string& path) {
  vg_stat status{};
  VG_(fstat)(file, &status);
  if (VKI_S_ISCHR(status.mode)) return;
  if (sr_Err(system_call(__NR_flock, file, LOCK_EX | LOCK_NB)) == VKI_EAGAIN) {
    fail(path + ": " + session::kOutputIsTaken);
  }
  if (!VKI_S_ISREG(status.mode)) return;
  if (const SysRes emptied = system_call(__NR_ftruncate, file); sr_isError(emptied)) {
    fail_to_write(path, emptied);
  }
}

}  // namespace

std::unique_ptr<Output> Output::create(const std::string& path) {
  const SysRes opened = VG_(open)(path.c_str(), VKI_O_CREAT | VKI_O_WRONLY, 0666);
  if (sr_isError(opened)) fail_to_write(path, opened);
  claim_and_empty(static_cast<Int>(sr_Res(opened)), path);
  return std::make_unique<Output>(hidden_descriptor(opened), path, nullptr);
}

std::unique_ptr<Output> Output::connect(const std::string& folder,
                                        const session::Control& control) {
  const int socket = hidden_descriptor(system_call(__NR_socket, VKI_AF_UNIX, VKI_SOCK_STREAM));
  if (socket < 0) return nullptr;
  auto output = std::make_unique<Output>(socket, "the trace", &control);
  vki_sockaddr_un address{.sun_family = VKI_AF_UNIX};
  (folder + session::kSocketName).copy(address.sun_path, sizeof address.sun_path - 1);
  if (sr_isError(system_call(__NR_connect, socket, word_of(&address), sizeof address))) return {};
  return output;
}

Output::~Output() { VG_(close)(descriptor_); }

void Output::write_frame(std::string_view frame) {
  while (!frame.empty()) {
    const SysRes sent = system_call(control_ != nullptr ? __NR_sendto : __NR_write, descriptor_,
                                    word_of(frame.data()), frame.size(), VKI_MSG_NOSIGNAL);
    if (!sr_isError(sent)) {
      frame.remove_prefix(sr_Res(sent));
    } else if (control_ != nullptr && control_->closed) {
      return;
    } else if (sr_Err(sent) != VKI_EINTR) {
      fail_to_write(name_, sent);
    }
  }
}

session::Control* join_session(const std::string& folder) {
  // Valgrind's copy of standard error would also keep a daemon attached to its caller's pipe.
  Int& log = VG_(log_output_sink).fd;
  if (log > 2) VG_(close)(log);
  log = hidden_descriptor(
      VG_(open)((folder + session::kLogName).c_str(), VKI_O_WRONLY | VKI_O_APPEND, 0));
  return static_cast<session::Control*>(
      map_shared(VG_(fd_open)((folder + session::kControlName).c_str(), VKI_O_RDWR, 0),
                 sizeof(session::Control)));
}

void* map_shared(int file, std::size_t size) {
  if (file < 0) return nullptr;
  const SysRes mapped = VG_(am_shared_mmap_file_float_valgrind)(
      VG_PGROUNDUP(size), VKI_PROT_READ | VKI_PROT_WRITE, file, 0);
  VG_(close)(file);
  return sr_isError(mapped) ? nullptr : const_cast<char*>(pointer_to<char>(sr_Res(mapped)));
}

}  // namespace pagegrind::tool
