#include "sim/trace/pgt/column_decoder.h"

#include <algorithm>

#include "sim/io/error.h"
#include "sim/trace/metadata.h"

namespace pagegrind::pgt {
namespace {

// A chunk of fixed length, counted in a byte, becomes vector code.
template <class Test>
std::size_t count_bytes(std::span<const std::uint8_t> bytes, Test test) {
  constexpr std::size_t kChunk = 128;
  std::size_t count = 0;
  for (; bytes.size() >= kChunk; bytes = bytes.subspan(kChunk)) {
    std::uint8_t in_chunk = 0;
    for (const std::uint8_t byte : bytes.first<kChunk>())
      in_chunk += static_cast<std::uint8_t>(test(byte));
    count += in_chunk;
  }
  for (const std::uint8_t byte : bytes) count += test(byte) ? 1 : 0;
  return count;
}

std::size_t count_codes(std::span<const std::uint8_t> codes, std::uint8_t mask,
                        std::uint8_t value) {
  return count_bytes(codes, [=](std::uint8_t code) { return (code & mask) == value; });
}

void require_below_64(std::span<const std::uint8_t> bytes) {
  if (count_bytes(bytes, [](std::uint8_t byte) { return byte >= 64; }) != 0) {
    throw Error("a line, an age or an offset is above 63");
  }
}

Address in_page_of(Address page, Address offset) {
  constexpr Address kInPage = (Address{1} << kPageBits) - 1;
  return (page & ~kInPage) | (offset & kInPage);
}

}  // namespace

// All that can fail or branch is done ahead of run_steps(), a column at a time.
void ColumnDecoder::decode(const BlockLayout& layout, std::vector<Access>& accesses) {
  if (pages_.size() - 1 > kMaxKnownPages) {
    pages_.assign(1, {});
    recent_ = {};
    history_.clear();
  }
  const Octets codes = take(kCodes, layout.steps);
  const Octets lines = take(kLines, layout.steps);
  const Octets ages = take(kAges, count_codes(codes, kHasVictim, kHasVictim));
  if (codes.size() + ages.size() > kMaxBlockAccesses) {
    throw Error("a block has more than {} accesses", kMaxBlockAccesses);
  }
  if (count_codes(codes, kKindMask, kKindMask) != 0) throw Error("an access is of no known kind");
  require_below_64(lines);
  require_below_64(ages);
  if (victims_.size() <= ages.size()) victims_.resize(ages.size() + 1);
  for (std::size_t i = 0; i < ages.size(); ++i) victims_[i].age = ages[i];
  take_named_pages(count_codes(codes, kMaxDistance << kDistanceShift, 0));

  accesses.resize(codes.size() + ages.size());
  run_steps(codes, lines, Bytes{layout.size}, accesses.data());
  place_victims(ages.size());
  if (layout.has_offsets || layout.size == 0 || layout.size > kLineBytes) {
    take_extents(layout, accesses);
  }
  writes_ += ages.size() + count_codes(codes, kKindMask, index_of(AccessKind::kWrite));
}

void ColumnDecoder::take_named_pages(std::size_t count) {
  const Octets low = take(kIndexLow, count);
  const Octets middle = take(kIndexMiddle, count);
  const Octets high = take(kIndexHigh, count);
  if (named_.size() <= count) named_.resize(count + 1);
  for (std::size_t i = 0; i < count; ++i) {
    const PageIndex index = low[i] | middle[i] << 8 | high[i] << 16;
    if (index >= pages_.size()) throw Error("a step names a page that has not appeared");
    named_[i] = index == kNewPage ? take_new_page() : index;
  }
}

PageIndex ColumnDecoder::take_new_page() {
  last_new_page_ += unzigzag(take_varint(kNewPages));
  const std::uint64_t space = take_varint(kNewSpaces);
  if (space >= kMaxSpaces || last_new_page_ > UINT64_MAX >> kPageBits) {
    throw Error("a new page has an impossible address or space");
  }
  pages_.push_back({last_new_page_ << kPageBits, static_cast<SpaceId>(space)});
  return static_cast<PageIndex>(pages_.size() - 1);
}

// Codes are too random for a branch predictor. So each step loads a named page and looks up a
// victim, and moves past them only if it has them.
void ColumnDecoder::run_steps(Octets codes, Octets lines, Bytes size, Access* out) {
  const SetHistory::View history = history_.view();
  Page* const pages = pages_.data();
  const PageIndex* named = named_.data();
  Victim* victim = victims_.data();
  auto recent = recent_;
  for (std::size_t step = 0; step < codes.size(); ++step) {
    const std::size_t code = codes[step];
    const std::size_t distance = code >> kDistanceShift;
    recent[step % recent.size()] = *named;
    named += distance == 0 ? 1 : 0;
    const PageIndex index = recent[(step - distance) % recent.size()];
    recent[step % recent.size()] = index;

    Page& page = pages[index];
    const Address ahead = Address{lines[step]} * kLineBytes;
    const Address address = in_page_of(page.last_line, page.last_line + ahead);
    page.last_line = address;

    const std::size_t set = history.set_of(address);
    victim->page = history.page(set, victim->age);
    victim->place = out;
    history.push(set, index);
    const std::size_t has_victim = (code & kHasVictim) / kHasVictim;
    victim += has_victim;
    out += has_victim;
    *out++ = Access(static_cast<AccessKind>(code & kKindMask), address, size, page.space);
  }
  std::ranges::rotate_copy(recent, recent.begin() + codes.size() % recent.size(), recent_.begin());
}

// In a loop of their own, the cache misses of many victims overlap.
void ColumnDecoder::place_victims(std::size_t count) {
  for (const Victim& victim : std::span(victims_).first(count)) {
    const Page& page = pages_[victim.page];
    const Access& next = victim.place[1];
    *victim.place = Access(AccessKind::kWrite, in_page_of(page.last_line, next.address()),
                           next.size(), page.space);
  }
}

void ColumnDecoder::take_extents(const BlockLayout& layout, std::span<Access> accesses) {
  const Octets offsets = take(kOffsets, layout.has_offsets ? accesses.size() : 0);
  require_below_64(offsets);
  for (std::size_t i = 0; i < accesses.size(); ++i) {
    Access& access = accesses[i];
    const Address address = access.address() + (layout.has_offsets ? offsets[i] : 0);
    const Bytes size{layout.size != 0 ? layout.size : take_varint(kSizes)};
    if (size.count - 1 >= kMaxAccessSize.count || size.count - 1 > ~address) {
      throw Error("an access has an impossible size");
    }
    access = Access(access.kind(), address, size, access.space());
  }
}

}  // namespace pagegrind::pgt
