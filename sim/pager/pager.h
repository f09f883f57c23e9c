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

class Pager {
 public:
  // With `page_numbers`, each address is taken as a page's number.
  Pager(const Settings& settings, bool page_numbers);
  ~Pager();

  // Appends to the chunk until it is full, and returns the accesses that are left.
  std::span<const Access> add(std::span<const Access> accesses, Chunk& chunk);
  // An unmap or a move applies to the pages that lie wholly inside its range.
  void add(const Event& event, Chunk& chunk);

  // Of everything added. It depends on no setting, nor on how the trace is stored.
  std::uint64_t trace_hash() const;

 private:
  struct State;

  void add_pages_of(Access access, Chunk& chunk);
  void move(const Event& event, Chunk& chunk);
  void free_page(PageId page, Chunk& chunk);

  std::unique_ptr<State> state_;
  int page_shift_;
  int subpage_shift_;
  bool ignore_unmaps_;
};

}  // namespace pagegrind
