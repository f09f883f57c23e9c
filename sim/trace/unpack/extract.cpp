// Reads the one file of a zip or tar archive as it streams past.
#include <archive.h>
#include <archive_entry.h>

#include <exception>
#include <new>

#include "sim/io/error.h"
#include "sim/trace/unpack/decoding_source.h"
#include "sim/trace/unpack/unpack.h"

namespace pagegrind {
namespace {

// Folders, and what macOS adds when it packs a file.
bool is_packing_material(archive_entry* entry, std::string_view path) {
  const std::string_view base = path.substr(path.rfind('/') + 1);
  return archive_entry_filetype(entry) != AE_IFREG || base.starts_with("._") || base == ".DS_Store";
}

class Extractor final : public DecodingSource {
 public:
  explicit Extractor(std::unique_ptr<ByteSource> packed)
      : DecodingSource(std::move(packed)), archive_(archive_read_new(), archive_read_free) {
    if (!archive_) throw std::bad_alloc();
    archive_read_support_format_zip_streamable(archive_.get());
    archive_read_support_format_tar(archive_.get());
    // Or the first of two joined archives would pass for the whole.
    archive_read_set_format_option(archive_.get(), "tar", "read_concatenated_archives", "1");
    require(archive_read_open(archive_.get(), this, nullptr, supply, nullptr) == ARCHIVE_OK);
    const auto member = next_member();
    if (!member) throw Error("{}: the archive holds no file", name());
    member_ = *member;
    if (member_ == "[Content_Types].xml" || member_ == "mimetype" ||
        member_.ends_with("_rels/.rels") || member_.starts_with("xl/")) {
      throw Error("{}: this is an office document; save the sheet as CSV", name());
    }
  }

 private:
  static constexpr std::size_t kZipEndSize = 22;
  static constexpr std::size_t kMaxZipComment = 65535;

  std::size_t produce(std::span<char> into) override {
    if (ended_) return 0;
    while (true) {
      const la_ssize_t got = archive_read_data(archive_.get(), into.data(), into.size());
      require(got >= 0);
      if (got > 0) return got;
      if (!go_to_next_chunk()) break;
    }
    finish();
    return 0;
  }

  // DynamoRIO writes one trace as the members chunk.0000, chunk.0001 and so on.
  bool go_to_next_chunk() {
    const auto other = next_member();
    if (!other) return false;
    if (!member_.starts_with("chunk.") || !other->starts_with("chunk.")) {
      throw Error("{}: the archive holds both '{}' and '{}'; unpack the one to read", name(),
                  member_, *other);
    }
    return true;
  }

  void finish() {
    ended_ = true;
    // What follows the last member still has to be there, and to pass any outer checksum.
    do {
      if (unparsed_tail().find("PK\3\4") != std::string_view::npos) {
        throw Error("{}: several archives are joined here; unpack them, and join their traces",
                    name());
      }
    } while (!next_piece().empty());
    const bool is_zip =
        (archive_format(archive_.get()) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_ZIP;
    const std::size_t end_record = tail_.rfind("PK\5\6");
    if (is_zip && (end_record == std::string::npos || tail_.size() - end_record < kZipEndSize)) {
      throw Error("{}: the archive is cut short", name());
    }
  }

  std::string_view unparsed_tail() const {
    const std::size_t unparsed = bytes_read_ - archive_filter_bytes(archive_.get(), 0);
    return std::string_view(tail_).substr(tail_.size() - std::min(tail_.size(), unparsed));
  }

  std::optional<std::string> next_member() {
    archive_entry* entry = nullptr;
    while (true) {
      const int status = archive_read_next_header(archive_.get(), &entry);
      // A warning is about a name that the locale cannot spell.
      require(status == ARCHIVE_OK || status == ARCHIVE_WARN || status == ARCHIVE_EOF);
      if (status == ARCHIVE_EOF) return {};
      const char* const spelt = archive_entry_pathname(entry);
      std::string path = spelt != nullptr ? spelt : "?";
      if (!is_packing_material(entry, path)) return path;
    }
  }

  std::span<const char> next_piece() {
    input() = {};
    read_more();
    tail_.erase(0, tail_.size() - std::min(tail_.size(), kZipEndSize + kMaxZipComment));
    tail_.append(input().begin(), input().end());
    bytes_read_ += input().size();
    return input();
  }

  // An exception must not pass through the C library.
  static la_ssize_t supply(archive* /*reader*/, void* context, const void** data) {
    auto& self = *static_cast<Extractor*>(context);
    try {
      const std::span<const char> piece = self.next_piece();
      *data = piece.data();
      return static_cast<la_ssize_t>(piece.size());
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  void require(bool succeeded) {
    if (failure_) std::rethrow_exception(failure_);
    if (succeeded) return;
    const char* const cause = archive_error_string(archive_.get());
    throw Error("{}: cannot unpack the archive: {}", name(),
                cause != nullptr ? cause : "it is corrupt or cut short");
  }

  std::unique_ptr<archive, int (*)(archive*)> archive_;
  std::string member_;
  std::string tail_;  // the last bytes read
  std::uint64_t bytes_read_ = 0;
  std::exception_ptr failure_;
  bool ended_ = false;
};

}  // namespace

Unpacker find_extractor(ByteSource& bytes) {
  constexpr std::size_t kTarBlock = 512;
  constexpr std::size_t kTarMagicAt = 257;
  const std::string_view start = bytes.peek(kTarBlock);
  const bool is_tar = start.size() == kTarBlock && start.substr(kTarMagicAt, 5) == "ustar" &&
                      start.find('\0') != std::string_view::npos;
  if (!is_tar && !start.starts_with("PK\3\4") && !start.starts_with("PK\5\6")) return nullptr;
  return [](std::unique_ptr<ByteSource> packed) -> std::unique_ptr<ByteSource> {
    return std::make_unique<Extractor>(std::move(packed));
  };
}

}  // namespace pagegrind
