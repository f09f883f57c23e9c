// Traces in memory, and their way to and from .pgt bytes.
#pragma once

#include <string>
#include <vector>

#include "sim/base/random.h"
#include "sim/cache/hierarchy.h"
#include "sim/trace/pgt/encoder.h"
#include "sim/trace/pgt/reader.h"

namespace pagegrind::test {

struct PgtFrames : pgt::FrameSink {
  void write_frame(std::string_view frame) override { frames.emplace_back(frame); }
  std::string bytes() const {
    std::string all;
    for (const std::string& frame : frames) all += frame;
    return all;
  }

  std::vector<std::string> frames;
};

inline PgtFrames encode_pgt(const std::vector<TraceBlock>& blocks,
                            pgt::Compression compression = {}, const TraceHeader& header = {},
                            const TraceSummary& summary = {}) {
  PgtFrames sink;
  pgt::Encoder encoder(header, sink, compression);
  for (const TraceBlock& block : blocks) encoder.write(block);
  encoder.finish(summary);
  return sink;
}

inline std::vector<TraceBlock> blocks_of(TraceReader& reader) {
  std::vector<TraceBlock> blocks;
  for (TraceBlock block; reader.read(block);) blocks.push_back(block);
  return blocks;
}

inline std::vector<Access> accesses_of(const std::vector<TraceBlock>& blocks) {
  std::vector<Access> all;
  for (const TraceBlock& block : blocks) {
    all.insert(all.end(), block.accesses.begin(), block.accesses.end());
  }
  return all;
}

inline std::vector<TraceBlock> decode_pgt(const std::string& bytes,
                                          Detail detail = Detail::kAccesses) {
  const auto reader = open_pgt(open_bytes("t.pgt", bytes));
  reader->ask_for(detail);
  return blocks_of(*reader);
}

// Blocks of every style: whole lines near each other, as captured, or anything anywhere.
inline std::vector<TraceBlock> random_blocks(std::uint64_t seed, int count, int longest) {
  RandomSource random(seed);
  std::vector<TraceBlock> blocks(count);
  std::vector<Address> used{0};
  for (TraceBlock& block : blocks) {
    const bool whole_lines = random.chance(0.6);
    const std::uint64_t spaces = random.chance(0.5) ? 1 : 3;
    const auto any_space = [&] {
      return static_cast<SpaceId>(random.below(spaces) * (kMaxSpaces / 2 - 1));
    };
    for (std::uint64_t left = random.below(longest + 1); left > 0; --left) {
      Address address =
          used[used.size() - 1 - random.below(std::min<std::size_t>(used.size(), 40))];
      if (random.chance(0.5)) address += (random.below(8) - 3) << (random.below(4) * 5 + 1);
      if (random.chance(0.1)) address = used[random.below(used.size())];
      if (random.chance(0.02)) address = random.below(UINT64_MAX);
      used.push_back(address);
      const std::uint64_t extra = std::min(random.below(1U << random.below(31)), ~address);
      block.accesses.emplace_back(static_cast<AccessKind>(random.below(3)),
                                  whole_lines ? address / 64 * 64 : address,
                                  Bytes{whole_lines ? 64 : extra + 1}, any_space());
    }
    while (random.chance(0.5)) {
      block.events.push_back({static_cast<EventKind>(random.below(4)), any_space(),
                              random.below(3) << 61, Bytes{random.below(3) << 40},
                              random.below(3) << 12});
    }
    block.instructions = random.below(3) << 50;
    block.time_ns = random.below(3) << 62;
  }
  return blocks;
}

// The same blocks, with touches and with every kind of event that the kernel sees.
inline std::vector<TraceBlock> random_kernel_blocks(std::uint64_t seed, int count, int longest) {
  RandomSource random(seed);
  const auto below = [&](std::uint64_t end) {
    return static_cast<std::uint32_t>(random.below(end));
  };
  std::vector<TraceBlock> blocks = random_blocks(seed, count, longest);
  for (TraceBlock& block : blocks) {
    const Address mask = random.chance(0.5) ? UINT64_MAX : -kTouchPageSize.count;
    std::vector<Event> events;
    for (std::uint32_t i = 0; i < block.accesses.size(); ++i) {
      const Access& access = block.accesses[random.chance(0.8) ? i : below(i + 1)];
      const Address address = access.address() ^ (random.chance(0.1) ? below(1U << 16) : 0);
      if (random.chance(0.6)) {
        block.touches.push_back(
            {address & mask, access.space(), access.kind(),
             static_cast<std::uint8_t>(access.is_write() ? 1 + below(255) : 0)});
      }
      if (random.chance(0.9)) continue;
      const auto kind = static_cast<EventKind>(index_of(EventKind::kProgram) + below(15));
      events.push_back({kind, access.space(), address / 2, Bytes{random.below(3) << 40}, below(2),
                        FileId{below(3)}, Bytes{random.below(3) << 50}, below(3), below(3) << 30,
                        kNoSite, std::string(random.below(2) * random.below(300), '\xff'),
                        BlockPosition{i, static_cast<std::uint32_t>(block.touches.size())}});
    }
    if (random.chance(0.5)) events.push_back({.kind = EventKind::kSync});
    block.events.insert(block.events.begin(), events.begin(), events.end());
  }
  return blocks;
}

// One block of what reaches memory when a program reads and writes 16 MiB at random.
inline std::vector<TraceBlock> filtered_blocks(const CacheGeometry& geometry, int accesses) {
  RandomSource random(1);
  std::vector<PackedAccess> program(accesses);
  for (PackedAccess& access : program) {
    const auto kind = static_cast<AccessKind>(random.below(3));
    access = PackedAccess(kind, random.below(16U << 20), Bytes{1});
  }
  std::vector<TraceBlock> blocks(1);
  CacheHierarchy(geometry, SpaceId{}).access(program, blocks[0].accesses);
  return blocks;
}

}  // namespace pagegrind::test
