// Numbers things in the order in which they are first seen, as the formats of profiles do.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace pagegrind::why {

template <class Thing>
class Numbering {
 public:
  // From 0.
  std::uint32_t of(const Thing& thing) {
    const auto [entry, is_new] =
        numbers_.try_emplace(thing, static_cast<std::uint32_t>(things_.size()));
    if (is_new) things_.push_back(thing);
    return entry->second;
  }

  const std::vector<Thing>& things() const { return things_; }

 private:
  std::map<Thing, std::uint32_t> numbers_;
  std::vector<Thing> things_;
};

}  // namespace pagegrind::why
