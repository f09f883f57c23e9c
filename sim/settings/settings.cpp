#include "sim/settings/settings.h"

#include <algorithm>
#include <bit>

#include "sim/base/text.h"

namespace pagegrind {
namespace {

constexpr std::uint64_t kMaxSubpages = 32768;

Failure bad_setting(const char* option, const std::string& text, const std::string& allowed) {
  return {std::string(option) + " '" + text + "': must be " + allowed};
}

Expected<Bytes> parse_power_of_two(const char* option, const std::string& text, Bytes min,
                                   Bytes max) {
  const Bytes size = parse_bytes(text).value_or(Bytes{});
  if (std::has_single_bit(size.count) && size >= min && size <= max) return size;
  return bad_setting(option, text,
                     "a power of two from " + bytes_text(min) + " to " + bytes_text(max));
}

}  // namespace

Expected<Settings> parse_settings(const SettingsText& text) {
  const auto page = parse_power_of_two("--page-size", text.page_size, Bytes{512}, Bytes{2U << 20});
  if (!page) return page.failure();
  const Bytes least_subpage = std::max(Bytes{16}, Bytes{page->count / kMaxSubpages});
  const auto subpage =
      parse_power_of_two("--subpage-size", text.subpage_size, least_subpage, *page);
  if (!subpage) return Failure{subpage.failure().message + ", the page size"};
  const auto device = parse_device(text.device, *page, *subpage);
  if (!device) return device.failure();

  const auto dram_share = parse_share(text.dram_share);
  if (!dram_share || dram_share->parts == 0 || dram_share->parts >= Share::kWhole) {
    return bad_setting("--dram-share", text.dram_share, "above 0% and below 100%");
  }
  const auto warmup = parse_count(text.warmup);
  if (!warmup) return bad_setting("--warmup", text.warmup, "a whole number of references");
  const auto seed = parse_count(text.seed);
  if (!seed) return bad_setting("--seed", text.seed, "a whole number of up to 64 bits");
  const std::uint64_t interval = parse_count(text.interval).value_or(0);
  if (interval == 0 && text.interval != "auto") {
    return bad_setting("--interval", text.interval, "a whole number of at least 1, or auto");
  }
  if (text.late_writebacks != "fault" && text.late_writebacks != "merge") {
    return bad_setting("--late-writebacks", text.late_writebacks, "fault or merge");
  }
  return Settings{
      .page_size = *page,
      .subpage_size = *subpage,
      .device = *device,
      .dram_share = *dram_share,
      .warmup = *warmup,
      .seed = *seed,
      .interval = interval,
      .ignore_unmaps = text.ignore_unmaps,
      .late_writebacks =
          text.late_writebacks == "merge" ? LateWritebacks::kMerge : LateWritebacks::kFault,
  };
}

std::optional<Failure> check_trace(const Settings& settings, bool filtered,
                                   std::optional<Bytes> line) {
  if (line && settings.subpage_size < *line) {
    return Failure{"--subpage-size must be at least the trace's cache line, " + bytes_text(*line)};
  }
  if (settings.late_writebacks == LateWritebacks::kMerge && !filtered) {
    return Failure{
        "--late-writebacks merge needs a cache-filtered trace, and this one holds a program's own "
        "stores"};
  }
  return {};
}

}  // namespace pagegrind
