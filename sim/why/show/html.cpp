#include "sim/why/show/html.h"

#include <algorithm>

#include "sim/io/command_line.h"
#include "sim/report/html_page.h"
#include "sim/why/show/flame.h"
#include "sim/why/show/records.h"
#include "sim/why/show/text.h"

PAGEGRIND_EMBED_PAGE(pagegrind_why_page);

namespace pagegrind::why {
namespace {

constexpr std::size_t kLargestPage = 4'900'000;
constexpr std::size_t kLongestName = 2000;

// Both ends stay, as a stack's callee and a line's number come last.
std::string page_name(const std::string& name) {
  if (name.size() <= kLongestName) return name;
  return name.substr(0, kLongestName / 2) + "..." + name.substr(name.size() - kLongestName / 2);
}

class PageContent {
 public:
  explicit PageContent(const View& view)
      : view_(view), measures_(measures_of(view.now.row.is_linux())) {
    const auto add_flame = [&](const char* title, Grouping by) {
      flames_.emplace_back(title, flame_of(stack_profile(view.now, by)));
    };
    if (view.now.has_sites()) {
      add_flame("code that took the faults", Grouping::kStack);
      add_flame("code that allocated the data", Grouping::kAllocation);
      if (view.grouping() == Grouping::kAllocation) std::swap(flames_[0], flames_[1]);
    }
    add_flame("processes and mappings", Grouping::kMapping);
    for (const std::string_view name : kGroupingNames) {
      const Grouping by = parse_grouping(name);
      if (view.has_sites() || !needs_sites(by)) tables_.push_back(view.table(by));
    }
  }

  std::string json(std::size_t most_rows) const {
    Json measures = Json::array();
    for (const Measure& measure : measures_) {
      measures.push_back({{"name", measure.name},
                          {"label", measure.label},
                          {"kind", measure.is_bytes ? Json("bytes") : Json()}});
    }
    Json flames = Json::array();
    for (const auto& [title, flame] : flames_) {
      flames.push_back(flame_json(title, flame, most_rows * 20));
    }
    Json tables = Json::array();
    for (std::size_t by = 0; by < tables_.size(); ++by) {
      tables.push_back({{"by", kGroupingNames[by]}, {"entries", table_json(by, most_rows)}});
    }
    Json sentences = Json::array();
    for (const std::string& text : opening_sentences(view_)) sentences.push_back(page_name(text));
    return json_text({{"trace", page_name(view_.now.row.trace)},
                      {"command", page_name(shell_line(view_.command))},
                      {"sentences", sentences},
                      {"isComparison", view_.old != nullptr},
                      {"measures", measures},
                      {"flames", flames},
                      {"tables", tables},
                      {"firstTable", index_of(view_.grouping())}});
  }

 private:
  Json flame_json(const char* title, const Flame& whole, std::size_t most_nodes) const {
    const Flame flame = pruned(whole, most_nodes);
    Json names = Json::array();
    for (const std::string& name : flame.names) names.push_back(page_name(name));
    Json nodes = Json::array();
    for (const FlameNode& node : flame.nodes) {
      Json numbers = Json::array({node.parent, node.name});
      for (const Measure& measure : measures_) numbers.push_back(measure.of(node.tally));
      nodes.push_back(std::move(numbers));
    }
    return {{"title", title},
            {"names", names},
            {"nodes", nodes},
            {"isPruned", flame.nodes.size() < whole.nodes.size()}};
  }

  Json table_json(std::size_t by, std::size_t most_rows) const {
    Json rows = Json::array();
    for (Entry& entry : with_rest_summed(tables_[by], most_rows)) {
      entry.name.text = page_name(entry.name.text);
      entry.hot_line = page_name(entry.hot_line);
      rows.push_back(entry_json(entry, view_));
    }
    return rows;
  }

  const View& view_;
  std::span<const Measure> measures_;
  std::vector<std::pair<const char*, Flame>> flames_;
  std::vector<std::vector<Entry>> tables_;  // by Grouping
};

}  // namespace

std::string explanation_html(const View& view) {
  const PageContent content(view);
  for (std::size_t most_rows = 1024;; most_rows /= 2) {
    std::string page = pagegrind_why_page;
    embed_json(page, "explanation", content.json(most_rows));
    if (page.size() <= kLargestPage || most_rows == 1) return page;
  }
}

}  // namespace pagegrind::why
