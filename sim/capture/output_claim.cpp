#include "sim/capture/output_claim.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/io/error.h"
#include "vgtool/protocol.h"

namespace pagegrind {
namespace {

bool has_name(int descriptor, const std::string& path) {
  struct stat open {};
  struct stat named {};
  return ::fstat(descriptor, &open) == 0 && ::stat(path.c_str(), &named) == 0 &&
         open.st_dev == named.st_dev && open.st_ino == named.st_ino;
}

// A file system without locks is no reason to refuse the capture.
void lock_output(int descriptor, const std::string& path) {
  if (::flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw Error("{}: {}", path, session::kOutputIsTaken);
  }
}

}  // namespace

OutputClaim::OutputClaim(const std::string& path, const OutputFile& file) {
  std::error_code ignored;
  if (std::filesystem::is_character_file(path, ignored)) return;  // /dev/null can be shared
  lock_output(file.descriptor(), path);
  if (has_name(file.descriptor(), path)) return;  // it is written directly, as a pipe is
  // Another capture may give the name to its own file between our open and our lock.
  do {
    const bool existed = std::filesystem::exists(path, ignored);
    older_ = Descriptor(::open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666));
    if (!older_) throw os_error(path, "write");
    lock_output(older_.get(), path);
    stand_in_ = existed ? "" : std::filesystem::canonical(path, ignored);
  } while (!has_name(older_.get(), path));
}

OutputClaim::~OutputClaim() {
  if (has_name(older_.get(), stand_in_)) ::unlink(stand_in_.c_str());
}

}  // namespace pagegrind
