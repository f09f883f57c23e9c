#include "sim/io/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <random>

#include "sim/io/error.h"

namespace pagegrind {
namespace {

namespace fs = std::filesystem;

// Follows links, also one whose target does not exist yet.
fs::path final_path(const std::string& path) {
  constexpr int kMaxLinks = 40;
  std::error_code ignored;
  fs::path resolved = fs::absolute(path, ignored);
  for (int links = 0; links < kMaxLinks && fs::is_symlink(resolved, ignored); ++links) {
    resolved = resolved.parent_path() / fs::read_symlink(resolved, ignored);
  }
  const fs::path canonical = fs::weakly_canonical(resolved, ignored);
  return canonical.empty() ? resolved : canonical;
}

std::string sibling_name(const fs::path& target) {
  return target.parent_path() / fmt::format(".pagegrind-{:08x}", std::random_device{}());
}

// Replacing the file behind /dev/stdout would cut it off from the shell that opened it.
bool names_a_descriptor(const std::string& path) {
  return path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/self/fd/");
}

bool same_regular_file(const std::string& first, const std::string& second) {
  std::error_code ignored;
  if (!fs::exists(first, ignored)) return final_path(first) == final_path(second);
  return fs::is_regular_file(first, ignored) && fs::equivalent(first, second, ignored);
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path == "-" ? "standard output" : path) {
  if (path.empty()) throw UsageError("an output needs a file name");
  struct stat existing {};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  if (path == "-") {
    file_ = Descriptor(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
  } else if (exists && (!S_ISREG(existing.st_mode) || names_a_descriptor(path))) {
    file_ = Descriptor(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  } else {
    if (exists ? ::access(path.c_str(), W_OK) != 0 : errno != ENOENT)
      throw os_error(name_, "write");
    const fs::path target = final_path(path);
    target_ = target;
    // A file without a name leaves nothing behind, however the process ends.
    file_ =
        Descriptor(::open(target.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
    if (!file_) {
      temporary_ = sibling_name(target);
      file_ = Descriptor(::open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666));
    }
    if (file_ && exists) ::fchmod(file_.get(), existing.st_mode & 0777);
  }
  if (!file_) throw os_error(name_, "write");
  if (without_compression_ending(path) != path) {
    compressor_.emplace(path, [this](std::string_view bytes) { file_.write_all(bytes, name_); });
  }
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

Descriptor OutputFile::open_for_reading() const {
  if (target_.empty() || compressor_) return Descriptor();
  const std::string handle = fmt::format("/proc/self/fd/{}", file_.get());
  return Descriptor(::open(handle.c_str(), O_RDONLY | O_CLOEXEC));
}

void OutputFile::write(std::string_view bytes) {
  if (compressor_) return compressor_->write(bytes);
  file_.write_all(bytes, name_);
}

void OutputFile::publish() {
  if (target_.empty()) return;
  if (temporary_.empty()) {
    temporary_ = sibling_name(target_);
    const std::string handle = fmt::format("/proc/self/fd/{}", file_.get());
    if (::linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      throw os_error(name_, "write");
    }
  }
  if (::rename(temporary_.c_str(), target_.c_str()) != 0) throw os_error(name_, "write");
  temporary_.clear();
  target_.clear();
}

void OutputFile::commit() {
  if (compressor_) compressor_->finish();
  // Closing a copy makes a network file system report its errors while the old file still stands.
  Descriptor(::fcntl(file_.get(), F_DUPFD_CLOEXEC, 0)).close(name_);
  publish();
  file_.close(name_);
}

void require_distinct(std::span<const std::string> outputs, std::span<const std::string> inputs) {
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const std::string output = outputs[i] == "-" ? "/dev/stdout" : outputs[i];
    for (const std::string& input : inputs) {
      if (same_regular_file(output, input == "-" ? "/dev/stdin" : input)) {
        throw UsageError("{}: this output would overwrite the input {}", outputs[i], input);
      }
    }
    for (const std::string& earlier : outputs.first(i)) {
      if ((earlier == "-" && outputs[i] == "-") || same_regular_file(output, earlier)) {
        throw UsageError("{}: named for two outputs", outputs[i]);
      }
    }
  }
}

}  // namespace pagegrind
