#include "sim/report/html.h"

#include <map>

#include "sim/policy/registry.h"
#include "sim/report/html_page.h"
#include "sim/result/conditions.h"
#include "sim/result/json.h"
#include "sim/result/json_fields.h"

PAGEGRIND_EMBED_PAGE(pagegrind_report_page);

namespace pagegrind {
namespace {

// What the page would otherwise have to know of policies and settings.
std::string guide_json(const Results& results) {
  Json policies = Json::array();
  const Registry registry;
  for (const PolicyInfo* info : registry.policies()) policies.push_back(info->about.name);

  Json conditions = Json::array();
  Json of_rows = Json::array();
  std::map<std::pair<PagedTrace, Conditions>, std::size_t> places;
  for (const Row& row : results.rows) {
    const Conditions said = conditions_of(row);
    const auto [place, is_new] = places.emplace(std::pair(paged_trace(row), said), places.size());
    of_rows.push_back(place->second);
    if (!is_new) continue;
    const Workload* workload = results.workload_of(row);
    conditions.push_back(
        {{"common", said.common},
         {"own", said.own},
         {"workload", workload != nullptr ? workload - results.workloads.data() : -1}});
  }
  return json_text({{"policies", policies}, {"conditions", conditions}, {"ofRows", of_rows}});
}

}  // namespace

std::string results_html(const Results& results, const std::vector<Row>& curve_rows) {
  std::string page = pagegrind_report_page;
  embed_json(page, "guide", guide_json(results));
  embed_json(page, "results", results_json(results));
  embed_json(page, "curves", results_json({.rows = curve_rows}));
  return page;
}

}  // namespace pagegrind
