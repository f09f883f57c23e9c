#include "sim/settings/memory_size.h"

#include <algorithm>

#include "sim/base/text.h"

namespace pagegrind {
namespace {

Expected<MemorySize> parse_memory(std::string_view text, Bytes page_size) {
  const auto fail = [&](const std::string& cause) {
    return Failure{"--memory '" + std::string(text) + "': " + cause};
  };
  std::string spaceless(text);
  std::erase(spaceless, ' ');
  if (spaceless.ends_with('%')) {
    const auto share = parse_share(text);
    if (!share || share->parts == 0) return fail("a share must be above 0% and at most 1000%");
    return MemorySize{.text = spaceless, .share = share};
  }
  const auto bytes = parse_bytes(text);
  if (!bytes || parse_real(spaceless)) {
    return fail("give a share of the footprint (10%) or bytes with a unit (64M), or use --frames");
  }
  const Frames frames{*bytes / page_size};
  if (frames < Frames{1} || frames > kMaxFrames) {
    return fail("memory must be from one page (" + bytes_text(page_size) + ") to " +
                bytes_text(page_size * kMaxFrames.count));
  }
  return MemorySize{.text = spaceless, .fixed = frames};
}

}  // namespace

std::uint64_t Share::of(std::uint64_t total) const {
  return std::max<std::uint64_t>(1, total * parts / kWhole);
}

std::optional<Share> parse_share(std::string_view text) {
  constexpr std::size_t kDecimals = 6;
  text = without_outer_spaces(text);
  if (!text.ends_with('%')) return {};
  const auto pieces = split(without_outer_spaces(text.substr(0, text.size() - 1)), '.');
  std::string decimals(pieces.size() == 2 ? pieces[1] : "");
  if (pieces.size() > 2 || decimals.size() > kDecimals) return {};
  decimals.resize(kDecimals, '0');
  const auto parts = parse_digits(std::string(pieces[0]) + decimals);
  if (!parts || *parts > 10 * Share::kWhole) return {};
  return Share{*parts};
}

Expected<std::vector<MemorySize>> parse_memory_sizes(std::string_view memory,
                                                     std::string_view frames, Bytes page_size) {
  std::vector<MemorySize> sizes;
  if (!memory.empty()) {
    for (const std::string_view text : split(memory, ',')) {
      const auto size = parse_memory(text, page_size);
      if (!size) return size.failure();
      sizes.push_back(*size);
    }
  }
  if (!frames.empty()) {
    for (const std::string_view text : split(frames, ',')) {
      const Frames count{parse_count(text).value_or(0)};
      if (count < Frames{1} || count > kMaxFrames) {
        return Failure{"--frames '" + std::string(text) + "': must be a whole number from 1 to " +
                       count_text(kMaxFrames.count)};
      }
      // In a row's `memory`, 1M would be read as bytes.
      const bool plain = parse_digits(text).has_value();
      sizes.push_back(
          {.text = plain ? std::string(text) : count_text(count.count), .fixed = count});
    }
  }
  return sizes;
}

}  // namespace pagegrind
