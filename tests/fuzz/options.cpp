// The parsers of the command line's words, which the Valgrind tool shares.
#include "sim/base/text.h"
#include "sim/cache/geometry.h"
#include "sim/policy/registry.h"
#include "sim/settings/memory_size.h"
#include "sim/settings/settings.h"
#include "tests/fuzz/targets.h"

namespace pagegrind::fuzz {
namespace {

// One a line; those that are missing are empty.
std::vector<std::string> words_of(std::string_view input, std::size_t count) {
  const auto lines = split(input, '\n');
  std::vector<std::string> words(lines.begin(), lines.end());
  words.resize(count);
  return words;
}

void fuzz_geometry(std::string_view input) {
  const auto words = words_of(input, 3);
  const auto geometry = parse_geometry(words[0], words[1], words[2]);
  if (!geometry) return;
  require(geometry->ll.sets() > 0, "a cache has a set");
  const auto again =
      parse_geometry(shape_text(geometry->i1), shape_text(geometry->d1), shape_text(geometry->ll));
  require(again && *again == *geometry, "a geometry reads back from its text");
}

void fuzz_settings(std::string_view input) {
  const auto words = words_of(input, 8);
  const auto settings = parse_settings({.page_size = words[0],
                                        .subpage_size = words[1],
                                        .device = words[2],
                                        .dram_share = words[3],
                                        .warmup = words[4],
                                        .seed = words[5],
                                        .interval = words[6],
                                        .late_writebacks = words[7]});
  if (!settings) return;
  require(settings->subpage_size <= settings->page_size, "a sub-page fits its page");
  require(settings->device.write_read_ratio() >= 1, "a device's ratio is at least 1");
}

void fuzz_memory_sizes(std::string_view input) {
  const auto words = words_of(input, 2);
  if (const auto bytes = parse_bytes(words[0])) {
    require(parse_bytes(bytes_text(*bytes)) == bytes, "a size reads back from its text");
  }
  const auto sizes = parse_memory_sizes(words[0], words[1], Bytes{4096});
  if (!sizes) return;
  for (const MemorySize& size : *sizes) {
    const Frames frames = size.frames(Pages{1U << 27});
    require(frames >= Frames{1} && frames <= kMaxFrames, "a count of frames is in range");
  }
}

void fuzz_policies(std::string_view input) {
  static const Registry kRegistry;
  static const auto kSettings = parse_settings({});
  const auto policies = kRegistry.parse(input);
  if (!policies) return;
  // A value that the parser lets through must be one that its policy can start with.
  for (const PolicySpec& policy : *policies) {
    if (!policy.check(Frames{8})) policy.start(*kSettings, Frames{8}, Pages{20});
  }
}

std::vector<std::string> policy_seeds() {
  std::vector<std::string> seeds{"lru,opt"};
  const Registry registry;
  for (const PolicyInfo* info : registry.policies()) {
    for (const Parameter& parameter : info->about.parameters) {
      seeds.push_back(
          std::string(info->about.name).append(":").append(parameter.name).append("=1"));
    }
  }
  return seeds;
}

}  // namespace

std::vector<Target> option_targets() {
  return {
      {"geometry", fuzz_geometry, {"32768,8,64\nnone\n1048576,16,64"}},
      {"settings",
       fuzz_settings,
       {"4K\n512\npcm\n20%\n0\n1\nauto\nfault",
        "2M\n64\ncustom:read-ns=9e3:write-ns=0.5\n12.5%\n7\n9\n100\nmerge"}},
      {"memory-sizes", fuzz_memory_sizes, {"10%,1.5M,64KiB\n50,100", "1.5G"}},
      {"policies", fuzz_policies, policy_seeds()},
  };
}

}  // namespace pagegrind::fuzz
