// Arrays indexed by page id. They grow together between chunks, so that no lookup checks a bound.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "sim/base/require.h"
#include "sim/base/units.h"

namespace pagegrind {

// All the maps of one simulation. They are all made before its first chunk.
class PageMaps {
 public:
  class Growable {
   public:
    virtual void grow(std::size_t size) = 0;

   protected:
    ~Growable() = default;
  };

  void enrol(Growable& map) { maps_.push_back(&map); }

  void cover(Pages footprint) {
    if (footprint <= capacity_) return;
    capacity_ = std::max(footprint, Pages{capacity_.count + capacity_.count / 4});
    for (Growable* map : maps_) map->grow(capacity_.count);
  }

 private:
  std::vector<Growable*> maps_;
  Pages capacity_;
};

// A new page's entry is T{}. Ids are used again, so a policy resets the entry on an unmap or a
// load.
template <class T>
class PageMap final : PageMaps::Growable {
 public:
  explicit PageMap(PageMaps& maps) { maps.enrol(*this); }
  PageMap(const PageMap&) = delete;

  T& operator[](PageId page) {
    PAGEGRIND_REQUIRE(index_of(page) < size_, "used an id that is no page, such as kNoPage");
    return entries_[index_of(page)];
  }
  const T& operator[](PageId page) const { return const_cast<PageMap&>(*this)[page]; }

  T* begin() const { return entries_.get(); }
  T* end() const { return entries_.get() + size_; }

 private:
  void grow(std::size_t size) override {
    auto larger = std::make_unique<T[]>(size);
    std::move(entries_.get(), entries_.get() + size_, larger.get());
    entries_ = std::move(larger);
    size_ = size;
  }

  std::unique_ptr<T[]> entries_;  // not a vector, which would pack bools into slow bits
  std::size_t size_ = 0;
};

}  // namespace pagegrind
