#include "sim/report/html.h"

#include <map>

#include "sim/policy/registry.h"
#include "sim/result/conditions.h"
#include "sim/result/json.h"
#include "sim/result/json_fields.h"

// cmake/ReportPage.cmake puts the page together.
asm(".pushsection .rodata\n"
    "pagegrind_report_page:\n"
    ".incbin \"" PAGEGRIND_REPORT_PAGE
    "\"\n"
    ".byte 0\n"
    ".popsection");
extern "C" [[gnu::visibility("hidden")]] const char pagegrind_report_page[];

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

void embed_json(std::string& html, std::string_view id, std::string_view json) {
  std::string escaped;
  for (const char letter : json) {
    // Only "<" can end a script element early, and JSON has it only within strings.
    if (letter == '<') {
      escaped += "\\u003c";
    } else {
      escaped += letter;
    }
  }
  const std::string element = fmt::format(R"(<script type="application/json" id="{}">)", id);
  html.insert(html.find(element) + element.size(), escaped);
}

}  // namespace

std::string results_html(const Results& results) {
  std::string html = pagegrind_report_page;
  embed_json(html, "guide", guide_json(results));
  embed_json(html, "results", results_json(results));
  return html;
}

}  // namespace pagegrind
