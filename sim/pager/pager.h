// Turns a trace's accesses and events into references to pages of the chosen size.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "sim/base/event.h"
#include "sim/pager/reference.h"
#include "sim/settings/settings.h"

namespace pagegrind {

// A trace with more pages alive at once is refused. It is 512 GiB of 4 KiB pages.
inline constexpr Pages kMaxFootprint{1U << 27};

// What is left of one block of a trace. The members are those of TraceBlock.
struct BlockView {
  std::span<const Access> accesses;
  std::span<const Event> events;
  std::uint64_t instructions = 0;
  std::span<const Touch> touches;
  std::span<const SiteId> access_sites;
  std::span<const SiteId> touch_sites;

  std::size_t done = 0;  // of the accesses, or of the touches where those are the references
  bool hashed = false;
  bool ended = false;
};

struct PagerOptions {
  bool page_numbers = false;  // each address is a page's number
  bool has_touches = false;   // Linux's machine is then fed those, in place of the accesses
  bool keep_origins = false;  // for a listener; see Chunk
};

class Pager {
 public:
  Pager(const Settings& settings, PagerOptions options);
  ~Pager();

  // Appends to the chunk until it is full or the block has ended.
  void add(BlockView& block, Chunk& chunk);

  // Of everything added. It depends on no setting, nor on how the trace is stored.
  std::uint64_t trace_hash() const;

 private:
  struct State;

  // These two return how many they took.
  std::size_t add_accesses(std::span<const Access> accesses, Chunk& chunk);
  std::size_t add_touches(std::span<const Touch> touches, Chunk& chunk);
  void add_references(BlockView& block, std::size_t end, Chunk& chunk);
  void add_pages_of(Access access, Chunk& chunk);
  void add_event(const Event& event, Chunk& chunk);
  void move(const Event& event, Chunk& chunk);
  void free_page(PageId page, Chunk& chunk);

  std::unique_ptr<State> state_;
  int page_shift_;
  int subpage_shift_;
  bool ignore_unmaps_;
  bool is_linux_;
  bool kernels_view_;
  bool keep_origins_;
};

}  // namespace pagegrind
