#include "sim/capture/session.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <utility>

#include "sim/io/error.h"

namespace pagegrind {
namespace {

std::string make_session_folder() {
  constexpr std::size_t kLongestForASocket = 80;
  const char* chosen = std::getenv("TMPDIR");
  std::string parent = chosen != nullptr ? chosen : "";
  if (!parent.starts_with('/') || parent.size() > kLongestForASocket || !is_preloadable(parent)) {
    parent = "/tmp";
  }
  std::string path = parent + "/pagegrind-XXXXXX";
  if (::mkdtemp(path.data()) == nullptr) throw os_error(parent, "make a temporary folder");
  return path;
}

Descriptor create_private_file(const std::string& path) {
  Descriptor file(::open(path.c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0600));
  if (!file) throw os_error(path, "write");
  return file;
}

Descriptor listen_at(const std::string& path) {
  Descriptor listener(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  sockaddr_un address{.sun_family = AF_UNIX};
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  if (!listener ||
      ::bind(listener.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0 ||
      ::listen(listener.get(), SOMAXCONN) != 0) {
    throw os_error(path, "listen");
  }
  return listener;
}

session::Control* map_control(const std::string& path) {
  const Descriptor file = create_private_file(path);
  file.write_all(std::string(sizeof(session::Control), '\0'), path);
  void* mapped =
      ::mmap(nullptr, sizeof(session::Control), PROT_READ | PROT_WRITE, MAP_SHARED, file.get(), 0);
  if (mapped == MAP_FAILED) throw os_error(path, "map");
  return static_cast<session::Control*>(mapped);
}

// It is in memory, since a mapped file on a full disk would kill the program. A capture works
// without it, only more slowly.
Descriptor offer_translation_store(const std::string& link) {
  rlimit longest{};
  ::getrlimit(RLIMIT_FSIZE, &longest);
  Descriptor store(::memfd_create("pagegrind translations", MFD_CLOEXEC | MFD_ALLOW_SEALING));
  if (longest.rlim_cur >= session::kTranslationsSize &&
      ::ftruncate(store.get(), session::kTranslationsSize) == 0 &&
      ::fcntl(store.get(), F_ADD_SEALS, F_SEAL_SHRINK) == 0) {
    std::error_code ignored;
    std::filesystem::create_symlink(fmt::format("/proc/{}/fd/{}", ::getpid(), store.get()), link,
                                    ignored);
  }
  return store;
}

}  // namespace

void Session::Folder::remove() {
  std::error_code ignored;
  if (!path.empty()) std::filesystem::remove_all(std::exchange(path, {}), ignored);
}

Session::Session() try
    : folder_{make_session_folder()}, listener_(listen_at(folder() + session::kSocketName)) {
  create_private_file(folder() + session::kLogName);
  create_private_file(folder() + session::kFindingsName);
  control_ = map_control(folder() + session::kControlName);
  translations_ = offer_translation_store(folder() + session::kTranslationsName);
} catch (const Error& error) {
  throw Error("{}; set TMPDIR to a folder with room", error.what());
}

Session::~Session() { ::munmap(control_, sizeof *control_); }

Descriptor Session::accept() const {
  Descriptor connection(::accept4(listener(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
  if (!connection && errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
    throw os_error("a process of the program", "connect");
  }
  return connection;
}

}  // namespace pagegrind
