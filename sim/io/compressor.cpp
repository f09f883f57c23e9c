#include "sim/io/compressor.h"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <array>

#include "sim/base/text.h"
#include "sim/io/error.h"

namespace pagegrind {
namespace {

struct CompressionEnding {
  std::string_view ending;
  int filter;
};

constexpr std::array<CompressionEnding, 4> kCompressionEndings{{{".gz", ARCHIVE_FILTER_GZIP},
                                                                {".xz", ARCHIVE_FILTER_XZ},
                                                                {".zst", ARCHIVE_FILTER_ZSTD},
                                                                {".bz2", ARCHIVE_FILTER_BZIP2}}};

CompressionEnding compression_of(std::string_view path) {
  const std::string_view ending = path.substr(std::min(path.rfind('.'), path.size()));
  for (const CompressionEnding& known : kCompressionEndings) {
    if (is_name(ending, known.ending)) return {ending, known.filter};
  }
  return {"", ARCHIVE_FILTER_NONE};
}

}  // namespace

std::string_view without_compression_ending(std::string_view path) {
  return path.substr(0, path.size() - compression_of(path).ending.size());
}

Compressor::Compressor(std::string path, Sink sink)
    : path_(std::move(path)),
      sink_(std::move(sink)),
      archive_(archive_write_new(), archive_write_free) {
  if (!archive_) throw std::bad_alloc();
  const int filter = compression_of(path_).filter;
  check(archive_write_add_filter(archive_.get(), filter) == ARCHIVE_OK);
  // The same content is to give the same file, whenever it is written.
  if (filter == ARCHIVE_FILTER_GZIP) archive_write_set_options(archive_.get(), "gzip:!timestamp");
  check(archive_write_set_format_raw(archive_.get()) == ARCHIVE_OK);
  check(archive_write_set_bytes_per_block(archive_.get(), 0) == ARCHIVE_OK);

  const auto pass_on = [](archive*, void* owner, const void* bytes, std::size_t size) {
    auto& self = *static_cast<Compressor*>(owner);
    try {
      self.sink_({static_cast<const char*>(bytes), size});
      return static_cast<la_ssize_t>(size);
    } catch (...) {
      self.sink_failure_ = std::current_exception();
      return la_ssize_t{-1};
    }
  };
  check(archive_write_open(archive_.get(), this, nullptr, pass_on, nullptr) == ARCHIVE_OK);
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                       archive_entry_free);
  if (!entry) throw std::bad_alloc();
  archive_entry_set_filetype(entry.get(), AE_IFREG);
  check(archive_write_header(archive_.get(), entry.get()) == ARCHIVE_OK);
}

Compressor::~Compressor() {
  // Freeing the archive ends its stream, and that end must not reach the file.
  sink_ = [](std::string_view) {};
}

void Compressor::write(std::string_view bytes) {
  check(archive_write_data(archive_.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
}

void Compressor::finish() { check(archive_write_close(archive_.get()) == ARCHIVE_OK); }

void Compressor::check(bool succeeded) {
  if (sink_failure_) std::rethrow_exception(sink_failure_);
  if (succeeded) return;
  const char* const cause = archive_error_string(archive_.get());
  throw Error("{}: cannot compress: {}", path_, cause != nullptr ? cause : "unknown cause");
}

}  // namespace pagegrind
