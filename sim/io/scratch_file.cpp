#include "sim/io/scratch_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "sim/io/error.h"

namespace pagegrind {

ScratchFile::ScratchFile() {
  const char* const chosen = std::getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  name_ = fmt::format("a temporary file in {}", folder);
  std::string path = folder + "/pagegrind-XXXXXX";
  file_ = Descriptor(::mkostemp(path.data(), O_CLOEXEC));
  if (!file_) fail_to_write();
  ::unlink(path.c_str());
}

void ScratchFile::fail_to_write() const {
  throw Error("{}; set TMPDIR to a folder with room", os_error(name_, "write").what());
}

void ScratchFile::write_at(std::uint64_t offset, std::span<const std::byte> bytes) {
  size_ = std::max(size_, Bytes{offset + bytes.size()});
  while (!bytes.empty()) {
    const ssize_t done =
        ::pwrite(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (done < 0 && errno == EINTR) continue;
    if (done < 0) fail_to_write();
    bytes = bytes.subspan(done);
    offset += done;
  }
}

void ScratchFile::read_at(std::uint64_t offset, std::span<std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t done =
        ::pread(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) throw os_error(name_, "read", done < 0 ? errno : EIO);
    bytes = bytes.subspan(done);
    offset += done;
  }
}

}  // namespace pagegrind
