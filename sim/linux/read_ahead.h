// How far the kernel reads beyond the page that it was asked for, in a file and in swap. Both grow
// their window while the guesses are used, and give up when they are not.
#pragma once

#include <cstdint>
#include <functional>

#include "sim/base/event.h"

namespace pagegrind::mm {

// A page's number within a file or an address space.
using PageIndex = std::uint64_t;

struct Window {
  PageIndex start = 0;
  std::uint64_t size = 0;
  // So many pages before its end is a marked one, whose use starts the read of the next window.
  std::uint64_t lead = 0;

  PageIndex end() const { return start + size; }
};

// One for each opening of a file. The rules are those of mm/readahead.c and mm/filemap.c.
class FileReadAhead {
 public:
  using IsCached = std::function<bool(PageIndex)>;

  explicit FileReadAhead(Pages usual_most) : usual_most_(usual_most.count) {}

  void advise(Advice advice);
  // The most that one explicit request for read-ahead is given.
  std::uint64_t most_on_request() const;

  // read() wants so many pages from one that is absent, or from one that is marked.
  Window on_miss(PageIndex index, std::uint64_t wanted, const IsCached& is_cached);
  Window on_mark(PageIndex index, std::uint64_t wanted, const IsCached& is_cached);
  // Whether a read from the offset goes on in the page where the last one ended.
  bool continues_page(Bytes offset) const;
  void on_read_until(Bytes end) { last_end_ = end; }

  // The same for a fault in a mapping with that pattern of use.
  Window on_fault_miss(PageIndex index, Advice pattern, const IsCached& is_cached);
  Window on_fault_mark(PageIndex index, Advice pattern, const IsCached& is_cached);
  void on_fault_hits(std::uint64_t hits);

 private:
  std::uint64_t most() const { return is_sequential_ ? 2 * usual_most_ : usual_most_; }
  std::uint64_t most_for(std::uint64_t wanted) const;

  std::uint64_t usual_most_;
  bool is_sequential_ = false;
  bool is_random_ = false;
  Window window_;
  Bytes last_end_;
  std::uint64_t fault_misses_ = 0;  // less the hits
};

// One for each mapping. The rules are those of mm/swap_state.c, for a disk that does not rotate.
class SwapReadAhead {
 public:
  // The page was in the swap cache, perhaps because it was read ahead.
  void on_hit(PageIndex index, bool was_read_ahead);
  Window on_miss(PageIndex index, std::uint32_t page_cluster);

 private:
  PageIndex last_ = 0;
  std::uint64_t last_size_ = 0;
  std::uint64_t hits_ = 4;
};

}  // namespace pagegrind::mm
