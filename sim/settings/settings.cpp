#include "sim/settings/settings.h"

#include <algorithm>
#include <array>
#include <bit>

#include "sim/base/text.h"
#include "sim/settings/declarations.h"

namespace pagegrind {
namespace {

using Refusal = std::optional<Failure>;

template <class T>
Refusal store(Expected<T> parsed, T& member) {
  if (!parsed) return parsed.failure();
  member = std::move(*parsed);
  return {};
}

Expected<std::uint64_t> whole_number(SettingWord word, const char* allowed) {
  if (const auto count = parse_count(word.text)) return *count;
  return word.must_be(allowed);
}

Expected<Bytes> power_of_two(SettingWord word, Bytes min, Bytes max, const char* remark = "") {
  const Bytes size = parse_bytes(word.text).value_or(Bytes{});
  if (std::has_single_bit(size.count) && size >= min && size <= max) return size;
  return word.must_be("a power of two from " + bytes_text(min) + " to " + bytes_text(max) + remark);
}

constexpr Setting kModelSetting{
    .name = "model",
    .type = "NAME[:KEY=VALUE]",
    .help =
        "The machine to simulate: papers, the simple one of the research papers, or linux, a model "
        "of the real kernel. A linux- policy selects linux",
    .preset = "papers",
    .offers = "papers|linux",
    .reach = Reach::kPaging,
    .text = &SettingsText::model,
    .read = [](SettingWord word, Settings& to) { return store(parse_model(word.text), to.model); }};

constexpr Setting kSeedSetting{.name = "seed",
                               .type = "N",
                               .help = "The seed of policies that choose at random",
                               .preset = "1",
                               .text = &SettingsText::seed,
                               .read = [](SettingWord word, Settings& to) {
                                 return store(whole_number(word, "a whole number of up to 64 bits"),
                                              to.seed);
                               }};

constexpr Setting kPageSizeSetting{
    .name = "page-size",
    .type = "SIZE",
    .help = "The size of a page, from 512 to 2M; under linux, only 4K",
    .preset = "4K",
    .reach = Reach::kPaging,
    .text = &SettingsText::page_size,
    .read = [](SettingWord word, Settings& to) -> Refusal {
      if (to.model.is_linux && parse_bytes(word.text) != Bytes{4096}) {
        return word.must_be("4K under the model linux, whose rules are those of 4 KiB pages");
      }
      return store(power_of_two(word, Bytes{512}, Bytes{2U << 20}), to.page_size);
    }};

constexpr Setting kSubpageSizeSetting{
    .name = "subpage-size",
    .type = "SIZE",
    .help = "The part of a page that one dirty bit covers, from a cache line to the whole page",
    .preset = "512",
    .reach = Reach::kPaging,
    .text = &SettingsText::subpage_size,
    .read = [](SettingWord word, Settings& to) {
      constexpr std::uint64_t kMaxSubpages = 32768;
      const Bytes least = std::max(Bytes{16}, Bytes{to.page_size.count / kMaxSubpages});
      return store(power_of_two(word, least, to.page_size, ", the page size"), to.subpage_size);
    }};

constexpr Setting kDeviceSetting{
    .name = "device",
    .type = "NAME[:KEY=VALUE]",
    .help = "The swap device: pcm, flash, hdd, ssd, nvme, zram or custom:read-ns=N:write-ns=N",
    .preset = "pcm",
    .linux_preset = "nvme",
    .offers = "pcm|flash|hdd|ssd|nvme|zram|custom",
    .text = &SettingsText::device,
    .read = [](SettingWord word, Settings& to) {
      return store(parse_device(word.text, to.page_size, to.subpage_size), to.device);
    }};

constexpr Setting kDramShareSetting{
    .name = "dram-share",
    .type = "SHARE",
    .help = "Of hybrid memory's frames, the share that is DRAM",
    .preset = "20%",
    .text = &SettingsText::dram_share,
    .read = [](SettingWord word, Settings& to) -> Refusal {
      to.dram_share = parse_share(word.text).value_or(Share{});
      if (to.dram_share.parts > 0 && to.dram_share.parts < Share::kWhole) return {};
      return word.must_be("above 0% and below 100%");
    }};

constexpr Setting kWarmupSetting{.name = "warmup",
                                 .type = "N",
                                 .help = "Simulate the first N references without counting them",
                                 .preset = "0",
                                 .text = &SettingsText::warmup,
                                 .read = [](SettingWord word, Settings& to) {
                                   return store(whole_number(word, "a whole number of references"),
                                                to.warmup);
                                 }};

constexpr Setting kLateWritebacksSetting{
    .name = "late-writebacks",
    .type = "fault|merge",
    .help =
        "Whether a cache's write-back to an evicted page is a fault, or is merged into that "
        "eviction",
    .preset = "fault",
    .text = &SettingsText::late_writebacks,
    .read = [](SettingWord word, Settings& to) -> Refusal {
      if (is_name(word.text, "fault")) return {};
      if (!is_name(word.text, "merge")) return word.must_be("fault or merge");
      if (to.model.is_linux) {
        return Failure{
            "--late-writebacks merge is for the papers' model: under linux a page is dirty from "
            "the store itself, so no write-back is late"};
      }
      to.late_writebacks = LateWritebacks::kMerge;
      return {};
    }};

constexpr Setting kIgnoreUnmapsSetting{
    .name = "ignore-unmaps",
    .help = "Keep pages that the program has freed, as the papers do",
    .reach = Reach::kPaging,
    .flag = &SettingsText::ignore_unmaps,
    .read = [](SettingWord word, Settings& to) -> Refusal {
      to.ignore_unmaps = word.text == "true";
      if (!to.ignore_unmaps || !to.model.is_linux) return {};
      return Failure{"--ignore-unmaps is for the papers' model: Linux frees what is unmapped"};
    }};

constexpr Setting kIntervalSetting{
    .name = "interval",
    .type = "N",
    .help = "How many references each point of the time series covers",
    .preset = "auto",
    .reach = Reach::kSeries,
    .text = &SettingsText::interval,
    .read = [](SettingWord word, Settings& to) -> Refusal {
      to.interval = parse_count(word.text).value_or(0);
      if (to.interval > 0 || is_name(word.text, "auto")) return {};
      return word.must_be("a whole number of at least 1, or auto");
    }};

constexpr std::array kAllSettings{kModelSetting,       kSeedSetting,           kPageSizeSetting,
                                  kSubpageSizeSetting, kDeviceSetting,         kDramShareSetting,
                                  kWarmupSetting,      kLateWritebacksSetting, kIgnoreUnmapsSetting,
                                  kIntervalSetting};

}  // namespace

std::span<const Setting> all_settings() { return kAllSettings; }

Expected<Settings> parse_settings(const SettingsText& text) {
  Settings settings;
  for (const Setting& setting : kAllSettings) {
    std::string_view word = setting.word_in(text);
    if (word.empty()) word = setting.preset_under(settings.model);
    if (const Refusal refusal = setting.read({setting.name, word}, settings)) return *refusal;
  }
  return settings;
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
