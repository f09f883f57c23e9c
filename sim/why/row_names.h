// Names the row of a table that each charge goes to.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "sim/why/call_stacks.h"
#include "sim/why/explanation.h"
#include "sim/why/grouping.h"

namespace pagegrind::why {

struct RowName {
  std::string text;
  // An edit moves lines, and a new run changes addresses. So two traces' rows are paired by their
  // order among those of the same kind.
  std::string kind;
  std::uint64_t order = 0;
  std::vector<std::string> frames;  // of a stack, the innermost first
};

class RowNames {
 public:
  RowNames(const Explanation& explanation, Grouping by);

  // Owners with the same key have the same name.
  DataId key_of(const Owner& owner) const;
  RowName name_of(DataId key);

 private:
  RowName label_name(LabelId id) const;
  RowName code_name(SiteId site);
  RowName data_name(DataId data);
  // What a name is made longer by, if it would otherwise stand for several things.
  std::string distinction(DataId key);
  RowName short_name(DataId key);

  const Explanation& explanation_;
  Grouping by_;
  CallStacks stacks_;
  std::map<std::string, std::set<std::string>> distinctions_;
};

}  // namespace pagegrind::why
