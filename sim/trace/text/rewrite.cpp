#include "sim/trace/text/rewrite.h"

#include "sim/trace/text/characters.h"
#include "sim/trace/text/lines.h"

namespace pagegrind {
namespace {

class RewrittenLines final : public ByteSource {
 public:
  RewrittenLines(std::unique_ptr<ByteSource> text, const TableColumns& columns)
      : ByteSource(text->name()),
        lines_(std::move(text), false),
        prefix_(columns.prefix),
        separators_(columns.separators) {}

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
      const std::string_view line = take_line(lines);
      kept_.append(prefix_.empty() ? line : after_prefix(line)).push_back('\n');
    }
    for (const char separator : separators_) std::ranges::replace(kept_, separator, ' ');
    unread_ = kept_;
  }

  std::string_view after_prefix(std::string_view line) const {
    line = {character::skip(line.data(), character::kBlank), line.data() + line.size()};
    if (!line.starts_with(prefix_)) return {};
    line.remove_prefix(prefix_.size());
    return {character::skip(line.data(), character::kGap), line.data() + line.size()};
  }

  LineBuffer lines_;
  std::string prefix_;
  std::string separators_;
  std::string kept_;
  std::string_view unread_;
  std::uint64_t line_number_ = 1;
};

}  // namespace

std::unique_ptr<ByteSource> rewritten(std::unique_ptr<ByteSource> text,
                                      const TableColumns& columns) {
  if (columns.prefix.empty() && columns.separators.empty()) return text;
  return std::make_unique<RewrittenLines>(std::move(text), columns);
}

}  // namespace pagegrind
