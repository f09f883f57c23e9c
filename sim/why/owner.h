// Who an address belongs to, and who used it.
#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include "sim/base/access.h"

namespace pagegrind::why {

// The name of a process or a mapping.
struct Label {
  std::string text;
  // Without what changes from run to run, such as an address or a process id.
  std::string kind;
};

// An index into a list of labels.
enum class LabelId : std::uint32_t {};
inline constexpr LabelId kNoLabel{0};

// The blocks that one call stack allocated, or else a mapping and the call stack that made it.
struct DataId {
  SiteId site = kNoSite;
  LabelId mapping = kNoLabel;

  auto operator<=>(const DataId&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct Owner {
  LabelId process = kNoLabel;
  LabelId mapping = kNoLabel;
  DataId data;
  SiteId code = kNoSite;

  bool operator==(const Owner&) const = default;

  template <class State>
  friend State AbslHashValue(State state, const Owner& of) {  // NOLINT(*-identifier-naming)
    return State::combine(std::move(state), of.process, of.mapping, of.data.site, of.data.mapping,
                          of.code);
  }
};

}  // namespace pagegrind::why
