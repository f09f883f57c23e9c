// Turns a program's uses of pages into touches, leaving out the repeats of recent ones.
//
// The filter works like a TLB that replaces its oldest entry. The use of a page that it does not
// remember is a touch, and so is the first store to one that it does. An epoch ends when it has
// taken in a number of pages, and it remembers the pages of this epoch and the one before. So even
// the hottest page is touched again and again.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "sim/base/event.h"
#include "sim/base/touch.h"

namespace pagegrind {

class TouchFilter {
 public:
  // Appends to `touches`. Only `with_offsets` does a touch say where in its page the use began.
  TouchFilter(std::vector<Touch>& touches, bool with_offsets);

  // A use of the bytes from `address` to `last`, which lie in one page.
  void use(AccessKind kind, Address address, Address last) {
    Page& page = page_at(address >> kTouchPageBits);
    if (kind == AccessKind::kWrite) {
      store(page, address, last);
    } else if (page.used_until <= epoch_) {
      add_touch(page, {address, {}, kind});
    }
  }
  // Starts to load what a use of the address will need.
  void expect(Address address) { __builtin_prefetch(&page_at(address >> kTouchPageBits)); }
  // For accesses that no cache looks at.
  void use(std::span<const Access> accesses);

  // Makes sure that the pages which an event concerns are touched again after it.
  void apply(const Event& event);
  // Ages the remembered pages as if so many others had come.
  void pass(std::uint64_t pages);
  // Ages them too while the program keeps to a few pages.
  void pass_instructions(std::uint64_t instructions);
  // The range's pages are never touched.
  void ignore(Address address, Bytes length);
  // The touches so far were passed on or dropped, so they must not be changed any more.
  void seal() { sealed_ = serial_; }
  // Makes every page's next use a touch.
  void forget_all();

  // Until this changes, a use that repeats an earlier one exactly can be kept from the filter.
  std::uint32_t epoch() const { return epoch_; }

 private:
  struct Page {
    // The first epoch in which a use, or a store, is a touch again.
    std::uint32_t used_until = 0;
    std::uint32_t stored_until = 0;
    std::uint32_t last_write = 0;  // the serial number of that touch
    std::uint8_t dirty_eighths = 0;
  };

  static constexpr int kLeafBits = 8;
  using Leaf = std::array<Page, 1U << kLeafBits>;
  struct Shortcut {
    std::uint64_t number = UINT64_MAX;
    Leaf* leaf = nullptr;
  };

  Page& page_at(std::uint64_t number) {
    Shortcut& shortcut = shortcuts_[(number >> kLeafBits) % shortcuts_.size()];
    if (shortcut.number != number >> kLeafBits) [[unlikely]] {
      shortcut = find_leaf(number >> kLeafBits);
    }
    return (*shortcut.leaf)[number % (1U << kLeafBits)];
  }
  Shortcut find_leaf(std::uint64_t number);
  void store(Page& page, Address address, Address last);
  void add_touch(Page& page, Touch touch);
  void forget(Address address, Bytes length);
  void end_epochs(std::uint32_t count);

  std::vector<Touch>& touches_;
  Address address_mask_;
  absl::flat_hash_map<std::uint64_t, std::unique_ptr<Leaf>> leaves_;
  std::array<Shortcut, 1024> shortcuts_;
  std::uint32_t epoch_ = 1;
  std::uint64_t left_in_epoch_ = 0;
  std::uint64_t instructions_in_epoch_ = 0;
  std::uint64_t pages_seen_ = 0;
  std::uint32_t serial_ = 0;  // of the next touch
  std::uint32_t sealed_ = 0;  // the serial number of the first touch that may still change
};

}  // namespace pagegrind
