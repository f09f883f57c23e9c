#include "tests/proto/plain_decoder.h"

#include <zstd.h>

#include <algorithm>
#include <map>
#include <stdexcept>

#include "tests/proto/plain_column.h"

namespace pagegrind::test {
namespace {

constexpr std::array kPlainKinds{AccessKind::kRead, AccessKind::kWrite, AccessKind::kFetch};

struct PlainPage {
  std::uint64_t number = 0;
  std::uint64_t space = 0;
  std::uint64_t line = 0;
};

struct PlainMemory {
  std::vector<PlainPage> pages{1};
  std::vector<std::uint64_t> steps;
  std::map<std::uint64_t, std::vector<std::uint64_t>> sets;
};

std::uint64_t from_the_end(const std::vector<std::uint64_t>& list, std::uint64_t skipped) {
  return skipped < list.size() ? list[list.size() - 1 - skipped] : 0;
}

Event plain_event(const v1::Event& event) {
  static const std::map<v1::Event::Kind, EventKind> kKinds{
      {v1::Event::UNMAP, EventKind::kUnmap},
      {v1::Event::MOVE, EventKind::kMove},
      {v1::Event::PROCESS_START, EventKind::kProcessStart},
      {v1::Event::PROCESS_END, EventKind::kProcessEnd}};
  return {kKinds.at(event.kind()), SpaceId{event.space()}, event.address(), Bytes{event.length()},
          event.destination()};
}

struct PlainBatch {
  std::uint64_t named_page() {
    const std::uint64_t index =
        index_low.byte() + 256 * index_middle.byte() + 65536 * index_high.byte();
    if (index != 0) return index;
    last_new += new_pages.zigzag();
    known.pages.push_back({last_new, new_spaces.varint()});
    return known.pages.size() - 1;
  }

  TraceBlock decode(const v1::Block& block) {
    TraceBlock out;
    const auto emit = [&](AccessKind kind, const PlainPage& page, std::uint64_t line) {
      const std::uint64_t offset = block.has_offsets() ? offsets.byte() : 0;
      const Bytes size{block.size() != 0 ? block.size() : sizes.varint()};
      out.accesses.emplace_back(kind, page.number * 4096 + line * 64 + offset, size,
                                static_cast<SpaceId>(page.space));
    };
    if (known.pages.size() - 1 > 2'097'152) known = {};
    for (std::uint32_t step = 0; step < block.steps(); ++step) {
      const std::uint64_t code = codes.byte();
      const std::uint64_t index =
          code / 8 != 0 ? from_the_end(known.steps, code / 8 - 1) : named_page();
      PlainPage& page = known.pages.at(index);
      page.line = (page.line + lines.byte()) % 64;
      auto& set = known.sets[(page.number * 64 + page.line) % set_count];
      if ((code & 4) != 0) {
        emit(AccessKind::kWrite, known.pages.at(from_the_end(set, ages.byte())), page.line);
      }
      emit(kPlainKinds.at(code % 4), page, page.line);
      known.steps.push_back(index);
      set.push_back(index);
    }
    std::ranges::transform(block.events(), std::back_inserter(out.events), plain_event);
    out.instructions = block.instructions();
    out.time_ns = block.time_ns();
    return out;
  }

  const v1::Batch& batch;
  std::uint64_t set_count;
  PlainMemory& known;
  std::uint64_t& last_new;
  PlainColumn codes{batch.codes()};
  PlainColumn lines{batch.lines()};
  PlainColumn ages{batch.ages()};
  PlainColumn index_low{batch.index_low()};
  PlainColumn index_middle{batch.index_middle()};
  PlainColumn index_high{batch.index_high()};
  PlainColumn new_pages{batch.new_pages()};
  PlainColumn new_spaces{batch.new_spaces()};
  PlainColumn offsets{batch.offsets()};
  PlainColumn sizes{batch.sizes()};
};

struct PlainKernelMemory {
  std::vector<PlainPage> touched;
  std::uint64_t last_new = 0;
  std::map<std::uint64_t, std::array<std::uint64_t, 12>> last;
};

struct PlainKernelBatch {
  PlainPage named_page() {
    const std::uint64_t index =
        index_low.byte() + 256 * index_middle.byte() + 65536 * index_high.byte();
    if (index != 0) return known.touched.at(index - 1);
    known.last_new += new_pages.zigzag();
    known.touched.push_back({known.last_new, new_pages.varint()});
    return known.touched.back();
  }

  std::vector<Touch> touches_of(const v1::Block& block, const std::vector<Access>& accesses) {
    if (known.touched.size() > 2'097'152) known.touched.clear();
    std::vector<PlainPage> pages;
    std::vector<Touch> touches;
    for (std::size_t next = 0; touches.size() < block.touches();) {
      const std::uint64_t code = codes.byte();
      PlainPage page;
      if (code / 4 >= 16) {
        next += code / 4 < 63 ? code / 4 - 16 : gaps.varint();
        const Access& access = accesses.at(next++);
        page = {access.address() / 4096, index_of(access.space())};
      } else {
        page = code / 4 > 0 ? pages.at(pages.size() - code / 4) : named_page();
      }
      pages.push_back(page);
      touches.push_back({page.number * 4096 + (block.has_touch_offsets() ? offsets.varint() : 0),
                         static_cast<SpaceId>(page.space), kPlainKinds.at(code % 4),
                         static_cast<std::uint8_t>(code % 4 == 1 ? eighths.byte() : 0)});
    }
    return touches;
  }

  std::vector<Event> events_of(const v1::Block& block) {
    const auto narrow = [](std::uint64_t value) { return static_cast<std::uint32_t>(value); };
    const auto before = [&](std::uint64_t place) {
      return place == 0 ? BlockPosition::kEnd : narrow(place - 1);
    };
    std::pair<std::uint64_t, std::uint64_t> place;
    std::vector<Event> out;
    while (out.size() < block.detail_events()) {
      const std::uint64_t kind = events.byte();
      auto& members = known.last[kind];
      const auto& [accesses, touches, address, length, offset, site, file, number, flags, space,
                   destination, name_length] = members;
      std::tie(members[0], members[1]) = place;
      const std::uint64_t changed = events.varint();
      for (std::size_t bit = 0; bit < members.size(); ++bit) {
        if ((changed >> bit & 1) != 0) members[bit] += events.zigzag();
      }
      std::string name;
      while (name.size() < name_length) name += static_cast<char>(events.byte());
      place = {accesses, touches};
      out.push_back({static_cast<EventKind>(kind), SpaceId{narrow(space)}, address, Bytes{length},
                     destination, FileId{narrow(file)}, Bytes{offset}, narrow(number),
                     narrow(flags), SiteId{narrow(site)}, name,
                     BlockPosition{before(accesses), before(touches)}});
    }
    return out;
  }

  const v1::Batch& batch;
  PlainKernelMemory& known;
  PlainColumn events{batch.detail_events()};
  PlainColumn codes{batch.touch_codes()};
  PlainColumn eighths{batch.touch_eighths()};
  PlainColumn index_low{batch.touch_index_low()};
  PlainColumn index_middle{batch.touch_index_middle()};
  PlainColumn index_high{batch.touch_index_high()};
  PlainColumn new_pages{batch.touch_new_pages()};
  PlainColumn offsets{batch.touch_offsets()};
  PlainColumn gaps{batch.touch_gaps()};
};

}  // namespace

v1::Trace parse_plainly(std::string_view file) {
  std::string content;
  while (!file.empty()) {
    const std::size_t size = ZSTD_findFrameCompressedSize(file.data(), file.size());
    if (ZSTD_isError(size) != 0) throw std::runtime_error("not a whole frame");
    std::string record(ZSTD_getFrameContentSize(file.data(), size), '\0');
    if (ZSTD_decompress(record.data(), record.size(), file.data(), size) != record.size()) {
      throw std::runtime_error("a damaged frame");
    }
    content += record;
    file.remove_prefix(size);
  }
  v1::Trace trace;
  if (!trace.ParseFromString(content)) throw std::runtime_error("not a Trace");
  return trace;
}

std::vector<TraceBlock> decode_plainly(const v1::Trace& trace) {
  std::vector<TraceBlock> blocks;
  PlainMemory known;
  std::uint64_t last_new = 0;
  for (const v1::Batch& batch : trace.batches()) {
    PlainBatch columns{batch, 1U << trace.header().set_bits(), known, last_new};
    for (const v1::Block& block : batch.blocks()) blocks.push_back(columns.decode(block));
  }
  return blocks;
}

std::vector<TraceBlock> decode_plainly_for_kernel(const v1::Trace& trace) {
  std::vector<TraceBlock> blocks = decode_plainly(trace);
  auto next = blocks.begin();
  PlainKernelMemory known;
  for (const v1::Batch& batch : trace.batches()) {
    PlainKernelBatch columns{batch, known};
    for (const v1::Block& block : batch.blocks()) {
      next->touches = columns.touches_of(block, next->accesses);
      const std::vector<Event> events = columns.events_of(block);
      next->events.insert(next->events.begin(), events.begin(), events.end());
      ++next;
    }
  }
  return blocks;
}

}  // namespace pagegrind::test
