// Sites and their table, decoded word for word as docs/pgt.md says.
#include <gtest/gtest.h>

#include <map>

#include "tests/proto/plain_column.h"
#include "tests/proto/plain_decoder.h"
#include "tests/trace/pgt/site_samples.h"

namespace pagegrind::test {
namespace {

class PlainSites {
 public:
  std::vector<TraceBlock> decode(const v1::Trace& trace) {
    std::vector<TraceBlock> blocks = decode_plainly_for_kernel(trace);
    auto out = blocks.begin();
    for (const v1::Batch& batch : trace.batches()) {
      Columns columns{batch};
      for (const v1::Block& block : batch.blocks()) add_sites(columns, block, *out++);
    }
    return blocks;
  }

 private:
  struct Columns {
    const v1::Batch& batch;
    std::array<PlainColumn, 3> codes{PlainColumn(batch.read_site_codes()),
                                     PlainColumn(batch.write_site_codes()),
                                     PlainColumn(batch.touch_site_codes())};
    PlainColumn named_sites{batch.named_sites()};
    PlainColumn new_sites{batch.new_sites()};
  };
  using Table = std::map<std::uint64_t, std::uint64_t>;
  struct OfColumn {
    std::uint64_t latest = 0;
    Table follower;
    Table recent;
  };

  void add_sites(Columns& columns, const v1::Block& block, TraceBlock& out) {
    for (const Access& access : out.accesses) {
      if (!block.has_access_sites()) break;
      out.access_sites.push_back(site(columns, access.is_write() ? 1 : 0, access.address()));
    }
    for (const Touch& touch : out.touches) {
      if (block.has_touch_sites()) out.touch_sites.push_back(site(columns, 2, touch.address));
    }
  }

  SiteId site(Columns& columns, std::size_t column, Address address) {
    auto& [latest, follower, recent] = of_column_.at(column);
    const std::uint64_t line = address / 64 % (1U << 20);
    const std::uint64_t code = columns.codes.at(column).byte();
    std::uint64_t id = recent[code];
    if (code == 0) id = follower[latest % (1U << 18)];
    if (code == 1) id = of_line_[line];
    if (code == 2) id = highest_ + columns.new_sites.varint();
    if (code == 3) id = last_named_ += columns.named_sites.zigzag();
    follower[latest % (1U << 18)] = of_line_[line] = recent[4 + id % 252] = id;
    latest = id;
    highest_ = std::max(highest_, id);
    return static_cast<SiteId>(id);
  }

  std::array<OfColumn, 3> of_column_;
  Table of_line_;
  std::uint64_t highest_ = 0;
  std::uint64_t last_named_ = 0;
};

SiteTable plain_table(const v1::Trace& trace) {
  SiteTable table;
  std::vector<std::string> texts;
  std::map<std::string, std::uint64_t> last;
  for (const v1::Batch& batch : trace.batches()) {
    PlainColumn letters(batch.table_texts());
    const auto text = [&](std::uint64_t index) {
      if (index < texts.size()) return texts[index];
      std::string made(letters.varint(), ' ');
      for (char& letter : made) letter = static_cast<char>(letters.byte());
      return texts.emplace_back(made);
    };
    PlainColumn functions(batch.table_functions());
    PlainColumn files(batch.table_files());
    PlainColumn objects(batch.table_objects());
    PlainColumn lines(batch.table_lines());
    PlainColumn offsets(batch.table_offsets());
    for (PlainColumn inlined(batch.table_inlined()); !inlined.is_used_up();) {
      CodeLocation& location = table.locations.emplace_back();
      location.function = text(last["function"] += functions.zigzag());
      location.file = text(last["file"] += files.zigzag());
      location.object = text(last["object"] += objects.zigzag());
      location.line = static_cast<std::uint32_t>(last["line"] += lines.zigzag());
      location.offset = last["offset"] += offsets.zigzag();
      location.inlined = inlined.byte() != 0;
    }
    PlainColumn locations(batch.table_locations());
    for (PlainColumn callers(batch.table_callers()); !callers.is_used_up();) {
      const std::uint64_t code = callers.varint();
      const std::uint64_t caller =
          code == 0 ? table.sites.size() - 1 : last["caller"] += plain_unzigzag(code - 1);
      last["location"] += locations.zigzag();
      table.sites.push_back(
          {static_cast<SiteId>(caller), static_cast<std::uint32_t>(last["location"])});
    }
  }
  return table;
}

TEST(StockProtobuf, DecodesSitesAndTheirTable) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const SitedTrace made(seed, 600);
    const v1::Trace trace = parse_plainly(made.encode({.frame_accesses = 300}).bytes());
    ASSERT_TRUE(PlainSites().decode(trace) == made.blocks) << seed;
    ASSERT_TRUE(plain_table(trace) == made.table) << seed;
  }
}

}  // namespace
}  // namespace pagegrind::test
