#include "sim/io/byte_source.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "sim/io/descriptor.h"
#include "sim/io/error.h"

namespace pagegrind {
namespace {

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::string& path)
      : ByteSource(path == "-" ? "standard input" : path),
        file_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                          : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    struct stat status {};
    if (!file_ || ::fstat(file_.get(), &status) != 0) throw os_error(name(), "open");
    if (S_ISDIR(status.st_mode)) throw os_error(name(), "read", EISDIR);
    if (S_ISREG(status.st_mode)) size_ = status.st_size;
    start_ = ::lseek(file_.get(), 0, SEEK_CUR);
  }

  bool can_reopen() const override { return size_ > 0 && start_ >= 0; }
  std::unique_ptr<ByteSource> reopen() const override {
    return open_extent(name(), file_, Bytes{static_cast<std::uint64_t>(start_)}, Bytes{position_});
  }

  std::optional<double> progress() const override {
    if (size_ == 0) return {};
    return static_cast<double>(position_) / static_cast<double>(size_);
  }

 private:
  std::size_t produce(std::span<char> into) override {
    while (true) {
      const ssize_t got = ::read(file_.get(), into.data(), into.size());
      if (got < 0 && errno == EINTR) continue;
      if (got < 0) throw os_error(name(), "read");
      position_ += got;
      return got;
    }
  }

  Descriptor file_;
  std::uint64_t size_ = 0;
  std::uint64_t position_ = 0;
  off_t start_ = 0;  // standard input may not be at the file's beginning
};

class ExtentSource final : public ByteSource {
 public:
  ExtentSource(std::string path, const Descriptor& file, Bytes start, Bytes length)
      : ByteSource(std::move(path)),
        file_(::fcntl(file.get(), F_DUPFD_CLOEXEC, 0)),
        start_(start),
        length_(length) {
    if (!file_) throw os_error(name(), "open");
  }

  std::optional<double> progress() const override {
    return static_cast<double>(done_) / static_cast<double>(std::max(length_, Bytes{1}));
  }
  bool can_reopen() const override { return true; }
  std::unique_ptr<ByteSource> reopen() const override {
    return open_extent(name(), file_, start_, length_);
  }

 private:
  std::size_t produce(std::span<char> into) override {
    const std::size_t wanted = std::min<std::size_t>(into.size(), (length_ - done_).count);
    while (true) {
      const ssize_t got =
          ::pread(file_.get(), into.data(), wanted, static_cast<off_t>((start_ + done_).count));
      if (got < 0 && errno == EINTR) continue;
      if (got < 0) throw os_error(name(), "read");
      done_ += Bytes{static_cast<std::uint64_t>(got)};
      return got;
    }
  }

  Descriptor file_;
  Bytes start_;
  Bytes length_;
  Bytes done_;
};

class StringSource final : public ByteSource {
 public:
  StringSource(std::string name, std::string bytes)
      : ByteSource(std::move(name)), bytes_(std::move(bytes)) {}

 private:
  std::size_t produce(std::span<char> into) override {
    const std::size_t got = bytes_.copy(into.data(), into.size(), position_);
    position_ += got;
    return got;
  }

  std::string bytes_;
  std::size_t position_ = 0;
};

}  // namespace

std::size_t ByteSource::read(std::span<char> into) {
  if (peeked_start_ == peeked_.size()) return produce(into);
  const std::size_t got = peeked_.copy(into.data(), into.size(), peeked_start_);
  peeked_start_ += got;
  return got;
}

std::string_view ByteSource::peek(std::size_t size) {
  peeked_.erase(0, std::exchange(peeked_start_, 0));
  std::array<char, 16384> piece{};
  while (peeked_.size() < size) {
    const std::size_t got = produce(piece);
    if (got == 0) break;
    peeked_.append(piece.data(), got);
  }
  return std::string_view(peeked_).substr(0, size);
}

std::unique_ptr<ByteSource> open_file(const std::string& path) {
  return std::make_unique<FileSource>(path);
}

std::unique_ptr<ByteSource> open_extent(std::string name, const Descriptor& file, Bytes start,
                                        Bytes length) {
  return std::make_unique<ExtentSource>(std::move(name), file, start, length);
}

std::unique_ptr<ByteSource> open_bytes(std::string name, std::string bytes) {
  return std::make_unique<StringSource>(std::move(name), std::move(bytes));
}

std::string read_file(const std::string& path) {
  return std::string(open_file(path)->peek(SIZE_MAX));
}

}  // namespace pagegrind
