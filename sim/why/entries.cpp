#include "sim/why/entries.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <tuple>

#include "sim/io/console.h"

namespace pagegrind::why {
namespace {

auto cost_order(const Tally& tally) { return std::pair(tally.transfers(), tally.faults); }

// The instructions of one line count together.
std::string hottest_line(const CallStacks& stacks, const std::map<SiteId, Tally>& by_site) {
  std::map<std::string, Tally> lines;
  for (const auto& [site, tally] : by_site) {
    if (site != kNoSite) lines[line_name(stacks.location(site))] += tally;
  }
  const auto hottest =
      std::ranges::max_element(lines, {}, [](const auto& line) { return cost_order(line.second); });
  return hottest == lines.end() ? "" : hottest->first;
}

using Kin = std::map<std::string, std::vector<Entry*>>;

Kin by_kind(std::vector<Entry>& table) {
  Kin kin;
  for (Entry& entry : table) kin[entry.name.kind].push_back(&entry);
  for (auto& [kind, members] : kin) {
    std::ranges::stable_sort(members, {}, [](const Entry* entry) { return entry->name.order; });
  }
  return kin;
}

}  // namespace

void require_sites(const std::string& trace, const TraceHeader& header, Grouping by) {
  if (!needs_sites(by) || header.detail >= Detail::kSites) return;
  throw UsageError(
      "{}: --by {} needs call sites, which this trace lacks; record it with --sites, or use --by "
      "mapping or --by process",
      trace, name_of(by));
}

std::vector<Entry> entries(const Explanation& explanation, Grouping by) {
  require_sites(explanation.workload.trace, explanation.workload.header, by);
  struct Group {
    Entry entry;
    std::map<SiteId, Tally> by_own_site;
  };
  RowNames names(explanation, by);
  CallStacks stacks(explanation.workload.summary.sites);
  std::map<std::string, Group> groups;
  std::map<DataId, Group*> by_key;
  for (const Charge& charge : explanation.charges) {
    const DataId key = names.key_of(charge.owner);
    Group*& group = by_key[key];
    if (group == nullptr) {
      RowName name = names.name_of(key);
      group = &groups[name.text];
      group->entry.name = std::move(name);
      const auto use = explanation.uses.find(key);
      if (by == Grouping::kAllocation && use != explanation.uses.end()) {
        group->entry.use += use->second;
      }
    }
    group->entry.tally += charge.tally;
    group->by_own_site[stacks.own_frame(charge.owner.code)] += charge.tally;
  }

  std::vector<Entry> table;
  for (auto& [name, group] : groups) {
    group.entry.hot_line = hottest_line(stacks, group.by_own_site);
    table.push_back(std::move(group.entry));
  }
  std::ranges::stable_sort(table, std::greater(),
                           [](const Entry& entry) { return cost_order(entry.tally); });
  return table;
}

std::vector<Entry> compared(std::vector<Entry> now, std::vector<Entry> old) {
  Kin kin_now = by_kind(now);
  std::vector<Entry> gone;
  for (const auto& [kind, before] : by_kind(old)) {
    const std::vector<Entry*>& after = kin_now[kind];
    std::map<std::string_view, Entry*> by_name;
    for (Entry* entry : after) by_name[entry->name.text] = entry;
    for (std::size_t i = 0; i < before.size(); ++i) {
      Entry* match = before.size() == after.size() ? after[i] : by_name[before[i]->name.text];
      if (match == nullptr) match = &gone.emplace_back(Entry{before[i]->name});
      match->old = before[i]->tally;
      if (match->hot_line.empty()) match->hot_line = before[i]->hot_line;
    }
  }
  now.insert(now.end(), gone.begin(), gone.end());
  std::ranges::stable_sort(now, std::greater(),
                           [](const Entry& entry) { return std::abs(change_of(entry)); });
  return now;
}

std::vector<Entry> with_rest_summed(std::span<const Entry> all, std::size_t count) {
  if (all.size() <= 1 || all.size() - 1 <= count) return {all.begin(), all.end()};
  const auto shown = all.first(count);
  std::vector<Entry> table(shown.begin(), shown.end());
  Entry& rest =
      table.emplace_back(Entry{{fmt::format("({} others)", grouped(all.size() - count))}});
  for (const Entry& entry : all.subspan(count)) {
    rest.tally += entry.tally;
    rest.old += entry.old;
  }
  return table;
}

}  // namespace pagegrind::why
