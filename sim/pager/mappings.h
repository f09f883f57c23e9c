// What each address space has mapped, and where. A mapping says what its pages would be: anonymous
// or of a file, private or shared. The pages themselves exist only once they are used.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "sim/base/event.h"

namespace pagegrind {

struct Mapping {
  Address start = 0;
  Address end = 0;
  FileId file = kNoFile;
  Bytes offset;             // of `start` in the file
  std::uint32_t flags = 0;  // MapFlags
  SiteId site = kNoSite;    // the code that made it
  // The pieces of one mapping, and its copies in children, share this number. It counts from 1.
  std::uint32_t serial = 0;

  Advice pattern = Advice::kNormal;      // or kRandom, or kSequential
  Advice inheritance = Advice::kDoFork;  // or kDontFork, or kWipeOnFork
  bool locked = false;

  bool has(std::uint32_t flag) const { return (flags & flag) != 0; }
  Bytes offset_of(Address address) const { return offset + Bytes{address - start}; }
};

class Mappings {
 public:
  // Events that do not concern mappings are ignored.
  void apply(const Event& event);

  // Null if the address is not mapped. The pointer lasts until the next event.
  const Mapping* find(SpaceId space, Address address) const;

  // Visits the mappings that overlap the range, in rising order.
  template <class Visit>
  void for_each(SpaceId space, Address start, Address end, Visit visit) const {
    for (auto next = by_end_.upper_bound({space, start});
         next != by_end_.end() && next->first.first == space && next->second.start < end; ++next) {
      visit(next->second);
    }
  }

 private:
  using Key = std::pair<SpaceId, Address>;

  void add(SpaceId space, const Mapping& mapping);
  void cut_at(SpaceId space, Address address);
  std::vector<Mapping> take(SpaceId space, Address start, Address end);
  void fork(SpaceId parent, SpaceId child);

  std::map<Key, Mapping> by_end_;
  std::uint32_t serials_ = 0;
};

// Where a range ends, or the end of the address space if it would pass that.
inline Address end_of(Address start, Bytes length) {
  return length.count > UINT64_MAX - start ? UINT64_MAX : start + length.count;
}

}  // namespace pagegrind
