// One simulation's faults and writes, each with the code and the data behind it.
#pragma once

#include <map>
#include <vector>

#include "sim/result/row.h"
#include "sim/result/workload.h"
#include "sim/why/owner.h"
#include "sim/why/tally.h"

namespace pagegrind::why {

struct Charge {
  Owner owner;
  Tally tally;
};

struct Explanation {
  Workload workload;  // its summary names the call sites
  Row row;            // as replay gives it
  bool chose_memory = false;

  std::vector<Charge> charges;  // they add up to the row
  std::vector<Label> labels;
  std::map<DataId, DataUse> uses;

  bool has_sites() const { return workload.header.detail >= Detail::kSites; }
  Tally total() const {
    Tally sum;
    for (const Charge& charge : charges) sum += charge.tally;
    return sum;
  }
};

}  // namespace pagegrind::why
