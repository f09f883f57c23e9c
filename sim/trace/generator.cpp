#include "sim/trace/generator.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "sim/base/random.h"
#include "sim/base/text.h"
#include "sim/io/error.h"

namespace pagegrind {
namespace {

constexpr Bytes kGeneratedAccessSize{64};
constexpr Pages kMaxGeneratedPages{std::uint64_t{1} << 32};

void require_possible(const GeneratorOptions& options) {
  const auto [references, pages] = options.locality;
  if (options.references == 0) throw UsageError("the number of references must be at least 1");
  if (options.pages == Pages{} || options.pages > kMaxGeneratedPages) {
    throw UsageError("the number of pages must be from 1 to {}", kMaxGeneratedPages.count);
  }
  if (!(references > 0 && references <= 100 && pages > 0 && pages <= 100)) {
    throw UsageError("locality {}/{}: each share must be above 0 and at most 100", references,
                     pages);
  }
  if (pages == 100 && references != 100) {
    throw UsageError("locality {}/100 leaves no pages for the other references", references);
  }
  if (!(options.write_ratio >= 0 && options.write_ratio <= 1)) {
    throw UsageError("the write ratio must be from 0 to 1, not {}", options.write_ratio);
  }
  if (!std::has_single_bit(options.page_size.count) || options.page_size < Bytes{512} ||
      options.page_size > Bytes{2U << 20}) {
    throw UsageError("the page size must be a power of two from 512 to 2M");
  }
}

// The nearest whole number that leaves both kinds of page, where there are to be both.
std::uint64_t count_hot_pages(const GeneratorOptions& options) {
  const std::uint64_t pages = options.pages.count;
  if (options.locality.pages_percent == 100 || pages == 1) return pages;
  const double share = static_cast<double>(pages) * options.locality.pages_percent / 100;
  return std::clamp<std::uint64_t>(std::llround(share), 1, pages - 1);
}

class HotColdGenerator final : public TraceReader {
 public:
  explicit HotColdGenerator(const GeneratorOptions& options)
      : options_(options), hot_pages_(count_hot_pages(options)), random_(options.seed) {
    header_.format = "generated";
    header_.origin = fmt::format(
        "generate --references {} --pages {} --locality {} --write-ratio {} --seed {} "
        "--page-size {}",
        options.references, options.pages.count, locality_text(options.locality),
        options.write_ratio, options.seed, bytes_text(options.page_size));
  }

  const TraceHeader& header() const override { return header_; }

  bool read(TraceBlock& block) override {
    block.events.clear();
    block.instructions = block.time_ns = 0;
    block.accesses.resize(std::min<std::uint64_t>(options_.references - made_, kMaxBlockAccesses));
    for (Access& access : block.accesses) access = draw();
    made_ += block.accesses.size();
    return !block.accesses.empty();
  }

  TraceSummary summary() const override { return {}; }

  std::optional<double> progress() const override {
    return static_cast<double>(made_) / static_cast<double>(options_.references);
  }

 private:
  // Saved experiments depend on these four draws and their order.
  Access draw() {
    const std::uint64_t cold_pages = options_.pages.count - hot_pages_;
    const bool hot = random_.chance(options_.locality.references_percent / 100) || cold_pages == 0;
    const std::uint64_t page =
        hot ? random_.below(hot_pages_) : hot_pages_ + random_.below(cold_pages);
    const std::uint64_t line = random_.below(options_.page_size / kGeneratedAccessSize);
    const bool write = random_.chance(options_.write_ratio);
    return {write ? AccessKind::kWrite : AccessKind::kRead,
            (options_.page_size * page + kGeneratedAccessSize * line).count, kGeneratedAccessSize};
  }

  GeneratorOptions options_;
  std::uint64_t hot_pages_;
  RandomSource random_;
  TraceHeader header_;
  std::uint64_t made_ = 0;
};

}  // namespace

Locality parse_locality(std::string_view text) {
  const auto shares = split(text, '/');
  const auto references = parse_real(shares.front());
  const auto pages = parse_real(shares.back());
  if (shares.size() != 2 || !references || !pages) {
    throw UsageError(
        "locality '{}': expected two percentages, such as 80/20 for 80% of the references on 20% "
        "of the pages",
        text);
  }
  return {*references, *pages};
}

std::string locality_text(Locality locality) {
  return fmt::format("{}/{}", locality.references_percent, locality.pages_percent);
}

std::unique_ptr<TraceReader> generate_trace(const GeneratorOptions& options) {
  require_possible(options);
  return std::make_unique<HotColdGenerator>(options);
}

}  // namespace pagegrind
