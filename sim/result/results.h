// All that one command found out.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "sim/result/findings.h"
#include "sim/result/row.h"
#include "sim/result/shard.h"
#include "sim/result/workload.h"

namespace pagegrind {

std::string_view program_version();

// What ties a row to its workload.
using PagedTrace = std::tuple<std::string, std::string, Paging>;

PagedTrace paged_trace(const auto& row_or_workload) {
  return {row_or_workload.trace, row_or_workload.trace_hash, paging_in(row_or_workload)};
}

struct Results {
  std::string version{program_version()};
  std::vector<std::string> command;  // that made them
  std::vector<Workload> workloads;
  std::vector<Row> rows;
  std::optional<Findings> findings;  // of an experiment
  std::optional<Shard> shard;        // if they are only a part of one

  // Adds the other's rows, and those of its workloads that are new.
  void append(Results other);
  // Null if there is none.
  const Workload* workload_of(const Row& row) const;

  bool operator==(const Results&) const = default;
};

}  // namespace pagegrind
