// Runs why as a user would, and reads its rows.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/workspace.h"
#include "tests/why/made_trace.h"

namespace pagegrind::test {

class Why : public testing::Test, public Workspace {
 protected:
  using Json = nlohmann::json;

  std::string output_of(const std::string& script) const {
    const Outcome outcome = run("set -e -o pipefail\n" + script);
    EXPECT_EQ(outcome.status, 0) << script << outcome;
    return outcome.out;
  }

  Json rows(const std::string& arguments) const {
    return Json::parse(output_of("pagegrind why --json - " + arguments))["rows"];
  }

  // The first row whose name starts so.
  static Json row(const Json& table, const std::string& start) {
    for (const Json& each : table) {
      if (each["name"].get<std::string>().starts_with(start)) return each;
    }
    throw std::out_of_range("no row " + start + " in " + table.dump());
  }

  void expect_sums_of_replay(const std::string& arguments, const std::string& by) const {
    const Json whole = Json::parse(output_of("pagegrind replay --json - " + arguments));
    const Json table = rows(arguments + " --by " + by);
    for (const char* column :
         {"faults", "cold_faults", "dirty_evictions", "written_bytes", "major_faults"}) {
      const Json& total = whole["results"][0][column];
      if (total.is_null()) continue;
      std::uint64_t sum = 0;
      for (const Json& each : table) sum += each[column].get<std::uint64_t>();
      EXPECT_EQ(total, sum) << column << " by " << by << " of " << arguments;
    }
  }
};

}  // namespace pagegrind::test
