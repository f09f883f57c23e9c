#include "sim/trace/text/prefix.h"

#include "sim/trace/text/characters.h"
#include "sim/trace/text/lines.h"

namespace pagegrind {
namespace {

class PrefixedLines final : public ByteSource {
 public:
  PrefixedLines(std::unique_ptr<ByteSource> text, std::string prefix)
      : ByteSource(text->name()), lines_(std::move(text), false), prefix_(std::move(prefix)) {}

  std::optional<double> progress() const override { return lines_.source().progress(); }

 private:
  std::size_t produce(std::span<char> into) override {
    if (unread_.empty()) refill();
    const std::size_t got = unread_.copy(into.data(), into.size());
    unread_.remove_prefix(got);
    return got;
  }

  void refill() {
    kept_.clear();
    for (std::string_view lines = lines_.next(line_number_); !lines.empty(); ++line_number_) {
      remove_byte_order_mark(lines);
      std::string_view line = take_line(lines);
      line = {character::skip(line.data(), character::kBlank), line.data() + line.size()};
      if (line.starts_with(prefix_)) {
        line.remove_prefix(prefix_.size());
        kept_.append(character::skip(line.data(), character::kGap), line.data() + line.size());
      }
      kept_ += '\n';
    }
    unread_ = kept_;
  }

  LineBuffer lines_;
  std::string prefix_;
  std::string kept_;
  std::string_view unread_;
  std::uint64_t line_number_ = 1;
};

}  // namespace

std::unique_ptr<ByteSource> after_prefix(std::unique_ptr<ByteSource> text, std::string prefix) {
  return std::make_unique<PrefixedLines>(std::move(text), std::move(prefix));
}

}  // namespace pagegrind
