// A trace as the simulations saw it: in pages of one size.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "sim/base/units.h"
#include "sim/settings/settings.h"
#include "sim/trace/metadata.h"

namespace pagegrind {

// References by time and page. Pages are in the order of their first use, and a new page takes the
// place of an unmapped one.
struct HeatMap {
  using Grid = std::vector<std::vector<std::uint64_t>>;  // [time][pages]

  std::uint64_t references_per_cell = 1;
  Pages pages_per_cell{1};
  Grid reads;
  Grid writes;

  bool operator==(const HeatMap&) const = default;
};

// How many sub-pages of a written page get dirty in its whole life.
struct Dirtiness {
  Pages written_pages;
  double mean_subpages = 0;
  std::uint64_t subpages_per_bin = 1;
  std::vector<std::uint64_t> pages;  // the first bin starts at one sub-page

  bool operator==(const Dirtiness&) const = default;
};

// The hottest `pages` of all pages take `references` of all references; both are from 0 to 1.
struct SkewPoint {
  double pages = 0;
  double references = 0;

  bool operator==(const SkewPoint&) const = default;
};

struct Profile {
  HeatMap heat_map;
  Dirtiness dirtiness;
  std::vector<SkewPoint> skew;

  bool operator==(const Profile&) const = default;
};

// The settings that cut a trace into pages: those whose reach is Reach::kPaging.
using Paging = std::tuple<Bytes, Bytes, bool, std::string>;

inline Paging paging_of(const Settings& of) {
  return {of.page_size, of.subpage_size, of.ignore_unmaps, of.model.name};
}

// The same members of a Row or a Workload, by reference.
auto paging_in(auto& of) {
  return std::tie(of.page_size, of.subpage_size, of.ignore_unmaps, of.model);
}

struct Workload {
  std::string trace;  // as typed
  std::string trace_hash;
  TraceHeader header;
  TraceSummary summary;

  Bytes page_size;
  Bytes subpage_size;
  bool ignore_unmaps = false;
  std::string model = "papers";

  std::uint64_t references = 0;  // those of the warm-up too
  std::uint64_t writes = 0;
  Pages footprint;
  std::optional<Profile> profile;

  std::uint64_t reads() const { return references - writes; }
  bool operator==(const Workload&) const = default;
};

// Pager::trace_hash() as results show it.
std::string hash_text(std::uint64_t hash);

}  // namespace pagegrind
