#include "sim/trace/pgt/reader.h"

#include <zstd.h>

#include <array>

#include "sim/trace/pgt/decoder.h"
#include "sim/trace/pgt/messages.h"

namespace pagegrind {
namespace {

class PgtReader final : public TraceReader {
 public:
  PgtReader(std::unique_ptr<ByteSource> source, bool allow_incomplete)
      : source_(std::move(source)), decoder_(source_->name()), allow_incomplete_(allow_incomplete) {
    while ((header_ = decoder_.header()) == nullptr) feed();
  }

  const TraceHeader& header() const override { return *header_; }
  void ask_for(Detail detail) override { decoder_.ask_for(detail); }

  bool read(TraceBlock& block) override {
    while (!decoder_.next(block)) {
      if (!feed()) return false;
    }
    return true;
  }

  TraceSummary summary() const override { return summary_; }
  std::optional<double> progress() const override { return source_->progress(); }

  bool can_reopen() const override { return source_->can_reopen(); }
  std::unique_ptr<TraceReader> reopen() const override {
    return can_reopen() ? open_pgt(source_->reopen(), allow_incomplete_) : nullptr;
  }

 private:
  bool feed() {
    const std::size_t got = source_->read(piece_);
    decoder_.feed({piece_.data(), got});
    if (got == 0) summary_ = decoder_.finish(allow_incomplete_);
    return got != 0;
  }

  std::unique_ptr<ByteSource> source_;
  pgt::Decoder decoder_;
  bool allow_incomplete_;
  const TraceHeader* header_ = nullptr;
  TraceSummary summary_;
  std::array<char, 1U << 16> piece_{};
};

}  // namespace

bool looks_like_pgt(ByteSource& source) {
  if (source.peek(pgt::kZstdMagic.size()) != pgt::kZstdMagic) return false;
  const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(),
                                                                     ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  std::array<char, pgt::kSignatureReach> start{};
  ZSTD_outBuffer out{start.data(), start.size(), 0};
  ZSTD_inBuffer in{};
  // Peeking no further than zstd asks keeps a live pipe from blocking.
  for (std::size_t wanted = 1; out.pos < out.size && in.pos <= ZSTD_BLOCKSIZE_MAX;) {
    const std::string_view bytes = source.peek(in.pos + wanted);
    if (bytes.size() == in.pos) break;
    in = {bytes.data(), bytes.size(), in.pos};
    wanted = ZSTD_decompressStream(context.get(), &out, &in);
    if (wanted == 0 || ZSTD_isError(wanted)) break;
  }
  return pgt::has_signature({start.data(), start.size()});
}

std::unique_ptr<TraceReader> open_pgt(std::unique_ptr<ByteSource> source, bool allow_incomplete) {
  return std::make_unique<PgtReader>(std::move(source), allow_incomplete);
}

}  // namespace pagegrind
